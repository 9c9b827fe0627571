"""Mosaics that have by construction what Schachter and Ahuja claim for Poisson lines."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.tessellation import Window
from leafmosaic.models.cells import Intensity
from leafmosaic.models.mosaic import Cells, Mosaic


@dataclass(frozen=True)
class _WholePixels:
    numbers: Array

    @property
    def count(self) -> int:
        return int(self.numbers.max())

    def labels(self, supersample: int) -> Array:
        return self.numbers.astype(np.int32).repeat(supersample, 0).repeat(supersample, 1)

    def edges(self, supersample: int) -> Array:
        raise InputError("colouring=borders needs a tessellation, and chains of pixels have none")


class Chains(Mosaic):
    """Each step along a row enters a new cell with one chance, that of a Poisson line mosaic.

    If `aligned`, cuts run right across the image, and columns are such chains too. Otherwise rows
    are independent and a cell is one pixel high, so its area is its width.
    """

    structure: ClassVar[str] = "poisson_line"

    intensity: Intensity
    aligned: bool

    def cells(self, size: Size, rng: np.random.Generator) -> Cells:
        chance = -math.expm1(-2 * self.intensity)
        if self.aligned:
            down, across = ((rng.random(side) < chance).cumsum() for side in size)
            return _WholePixels(1 + down[:, None] * (across[-1] + 1) + across)
        starts = rng.random(size) < chance
        starts[:, 0] = True
        return _WholePixels(starts.cumsum().reshape(size))

    def check_cells(self, window: Window) -> None:
        """Cells are no more than pixels."""
