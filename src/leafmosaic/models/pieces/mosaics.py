"""Pieces of the cell mosaics. A cell has one label in all pieces, which decides its colour."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry import growth, lines, nuclei
from leafmosaic.geometry.lattices import LATTICES
from leafmosaic.geometry.strokes import stroke
from leafmosaic.geometry.subpixels import block_means
from leafmosaic.geometry.tessellation import Raster, Tessellation
from leafmosaic.models.mosaic import Cells
from leafmosaic.models.palette import unpadded
from leafmosaic.models.pieces.nuclei import Nuclei
from leafmosaic.models.pieces.pieces import Painter, Piece, Streams, noisy_pixels, square_grid


@dataclass(frozen=True)
class _Indexed(Raster):
    """A tessellation whose cells are named 0, 1, 2 and so on, whether in the window or not."""

    def labels(self, supersample: int = 1) -> Array:
        return self.tessellation.raster(self.tessellation.sides + 1, self.size, supersample)


def _indexed(cells: Tessellation, size: Size) -> tuple[Cells, Array]:
    names, sides = np.unique(cells.sides, return_inverse=True)
    return _Indexed(replace(cells, sides=sides.reshape(-1, 2)), size), names


def _uniform(labels: Array, salts: Array) -> Array:
    """A number in (0, 1) for each label and salt: the label's term of a SplitMix64 sequence."""
    bits = labels.astype(np.uint64)[:, None] * 0x9E3779B97F4A7C15 + salts
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB
    return (((bits ^ bits >> 31) >> 12) + 0.5) / 2**52


class _MosaicPainter(Painter):
    def __init__(self, model: Any, size: Size, rng: np.random.Generator) -> None:
        self._model, self._noise = model, Streams(rng)
        self._salts = rng.integers(2**64, size=4, dtype=np.uint64)
        self.grid = square_grid(size, model.supersample, model.padding)
        model.check_limits(self.grid.piece(0, 0).size)
        self._lay_out(rng)

    @abstractmethod
    def _lay_out(self, rng: np.random.Generator) -> None:
        """Draw what holds for the whole image, and set `highest_label`."""

    @abstractmethod
    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        """The cells of `size` pixels from `corner`, (x, y), and the image's label for each."""

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, step, padding = self._model, self._model.supersample, self._model.padding
        corner, palette = np.array([piece.left, piece.top], float) - padding, model.palette()
        cells, names = self._cells(corner, tuple(side + 2 * padding for side in piece.size))
        names, shown = np.append(0, names), cells.labels(step)
        draws = _uniform(names, self._salts)
        of_cell = np.searchsorted(np.cumsum(model.shares)[:-1], draws[:, 0]).astype(np.uint8)
        if model.colouring == "normal":
            unit = scipy.special.ndtri(draws[:, None, 1 : 1 + palette.channels])
            levels = palette.means[of_cell] + (unit @ palette.roots[of_cell])[:, 0]
            pixels = model.blurred(block_means(levels.astype(np.float32).take(shown, axis=0), step))
        else:
            colours = of_cell.take(shown)
            if model.colouring == "borders":
                stroke(
                    colours, cells.edges(step) * step, model.border_width * step, len(model.means)
                )
            colours = unpadded(colours, (padding - model.filter_reach) * step)
            pixels = noisy_pixels(model, colours, self.grid, piece, self._noise)
        sample = {"image": model.finish(pixels, model.filter_reach)}
        if labels:
            sample["labels"] = names[unpadded(shown if step == 1 else cells.labels(1), padding)]
        return sample


class VoronoiPainter(_MosaicPainter):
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
                return _Indexed(cells, size), names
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


class JohnsonMehlPainter(_MosaicPainter):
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


class LinesPainter(_MosaicPainter):
    """All the lines are held. A cell's label is the XOR of the keys of those it lies beyond."""

    def _lay_out(self, rng: np.random.Generator) -> None:
        self._centre = np.array(self.grid.size[::-1]) / 2
        width, height = 2 * (self._centre + self._model.padding)
        self._lines = lines.draw_lines((width, height), self._model.intensity, rng)
        self.highest_label = 2**63 - 1

    def _cells(self, corner: Array, size: Size) -> tuple[Cells, Array]:
        (turns, offsets, keys), window = self._lines, (size[1], size[0])
        x, y = corner + np.array(window) / 2 - self._centre
        offsets, reach = offsets - x * np.cos(turns) - y * np.sin(turns), lines.reach_of(window)
        near, passed = abs(offsets) < reach, np.bitwise_xor.reduce(keys[:-1][offsets <= -reach])
        cut = lines.cut_by(window, turns[near], offsets[near], keys[np.append(near, True)])
        cells, names = _indexed(cut, size)
        return cells, names ^ passed


class LatticePainter(_MosaicPainter):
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
        cells, names = _indexed(placed, size)
        first = (stride // 2 - int(i)) * stride + stride // 2 - int(j)
        return cells, names + first * len(lattice.centres) + 1
