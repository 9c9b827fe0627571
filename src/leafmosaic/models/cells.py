"""The seven cell structures, and how each is painted in pieces."""

import math
from functools import lru_cache
from typing import Annotated, ClassVar

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry import growth, lines, nuclei
from leafmosaic.geometry.lattices import LATTICES
from leafmosaic.geometry.tessellation import Tessellation, Window
from leafmosaic.models.base import Length
from leafmosaic.models.mosaic import Cells, ConvexMosaic, Mosaic
from leafmosaic.models.outlines.polygons import Corners, grown_outlines
from leafmosaic.models.outlines.scene import Columns, Scene, located
from leafmosaic.models.pieces.base import Painter
from leafmosaic.models.pieces.mosaics import IndexedRaster, MosaicPainter, indexed
from leafmosaic.models.pieces.nuclei import Nuclei

Intensity = Annotated[float, Field(ge=1e-12, le=1e12)]

_FEWER = "lower model.intensity or size"
_BLOCKS = 4
"""Blocks of pieces along the side of the next larger block."""


class PoissonLine(ConvexMosaic):
    """Cells cut by random lines; a transect meets 2 x intensity of them per pixel."""

    structure: ClassVar[str] = "poisson_line"

    intensity: Intensity

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return lines.poisson_lines(window, self.intensity, rng)

    def columns(self, tessellation: Tessellation, corners: Corners) -> Columns:
        """One row per corner, with the line x cos(angle) + y sin(angle) = distance to the next."""
        graph = tessellation.graph
        on_line = corners.edges >= 0
        # The names of the cells on the two sides of a line differ by a key of its own.
        keys = np.bitwise_xor.reduce(tessellation.names[graph.pairs], axis=1)
        spans = (graph.segments[:, 2:] - graph.segments[:, :2]) @ [1, 1j]
        by_length = np.argsort(-abs(spans))  # the longest piece of a line fixes it best
        _, longest, numbers = np.unique(keys[by_length], return_index=True, return_inverse=True)
        line_of = np.zeros(len(on_line), np.int64)
        line_of[on_line] = numbers[np.argsort(by_length)][corners.edges[on_line]] + 1
        pieces = by_length[longest]
        angles = np.angle(1j * spans[pieces]) % np.pi
        x, y = graph.segments[pieces, :2].T - self.padding
        distances = x * np.cos(angles) + y * np.sin(angles)
        return located(corners.cells + 1, corners.points) | {
            "line": line_of,
            "angle": np.append(np.nan, angles)[line_of],
            "distance": np.append(np.nan, distances)[line_of],
        }

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return LinesPainter(self, size, rng)

    def check_cells(self, window: Window) -> None:
        crossings = lines.expected_lines(window, self.intensity) ** 2 / 2
        limits.require_within(crossings, limits.CELLS, "crossings of lines", _FEWER)


class _OnNuclei(ConvexMosaic):
    intensity: Intensity

    def check_cells(self, window: Window) -> None:
        sides = (side * math.sqrt(self.intensity) + 2 * nuclei.FIRST_MARGIN for side in window)
        limits.require_within(math.prod(sides), limits.CELLS, "nuclei", _FEWER)


class Voronoi(_OnNuclei):
    """The occupancy model: each Poisson nucleus takes the points nearest to it."""

    structure: ClassVar[str] = "voronoi"

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return nuclei.voronoi(window, self.intensity, rng)

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return VoronoiPainter(self, size, rng)


class Delaunay(_OnNuclei):
    """The triangles that join Poisson nuclei whose Voronoi cells are adjacent."""

    structure: ClassVar[str] = "delaunay"

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return nuclei.delaunay(window, self.intensity, rng)

    def columns(self, tessellation: Tessellation, corners: Corners) -> Columns:
        """A row for each triangle, with its three nuclei."""
        mesh = scipy.spatial.Delaunay(tessellation.nuclei)
        triangles = mesh.simplices[mesh.find_simplex(corners.middles() + self.padding)]
        points = mesh.points[triangles] - self.padding
        names = ("x1", "y1", "x2", "y2", "x3", "y3")
        columns = located(np.arange(len(points)) + 1, points.mean(axis=1))
        return columns | dict(zip(names, points.reshape(-1, 6).T, strict=True))

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return DelaunayPainter(self, size, rng)


