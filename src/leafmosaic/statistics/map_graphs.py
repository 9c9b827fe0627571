"""Ahuja's random colourings of the cells of a user's map. The ground stays white."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import stream
from leafmosaic.statistics import measuring
from leafmosaic.statistics.graphs import GraphBorders, GraphDensity
from leafmosaic.statistics.measurement import Curves
from leafmosaic.statistics.needles import needle_ends
from leafmosaic.theory.components import BlackCells

STATISTICS = {"graph_components", "graph_density", "graph_borders"}


def with_graphs(samples: Iterable[Sample], seed: int) -> Iterable[Sample]:
    """Adds the "pairs" of cells that touch, and random "draws" to colour them by."""
    colourings = measuring.settings()["colourings"]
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


class MapDensity(GraphDensity):
    """A cell's place is its centroid."""

    def measure(self, sample: Sample) -> Sums:
        if "known" in sample:  # a hole would cut components, as the border does
            raise InputError("graph_density needs maps with no masked pixels")
        cells, count = sample["cells"], sample["draws"].shape[1]
        rows, columns = np.indices(cells.shape).reshape(2, -1) + 0.5
        totals = [np.bincount(cells.ravel(), each)[:count] for each in (None, columns, rows)]
        places = np.transpose(totals[1:]) / totals[0][:, None] / cells.shape[::-1]
        return super().measure(sample | {"places": places})


class MapBorders(GraphBorders):
    """Lengths follow from Crofton's formula. Sums are as if no pixel were masked."""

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


def curves(measured: Mapping[str, Batches]) -> Curves:
    found: Curves = {}
    if batches := measured.get("graph_density"):
        per_cell = batches.ratio("components", "cells")
        found["graph_density"] = {"p": batches.statistic.chances, "per_cell": per_cell}
    if batches := measured.get("graph_borders"):
        found["graph_borders"] = {
            "p": batches.statistic.chances,
            "area_fraction": batches.ratio("area", "pixels"),
            "border_density": batches.ratio("border", "pixels"),
            "width": batches.ratio("area", "runs"),
        }
    return found


def theory(measured: Mapping[str, Batches]) -> dict[str, Any]:
    """Of a Poisson line mosaic with as much edge. Its Euler number bounds its components."""
    known: dict[str, Any] = {}
    if batches := measured.get("graph_density"):
        euler = BlackCells("poisson_line").euler_number(batches.statistic.chances)
        known["graph_density"] = {"at_least": np.maximum(euler, 0)}
    if (batches := measured.get("graph_borders")) and batches.total["edges"]:
        p, edges = batches.statistic.chances, batches.total["edges"] / batches.total["pixels"]
        lines = BlackCells("poisson_line", math.pi / float(edges) ** 2)
        with np.errstate(divide="ignore"):
            own = {"border_density": lines.perimeter_density(p), "width": lines.width(p)}
        known["graph_borders"] = own | {"area_fraction": p}
    return known
