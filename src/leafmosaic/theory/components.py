"""The number, area, perimeter and width of components (Ahuja and Rosenfeld 1981, Sec. IV).

The number of components has no closed form. The Euler number, components less holes, has.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.lattices import block_pairs
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.covariogram import overlap
from leafmosaic.theory.coverage import Coverage

REGULAR_TWINS = {"poisson_line": "checkerboard", "voronoi": "hexagonal", "delaunay": "triangular"}
"""The regular tessellation with the same mean K and V as each random one."""

_K_AND_V = {"checkerboard": (4, 4), "hexagonal": (6, 3), "triangular": (3, 6)}
"""The mean numbers of cells that share an edge with a cell, and of cells at a vertex."""
_CHORD_OVER_SIDE = {
    "checkerboard": 2 * math.sqrt(2) * math.log(1 + math.sqrt(2)) / math.pi,
    "hexagonal": 9 * math.sqrt(3) * math.log(3) / (4 * math.pi),
    "triangular": 3 * math.sqrt(3) * math.log(3) / (4 * math.pi),
}
"""A cell's area over its breadth, averaged over directions."""


@dataclass(frozen=True)
class BlackCells:
    """A tessellation into cells of mean `area`, each black with probability p."""

    tessellation: str
    area: float = 1.0

    @property
    def _scale(self) -> float:
        return CELLS[self.tessellation].scale_for_area(self.area)

    @property
    def _edge_density(self) -> float:
        return CELLS[self.tessellation].perimeter(self._scale) / (2 * self.area)

    def euler_number(self, p: ArrayLike) -> Array:
        """Per cell in the plane. For Delaunay's triangles, whose V varies, it is a lower bound."""
        p = np.asarray(p, float)
        k, v = _K_AND_V[REGULAR_TWINS.get(self.tessellation, self.tessellation)]
        return p - k / 2 * p**2 + k / v * p**v

    def _cut_edges(self, size: Size) -> float:
        """Half the expected number of times that edges cross the window's border."""
        return self._edge_density * 2 * sum(size) / math.pi

    def cells_in(self, size: Size) -> float:
        """How many cells meet a window."""
        return math.prod(size) / self.area + self._cut_edges(size) + 1

    def euler_number_in(self, size: Size, p: ArrayLike) -> Array:
        """Of the black part of a window."""
        p, cells = np.asarray(p, float), math.prod(size) / self.area
        return cells * self.euler_number(p) + self._cut_edges(size) * p * (1 - p) + p

    def perimeter_density(self, p: ArrayLike) -> Array:
        """The length of the border between black and white, per unit area."""
        p = np.asarray(p, float)
        return 2 * p * (1 - p) * self._edge_density

    def width(self, p: ArrayLike) -> Array:
        """The mean length of black runs, pooled over directions: pi E(A) / (E(P) (1 - p))."""
        return CELLS[self.tessellation].chord(self._scale) / (1 - np.asarray(p, float))

    def averaged_width(self, p: ArrayLike) -> Array:
        """The paper's W of a regular mosaic: the mean run in each direction, then averaged."""
        return _CHORD_OVER_SIDE[self.tessellation] * self._scale / (1 - np.asarray(p, float))


