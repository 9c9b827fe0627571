"""Ahuja's random colourings of the cells of a user's map. The ground stays white."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.graphs import GraphBorders, GraphDensity
from leafmosaic.measure.needles import needle_ends
from leafmosaic.numerics.batches import Batches
from leafmosaic.numerics.streams import stream
from leafmosaic.survey import measuring
from leafmosaic.survey.measurement import Curves
from leafmosaic.theory.components import BlackCells

STATISTICS = {"graph_components", "graph_density", "graph_borders"}


def with_graphs(samples: Iterable[Sample], seed: int) -> Iterable[Sample]:
    """Adds the "pairs" of cells that touch, and random "draws" to colour them by."""
    colourings = measuring.settings()["colourings"]
    for k, sample in enumerate(samples):
        cells, count = _numbered(sample)
        pairs = np.unique(_crossings(cells)[0], axis=0)
        draws = stream(seed, "graph", k).random((colourings, count))
        yield sample | {"cells": cells, "pairs": pairs[pairs[:, 1] < count], "draws": draws}


def _numbered(sample: Sample) -> tuple[Array, int]:
    """Cells from 0, then the ground, with -1 where masked; and the number of cells."""
    labels, known = sample["labels"], sample.get("known", True)
    names = np.unique(labels[(labels != 0) & known])
    cells = np.where(labels != 0, np.searchsorted(names, labels), len(names))
    return np.where(known, cells, -1), len(names)


def _crossings(cells: Array) -> tuple[Array, Array]:
    """The two cells of each pair of unlike known neighbours, and whether these share a row."""
    down, along = (
        np.stack([a, b])[:, (a != b) & (a >= 0) & (b >= 0)] for a, b in needle_ends(cells, 1)
    )
    in_row = np.repeat([False, True], [down.shape[1], along.shape[1]])
    return np.sort(np.hstack([down, along]), axis=0).T, in_row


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
        known, (crossed, in_row) = cells >= 0, _crossings(cells)
        pairs, which = np.unique(crossed, axis=0, return_inverse=True)
        needles = [max(np.count_nonzero(a & b), 1) for a, b in needle_ends(known, 1)]
        widths, heights = (
            np.bincount(which.ravel(), in_row == k, len(pairs)) * known.sum() / needles[k]
            for k in (0, 1)
        )
        lengths = math.pi / 4 * (widths + heights)
        coloured = {
            "pairs": pairs,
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