class JohnsonMehl(Mosaic):
    """Cells grown from nuclei born at a steady rate; intensity counts those that form one."""

    structure: ClassVar[str] = "johnson_mehl"

    intensity: Intensity

    def cells(self, size: Size, rng: np.random.Generator) -> Cells:
        return growth.johnson_mehl(size, self.intensity, rng)

    def outlines(self, cells: growth.Growth) -> Scene:
        labels = np.union1d(cells.labels(), cells.labels(self.supersample))
        points = cells.nuclei[labels - 1] - [self.padding, self.padding, 0]
        columns = located(labels, points) | {"birth": points[:, 2]}
        return Scene(columns, polygons=lambda: grown_outlines(points, cells.horizon))

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return JohnsonMehlPainter(self, size, rng)

    def check_cells(self, window: Window) -> None:
        horizon = growth.first_horizon((int(window[1]), int(window[0])), self.intensity)
        volume = math.prod(side + 2 * horizon for side in window) * horizon
        births = volume * growth.birth_rate(self.intensity)
        limits.require_within(births, limits.CELLS, "nuclei", _FEWER)


class _Regular(ConvexMosaic):
    side: Length

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return LATTICES[self.structure].tessellate(window, self.side, rng)

    def columns(self, tessellation: Tessellation, corners: Corners) -> Columns:
        """The nearest vertex to the centre of a regular cell is one of its corners."""
        columns, sides = super().columns(tessellation, corners), LATTICES[self.structure].sides
        centres = np.column_stack([columns["x"], columns["y"]])
        vertices = tessellation.segments.reshape(-1, 2) - self.padding
        spokes = (vertices[scipy.spatial.KDTree(vertices).query(centres)[1]] - centres) @ [1, 1j]
        angles = np.angle(spokes) % (2 * np.pi / sides)
        shape = {"radius": abs(spokes), "angle": angles, "sides": np.full(len(centres), sides)}
        return columns | shape

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return LatticePainter(self, size, rng)

    def check_cells(self, window: Window) -> None:
        cells = (math.hypot(*window) / self.side / LATTICES[self.structure].period) ** 2
        limits.require_within(cells, limits.CELLS, "cells", "raise model.side or lower size")


class Checkerboard(_Regular):
    """Squares, placed and turned at random."""

    structure: ClassVar[str] = "checkerboard"


class Hexagonal(_Regular):
    """Regular hexagons, placed and turned at random."""

    structure: ClassVar[str] = "hexagonal"


class Triangular(_Regular):
    """Equilateral triangles, placed and turned at random."""

    structure: ClassVar[str] = "triangular"


