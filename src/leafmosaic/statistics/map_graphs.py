"""Ahuja's random colourings of the cells of a user's map. The ground stays white."""

import math
from collections.abc import Iterable

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import stream
from leafmosaic.statistics.graphs import GraphBorders, GraphComponents, GraphDensity
from leafmosaic.statistics.needles import needle_ends
from leafmosaic.statistics.references import LineMosaic, Lists
from leafmosaic.statistics.reports import Curve
from leafmosaic.theory.components import BlackCells


def with_graphs(samples: Iterable[Sample], colourings: int, seed: int) -> Iterable[Sample]:
    """Adds the "pairs" of cells that touch, and random "draws" to colour them by."""
    for k, sample in enumerate(samples):
        cells, count = _numbered(sample)
        edges, crossings = _edges(cells)
        draws = stream(seed, "graph", k).random((colourings, count))
        graph = {"pairs": edges[edges[:, 1] < count], "draws": draws}
        yield sample | graph | {"cells": cells, "edges": edges, "crossings": crossings}


def _numbered(sample: Sample) -> tuple[Array, int]:
    """Cells from 0, then the ground, with -1 where masked; and the number of cells."""
    labels, known = sample["labels"], sample.get("known", True)
    names = np.unique(labels[(labels != 0) & known])
    cells = np.where(labels != 0, np.searchsorted(names, labels), len(names))
    return np.where(known, cells, -1), len(names)


def _edges(cells: Array) -> tuple[Array, Array]:
    """The pairs that touch, the ground's too, and how often columns and rows cross each edge."""
    down, along = (
        np.stack([a, b])[:, (a != b) & (a >= 0) & (b >= 0)] for a, b in needle_ends(cells, 1)
    )
    crossed = np.sort(np.hstack([down, along]), axis=0).T
    edges, which = np.unique(crossed, axis=0, return_inverse=True)
    parts = np.split(which.ravel(), [down.shape[1]])
    return edges, np.array([np.bincount(part, minlength=len(edges)) for part in parts])


class MapGraphComponents(GraphComponents):
    kinds = frozenset({"labels"})


class MapDensity(GraphDensity):
    """A cell's place is its centroid."""

    kinds = frozenset({"labels"})

    def measure(self, sample: Sample) -> Sums:
        if "known" in sample:  # a hole would cut components, as the border does
            raise InputError("graph_density needs maps with no masked pixels")
        cells, count = sample["cells"], sample["draws"].shape[1]
        rows, columns = np.indices(cells.shape).reshape(2, -1) + 0.5
        totals = [np.bincount(cells.ravel(), each)[:count] for each in (None, columns, rows)]
        places = np.transpose(totals[1:]) / totals[0][:, None] / cells.shape[::-1]
        return super().measure(sample | {"places": places})

    def reference_values(self, batches: Batches, curves: Lists, reference: LineMosaic) -> Lists:
        """A Poisson line mosaic's Euler number bounds its components."""
        return {"at_least": np.maximum(BlackCells("poisson_line").euler_number(self.chances), 0)}


class MapBorders(GraphBorders):
    """Lengths follow from Crofton's formula. Sums are as if no pixel were masked."""

    kinds = frozenset({"labels"})

    def measure(self, sample: Sample) -> Sums:
        cells, count = sample["cells"], sample["draws"].shape[1]
        known = cells >= 0
        needles = np.array([max(np.count_nonzero(a & b), 1) for a, b in needle_ends(known, 1)])
        widths, heights = sample["crossings"] * known.sum() / needles[:, None]
        lengths = math.pi / 4 * (widths + heights)
        coloured = {
            "pairs": sample["edges"],
            "draws": np.pad(sample["draws"], [(0, 0), (0, 1)], constant_values=1),
            "areas": np.bincount(cells[known], minlength=count + 1),
        }
        sums = self.summed(coloured, lengths, heights)
        return sums | {"pixels": known.sum(), "edges": lengths.sum()}

    def curves(self, batches: Batches) -> list[Curve]:
        area, border = (batches.ratio(key, "pixels") for key in ("area", "border"))
        return [
            Curve("area_fraction", area.within(0, 1), self.axis),
            Curve("border_density", border.within(0), self.axis, "border length per pixel"),
            *super().curves(batches),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: LineMosaic) -> Lists:
        """Of a Poisson line mosaic with as much edge."""
        p, edges = self.chances, batches.total["edges"] / batches.total["pixels"]
        if not edges:
            return {}
        lines = BlackCells("poisson_line", math.pi / float(edges) ** 2)
        own = {"border_density": lines.perimeter_density(p), "width": lines.width(p)}
        return own | {"area_fraction": p}
