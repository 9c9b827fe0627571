"""Pieces of the cell mosaics. A cell has one label in all pieces, which decides its colour."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry.tessellation import Raster, Tessellation
from leafmosaic.models.mosaic import Cells
from leafmosaic.models.palette import unpadded
from leafmosaic.models.pieces.base import Painter, Piece, square_grid


@dataclass(frozen=True)
class IndexedRaster(Raster):
    """A tessellation whose cells are named 0, 1, 2 and so on, whether in the window or not."""

    def labels(self, supersample: int = 1) -> Array:
        return self.tessellation.raster(self.tessellation.sides + 1, self.size, supersample)


def indexed(cells: Tessellation, size: Size) -> tuple[Cells, Array]:
    names, sides = np.unique(cells.sides, return_inverse=True)
    return IndexedRaster(replace(cells, sides=sides.reshape(-1, 2)), size), names


def _uniform(labels: Array, salts: Array) -> Array:
    """A number in (0, 1) for each label and salt: the label's term of a SplitMix64 sequence."""
    bits = labels.astype(np.uint64)[:, None] * 0x9E3779B97F4A7C15 + salts
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB
    return (((bits ^ bits >> 31) >> 12) + 0.5) / 2**52


class MosaicPainter(Painter):
    def __init__(self, model: Any, size: Size, rng: np.random.Generator) -> None:
        self._model, self._noise = model, model.noise_streams(rng)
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
        names = np.append(0, names)
        draws = _uniform(names, self._salts)
        of_cell = np.searchsorted(np.cumsum(model.shares)[:-1], draws[:, 0]).astype(np.uint8)
        if model.colouring == "normal":
            unit = scipy.special.ndtri(draws[:, None, 1 : 1 + palette.channels])
            levels = palette.means[of_cell] + (unit @ palette.roots[of_cell])[:, 0]
            maps = {"labels": cells.labels(step)}
            pixels = model.paint_levels(levels, maps["labels"])
        else:
            maps = model.subpixel_maps(cells, of_cell, step)
            colours = unpadded(maps["colours"], (padding - model.filter_reach) * step)
            pixels = model.paint_piece(colours, self.grid, piece, self._noise)
        sample = {"image": model.finish(pixels, model.filter_reach)}
        if labels:
            shown = maps["labels"] if step == 1 else cells.labels(1)
            sample["labels"] = names[unpadded(shown, padding)]
        return sample