class LinesPainter(MosaicPainter):
    """All the lines are held. A cell's label is the XOR of the keys of those it lies beyond.

    Pieces lie in nested square blocks. Each looks only at the lines that pass near the next larger.
    """

    def _lay_out(self, rng: np.random.Generator) -> None:
        self._centre = np.array(self.grid.size[::-1]) / 2
        width, height = 2 * (self._centre + self._model.padding)
        count = lines.expected_lines((width, height), self._model.intensity)
        limits.require_within(count, 10 * limits.CELLS, "lines", _FEWER)
        turns, offsets, keys = lines.draw_lines((width, height), self._model.intensity, rng)
        self._all, self._last_key = lines.Lines(turns, offsets, keys[:-1], 0), keys[-1]
        self._block = lru_cache(maxsize=32)(self._find_block)
        self.highest_label = 2**63 - 1

    def _find_block(self, side: int, row: int, column: int) -> lines.Lines:
        """The lines near a block of `side` pixels, which include those of any piece in it."""
        if side >= max(self.grid.size):
            return self._all
        larger = self._block(_BLOCKS * side, row // _BLOCKS, column // _BLOCKS)
        x, y = (np.array([column, row]) + 0.5) * side - self._centre
        return larger.near(
            x, y, side + lines.reach_of((self.grid.step + 2 * self._model.padding,) * 2)
        )

    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        window, side = (size[1], size[0]), _BLOCKS * self.grid.step
        middle = corner + np.array(window) / 2
        x, y = middle - self._centre
        block = self._block(side, int(middle[1] // side), int(middle[0] // side))
        near = block.near(x, y, lines.reach_of(window))
        keys = np.append(near.keys, self._last_key)
        cells, names = indexed(lines.cut_by(window, near.turns, near.seen_from(x, y), keys), size)
        return cells, names ^ near.passed


class VoronoiPainter(MosaicPainter):
    """As for a whole image, the margin grows until no farther nucleus could change the piece."""

    def _lay_out(self, rng: np.random.Generator) -> None:
        self._nuclei = Nuclei(self.grid.size, self._model.intensity, 1, rng, self._model.padding)
        self.highest_label = 2 * self._nuclei.numbers_per_period + 1

    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        window, margin = (size[1], size[0]), nuclei.FIRST_MARGIN / math.sqrt(self._model.intensity)
        while True:
            points, numbers = self._nuclei.near(corner, window, margin, 1)
            mesh = nuclei.triangulate(window, margin, points[:, :2])
            cells, names = self._settled(mesh, np.append(numbers, [0] * 4))
            if cells:
                return IndexedRaster(cells, size), names
            margin *= 1.5

    def _settled(self, mesh: nuclei.Mesh, numbers: Array) -> tuple[Tessellation | None, Array]:
        return nuclei.settled_voronoi(mesh), numbers


class DelaunayPainter(VoronoiPainter):
    def _settled(self, mesh: nuclei.Mesh, numbers: Array) -> tuple[Tessellation | None, Array]:
        """In height, a nucleus is the middle corner of one triangle to its left and one right."""
        heights = mesh.points[mesh.corners, 1]
        lowest, middle, _ = np.argsort(heights, axis=1).T
        own = numbers[mesh.corners[np.arange(len(middle)), middle]]
        return nuclei.settled_delaunay(mesh), 2 * own + ((middle - lowest) % 3 == 1)


class JohnsonMehlPainter(MosaicPainter):
    def _lay_out(self, rng: np.random.Generator) -> None:
        intensity, padding = self._model.intensity, self._model.padding
        self._horizon = growth.first_horizon(self.grid.piece(0, 0).size, intensity)
        reach, rate = math.ceil(padding + 2 * self._horizon), growth.birth_rate(intensity)
        self._nuclei = Nuclei(self.grid.size, rate, self._horizon, rng, reach)
        self.highest_label = 2 * self._nuclei.numbers_per_period

    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        horizon = self._horizon
        while True:
            points, numbers = self._nuclei.near(corner, (size[1], size[0]), horizon, horizon)
            if (cells := growth.Growth(size, points, horizon)).labels().all():
                return cells, numbers
            horizon *= 1.2


class LatticePainter(MosaicPainter):
    def _lay_out(self, rng: np.random.Generator) -> None:
        self._lattice = lattice = LATTICES[self._model.structure]
        self._angle, self._shift = rng.uniform(0, 2 * np.pi), rng.random(2)
        row = self._model.side * lattice.period * lattice.turn.imag
        farthest = math.hypot(*self.grid.size) + 2 * self._model.padding
        self._stride = 2 * math.ceil(farthest / row) + 15
        self.highest_label = self._stride**2 * len(lattice.centres)

    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        lattice, side, stride = self._lattice, self._model.side, self._stride
        moved = lattice.repeats(corner @ [1, 1j], side * np.exp(1j * self._angle))
        (i, j), shift = np.divmod(self._shift - moved, 1)
        placed = lattice.placed((size[1], size[0]), side, self._angle, shift, stride)
        cells, names = indexed(placed, size)
        first = (stride // 2 - int(i)) * stride + stride // 2 - int(j)
        return cells, names + first * len(lattice.centres) + 1