@cache
def _possible_runs(tessellation: str, side: int) -> tuple[Array, Array]:
    """Each kind of run's length, white ends and neighbours above, and how often it fits a block."""
    earlier, later = np.sort(block_pairs(tessellation, side), axis=1).T
    runs = []
    for row in range(side):
        upward = (later // side == row) & (earlier // side < row)
        columns, above = later[upward] % side, earlier[upward]
        for first, last in zip(*np.triu_indices(side), strict=True):
            contacts = len(set(above[(first <= columns) & (columns <= last)]))
            runs.append((last - first + 1, int(first > 0) + int(last < side - 1), contacts))
    kinds, places = np.unique(np.array(runs), axis=0, return_counts=True)
    return kinds.T, places


def run_recursion(tessellation: str, side: int, p: ArrayLike, touched: ArrayLike) -> Array:
    """The paper's C = C_0 + (M - 1) Delta for `side` rows of `side` cells, at each p.

    Each run of r black cells adds a component, less T(r) if it touches the row above. T(r) is
    `touched[..., r - 1]`, or the last of these for longer runs.
    """
    p, touched = np.array(p, float, ndmin=1), np.array(touched, float, ndmin=1)
    (length, white_ends, contacts), places = _possible_runs(tessellation, side)
    white = 1 - p[:, None]
    merged = (1 - white**contacts) * touched[..., np.minimum(length, touched.shape[-1]) - 1]
    return (p[:, None] ** length * white**white_ends * (1 - merged)) @ places


def bomb_euler_number(depth: ArrayLike) -> Array:
    """Per bomb in the plane, for equal disks or equal upright squares, `depth` to a bomb's area."""
    depth = np.asarray(depth, float)
    return (1 - depth) * np.exp(-depth)


@dataclass(frozen=True)
class CoveredPixels:
    """Bombing seen at the centres of pixels.

    It is exact for convex bombs that always cover one 8-connected patch of pixels.
    """

    intensity: float
    bomb_area: float
    columns: float
    """The mean area that a bomb gains when it is joined by a copy one column on."""
    rows: float

    @classmethod
    def of(cls, bombs: Coverage) -> "CoveredPixels":
        shared = (overlap(bombs.shape, bombs.radii, 1.0, turn) for turn in (0, math.pi / 2))
        gains = (bombs.bomb_area * float(1 - share) for share in shared)
        return cls(bombs.intensity, bombs.bomb_area, *gains)

    @classmethod
    def squares(cls, side: int, depth: float) -> "CoveredPixels":
        """Upright squares, with `depth` centres per square's area."""
        return cls(depth / side**2, side**2, side, side)

    def bare(self, rows: int = 1, columns: int = 1) -> float:
        """The probability that a small block of pixels is all uncovered."""
        down, across = rows - 1, columns - 1
        reach = self.bomb_area + across * self.columns + down * self.rows + across * down
        return math.exp(-self.intensity * reach)

    @property
    def covered(self) -> float:
        return 1 - self.bare()

    @property
    def border_density(self) -> float:
        """The share of the plane's pixels that are uncovered and have a covered 8-neighbour."""
        return self.bare() - self.bare(3, 3)

    @property
    def width(self) -> float:
        """The mean length of covered runs, pooled over rows and columns."""
        return self.covered / (self.bare() - (self.bare(1, 2) + self.bare(2, 1)) / 2)

    def border_pixels_in(self, size: Size) -> float:
        """As `border_density`, in an image: pixels at its edge have fewer neighbours."""
        rows, columns = ({1: 1} if side == 1 else {2: 2, 3: side - 2} for side in size)
        return sum(
            m * n * (self.bare() - self.bare(height, width))
            for height, m in rows.items()
            for width, n in columns.items()
        )

    def euler_number_in(self, size: Size) -> float:
        """Of the 8-connected covered pixels of an image."""
        return 1 - sum(
            (-1) ** (down + across)
            * (size[0] - 2 + down)
            * (size[1] - 2 + across)
            * self.bare(1 + down, 1 + across)
            for down in (0, 1)
            for across in (0, 1)
        )


def predict_graph(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    """The theory of a sweep of `cell_graph`. There is none once the number of cells is given."""
    if model.given is not None:
        return {}
    cells = BlackCells(model.tessellation, math.prod(size) / model.cells)
    known = {"cells": cells.cells_in(size)}
    if model.tessellation != "delaunay":
        for suffix, p in statistics["graph_components"].suffixes.items():
            known[f"euler_number{suffix}"] = float(cells.euler_number_in(size, p))
    return known


def predict_squares(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    """The theory of a sweep of `grid_squares`."""
    pixels = CoveredPixels.squares(model.side, model.depth)
    known = {"area_fraction": pixels.covered, "perimeter": pixels.border_pixels_in(size)}
    if statistics["components"].connectivity == 8:
        known["euler_number"] = pixels.euler_number_in(size)
    return known
