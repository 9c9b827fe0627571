"""Prepares a texture's images for fitting: a bounded set of pieces, of mean 0 and variance 1."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.fit.settings import SMALLEST_SIDE, FitSettings

_OUTLIERS = 0.02
"""The percentage that is clipped at each end, since one hot pixel can outweigh a fourth moment."""


@dataclass(frozen=True)
class Pieces:
    arrays: list[Array]
    images: int
    """How many images they came from."""
    mean: float
    deviation: float

    @classmethod
    def cut(cls, images: Iterable[Array], settings: FitSettings) -> "Pieces":
        """Use images until they hold `settings.pixels` unmasked pixels. The rest are not read."""
        arrays, count, pixels = [], 0, 0
        for image in images:
            count += 1
            grid = [math.ceil(side / settings.piece) for side in image.shape]
            for piece in _split(image, *grid):
                if pixels < settings.pixels:
                    arrays.append(piece.astype(float))
                    pixels += int(np.isfinite(piece).sum())
            if pixels >= settings.pixels:
                break
        if not arrays:
            raise InputError("nothing to fit: give at least one image that is not mostly masked")
        values = np.concatenate([piece[np.isfinite(piece)] for piece in arrays])
        low, high = np.percentile(values, [_OUTLIERS, 100 - _OUTLIERS])
        if low == high:
            raise InputError("nothing to fit: the images are constant but for a few pixels")
        values = values.clip(low, high, out=values)
        mean, deviation = float(values.mean()), float(values.std())
        arrays = [
            ((piece.clip(low, high) - mean) / deviation).astype(np.float32) for piece in arrays
        ]
        return cls(arrays, count, mean, deviation)

    def batches(self, wanted: int) -> list[Array]:
        """The pieces, cut further if there are too few of them for an interval."""
        cuts = math.ceil(math.sqrt(wanted / len(self.arrays)))
        grids = ([min(cuts, side // SMALLEST_SIDE) for side in a.shape] for a in self.arrays)
        parts = [p for a, grid in zip(self.arrays, grids, strict=True) for p in _split(a, *grid)]
        return parts or self.arrays


def typical_shape(arrays: list[Array]) -> tuple[int, ...]:
    """The shape of the array that holds the median pixel, with the narrowest first."""
    ordered = sorted(arrays, key=lambda array: min(array.shape))
    pixels = np.cumsum([array.size for array in ordered])
    return ordered[np.searchsorted(pixels, pixels[-1] / 2)].shape


def _split(image: Array, rows: int, columns: int) -> list[Array]:
    """The parts of a grid, less those that are nearly all masked."""
    strips = np.array_split(image, rows)
    parts = [part for strip in strips for part in np.array_split(strip, columns, axis=1)]
    return [part for part in parts if np.isfinite(part).mean() > 0.1]
