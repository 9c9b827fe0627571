"""Mosaics as exact graphs, each with many colourings: a cell is black if its draw is below p.

A sample holds the "pairs" of cells that touch, and a row of "draws" for each colouring.
"""

import math
from typing import Annotated, Literal, Self

import numpy as np
import scipy
from pydantic import Field, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Count
from leafmosaic.geometry import lines, nuclei
from leafmosaic.geometry.lattices import LATTICES, block_pairs
from leafmosaic.geometry.tessellation import Graph, Tessellation, Window
from leafmosaic.models.base import Length, Sampler

_Regular = Literal["checkerboard", "hexagonal", "triangular"]

_TRIES = 2000
_GRID = 1e8
"""Ends of edges are one vertex if they round to the same of so many steps across the window."""


def _tessellate(name: str, window: Window, area: float, rng: np.random.Generator) -> Tessellation:
    """Cells of mean `area`."""
    if name == "poisson_line":
        return lines.poisson_lines(window, 1 / math.sqrt(math.pi * area), rng)
    if name == "voronoi":
        return nuclei.voronoi(window, 1 / area, rng)
    if name == "delaunay":
        return nuclei.delaunay(window, 1 / (2 * area), rng)
    lattice = LATTICES[name]
    unit_area = lattice.period**2 * lattice.turn.imag / len(lattice.centres)
    return lattice.tessellate(window, math.sqrt(area / unit_area), rng)


def _cells_between(window: Window, turns: Array, offsets: Array) -> int:
    """Each line that meets the window adds a cell, and so does each crossing inside it."""
    cos, sin, right, top = np.cos(turns), np.sin(turns), window[0] / 2, window[1] / 2
    meeting = np.abs(offsets) < right * np.abs(cos) + top * np.abs(sin)
    angle, x, y = (np.outer(a, b) for a, b in ((cos, sin), (offsets, sin), (cos, offsets)))
    angle, x, y = (np.abs(product - product.T) for product in (angle, x, y))
    return int(1 + meeting.sum() + ((x < right * angle) & (y < top * angle)).sum() // 2)


def _centres(graph: Graph) -> Array:
    """The mean of the midpoints of each cell's edges."""
    cells = graph.pairs.ravel()
    midpoints = np.repeat(graph.segments[:, :2] + graph.segments[:, 2:], 2, axis=0) / 2
    totals = [np.bincount(cells, along, graph.cells) for along in midpoints.T]
    return np.transpose(totals / np.maximum(np.bincount(cells, minlength=graph.cells), 1))


def _valencies(graph: Graph, window: Window) -> Array:
    """How many cells meet at each vertex inside the window."""
    ends = np.round(graph.segments.reshape(-1, 2) / window * _GRID)
    inside = ends[((ends > 0) & (ends < _GRID)).all(axis=1)].astype(np.int64)
    return np.unique(inside @ [int(_GRID), 1], return_counts=True)[1]


class _Colourings(Sampler):
    colourings: Count

    def _draws(self, cells: int, rng: np.random.Generator) -> Array:
        return fill_uniform(rng, np.empty((self.colourings, cells), np.float32))

    def _check_cells(self, cells: float, remedy: str) -> None:
        limits.require_within(cells, limits.CELLS, "cells", remedy)
        coloured = cells * self.colourings
        limits.require_within(coloured, limits.PIXELS, "coloured cells", "lower model.colourings")


class CellGraph(_Colourings):
    """The cells that meet the window, joined where they share an edge."""

    tessellation: Literal["poisson_line", "voronoi", "delaunay"] | _Regular
    cells: Annotated[float, Field(ge=1e-3)]
    given: tuple[Count, Count] | None

    @model_validator(mode="after")
    def _check_given(self) -> Self:
        if self.given is not None and self.given[0] > self.given[1]:
            raise ValueError(f"given={list(self.given)} must run from low to high")
        return self

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        mosaic = self._conditioned(size, rng)
        graph = mosaic.graph
        sample = {
            "pairs": graph.pairs,
            "draws": self._draws(graph.cells, rng),
            "places": _centres(graph) / mosaic.window,
            "valencies": _valencies(graph, mosaic.window),
        }
        if labels:
            areas = np.bincount(mosaic.labels(size).ravel(), minlength=graph.cells + 1)[1:]
            sample |= {"segments": graph.segments, "areas": areas}
        return sample

    def _conditioned(self, size: Size, rng: np.random.Generator) -> Tessellation:
        area, (low, high) = math.prod(size) / self.cells, self.given or (0, math.inf)
        window = size[1], size[0]
        for _ in range(_TRIES):
            if self.tessellation == "poisson_line" and self.given:  # count before cutting
                drawn = lines.draw_lines(window, 1 / math.sqrt(math.pi * area), rng)
                if not low <= _cells_between(window, *drawn[:2]) <= high:
                    continue
                mosaic = lines.cut_by(window, *drawn)
            else:
                mosaic = _tessellate(self.tessellation, window, area, rng)
            if low <= mosaic.graph.cells <= high:
                return mosaic
        raise InputError(
            f"none of {_TRIES} mosaics had {low} to {high} cells: change model.cells or model.given"
        )

    def check_limits(self, size: Size) -> None:
        elongation = max(size) / min(size)  # lines and lattices are drawn in a disk round it
        self._check_cells(self.cells * elongation, "lower model.cells, or make size squarer")


class CellBlock(_Colourings):
    """A square block of rows of regular cells; `size` counts cells."""

    tessellation: _Regular

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        return {
            "pairs": block_pairs(self.tessellation, size[0]),
            "draws": self._draws(size[0] ** 2, rng),
            "row_length": np.array(size[0]),
            "edges": np.array(LATTICES[self.tessellation].sides),
        }

    def check_limits(self, size: Size) -> None:
        if size[0] != size[1]:
            raise InputError(f"size={list(size)}: a block of cells is square")
        self._check_cells(size[0] ** 2, "lower size")


class BombGraph(_Colourings):
    """The disks or upright squares centred in the window, joined where they overlap.

    Those that are black form a Poisson process of p times the intensity.
    """

    shape: Literal["disk", "square"]
    radius: Length
    depth: Annotated[float, Field(gt=0, le=10)]

    def _expected(self, size: Size) -> float:
        area = (math.pi if self.shape == "disk" else 4) * self.radius**2
        return self.depth * math.prod(size) / area

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        places = rng.random((rng.poisson(self._expected(size)), 2))
        norm = 2 if self.shape == "disk" else math.inf
        tree = scipy.spatial.KDTree(places * size[::-1])
        pairs = tree.query_pairs(2 * self.radius, norm, output_type="ndarray")
        return {"pairs": pairs, "draws": self._draws(len(places), rng), "places": places}

    def check_limits(self, size: Size) -> None:
        self._check_cells(self._expected(size), "lower size, or raise model.radius")
