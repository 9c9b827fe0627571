"""Prepares a texture's images for fitting: a bounded set of pieces, of mean 0 and variance 1."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.errors import InputError
from leafmosaic.inference.textures.settings import SMALLEST_SIDE, FitSettings

_OUTLIERS = 0.02
"""The percentage at each end that may be hot pixels, one of which can outweigh a fourth moment."""
_ROOM = 0.25
"""Those pixels are clipped this far outside the range of the rest, as a share of it."""


@dataclass(frozen=True)
class Pieces:
    arrays: list[Array]
    shapes: list[Size]
    """Of the images that they came from."""
    mean: float
    deviation: float
    logarithms: "Pieces | None" = None
    """The same of the logarithms, if the images are floats that may be light."""

    @property
    def images(self) -> int:
        return len(self.shapes)

    @classmethod
    def cut(cls, samples: Iterable[Sample], settings: FitSettings) -> "Pieces":
        """Use images until they hold `settings.pixels` unmasked pixels. The rest are not read."""
        arrays, shapes, pixels, is_light = [], [], 0, "cascade" in settings.models
        for sample in samples:
            image = sample["image"]
            shapes.append(image.shape)
            is_light &= "is_light" in sample
            grid = [math.ceil(side / settings.piece) for side in image.shape]
            for piece in _split(image, *grid):
                if pixels < settings.pixels:
                    arrays.append(piece.astype(float))
                    pixels += int(np.isfinite(piece).sum())
            if pixels >= settings.pixels:
                break
        if not arrays:
            raise InputError("nothing to fit: give at least one image that is not mostly masked")
        logarithms = cls._scaled([np.log(piece) for piece in arrays], shapes) if is_light else None
        return replace(cls._scaled(arrays, shapes), logarithms=logarithms)

    @classmethod
    def _scaled(cls, arrays: list[Array], shapes: list[Size]) -> "Pieces":
        values = np.concatenate([piece[np.isfinite(piece)] for piece in arrays])
        low, high = np.percentile(values, [_OUTLIERS, 100 - _OUTLIERS])
        if low == high:
            raise InputError("nothing to fit: the images are constant but for a few pixels")
        low, high = low - _ROOM * (high - low), high + _ROOM * (high - low)
        values = values.clip(low, high, out=values)
        mean, deviation = float(values.mean()), float(values.std())
        arrays = [
            ((piece.clip(low, high) - mean) / deviation).astype(np.float32) for piece in arrays
        ]
        return cls(arrays, shapes, mean, deviation)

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
