"""Isotropic Gaussian noise that is correlated within each region of a map, and not between them."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.fields import Field, torus_for

POWERS = {"exponential": 1, "gaussian": 2}

_CUT = 18.0
"""A correlation below exp(-18) is taken as 0: less than float32 resolves."""
_DENSE = 1024
"""Up to so many pixels, factoring their covariance is cheaper than a padded transform."""
_JITTER = 1e-9
"""White noise of this variance lets a smooth covariance be factored."""


@dataclass(frozen=True)
class Noise:
    """A field of variance 1, in which pixels d apart have correlation exp(-(d / length)^power)."""

    length: float
    power: int

    @property
    def reach(self) -> float:
        return min(self.length * _CUT ** (1 / self.power), limits.PIXELS)

    def correlation(self, distance: Array) -> Array:
        return np.exp(-((distance / max(self.length, 1e-9)) ** self.power))

    def padded_pixels(self, size: Size) -> int:
        return math.prod(torus_for(size, self.reach))

    def field(self, size: Size, rng: np.random.Generator) -> Array:
        return _field(self, size).sample(size, rng)

    def within(self, regions: Array, rng: np.random.Generator) -> Array:
        """Each label of `regions`, from 0, has a field of its own, drawn on a box around it."""
        boxes: dict[Size, list[tuple[int, ...]]] = {}
        for label, box in enumerate(scipy.ndimage.find_objects(regions.astype(np.intp) + 1)):
            if box is not None:  # few sizes of box, so that each is prepared once for many regions
                sides = (1 << (side.stop - side.start - 1).bit_length() for side in box)
                size = tuple(map(min, sides, regions.shape))
                boxes.setdefault(size, []).append((label, box[0].start, box[1].start))
        large = (self.padded_pixels(s) * len(b) for s, b in boxes.items() if math.prod(s) > _DENSE)
        remedy = "lower model.noise_length or size, or set model.noise_scope=colour"
        limits.require_within(sum(large), limits.SUBPIXELS, "padded pixels of noise", remedy)
        noise = np.empty(regions.shape, np.float32)
        for size, places in boxes.items():
            if math.prod(size) <= _DENSE:
                white = rng.standard_normal((len(places), math.prod(size)), dtype=np.float32)
                fields = iter((white @ _factor(self, size)).reshape(-1, *size))
            else:
                fields = (self.field(size, rng) for _ in places)
            for (label, top, left), field in zip(places, fields, strict=True):
                box = np.s_[top : top + size[0], left : left + size[1]]
                own = regions[box] == label
                np.copyto(noise[box], field[: own.shape[0], : own.shape[1]], where=own)
        return noise


@lru_cache(maxsize=2)
def _field(noise: Noise, size: Size) -> Field:
    return Field.with_covariance(size, noise.reach, lambda d: noise.correlation(np.hypot(*d)))


@lru_cache(maxsize=64)
def _factor(noise: Noise, size: Size) -> Array:
    rows, columns = (np.abs(k - k[:, None]) for k in np.indices(size).reshape(2, -1))
    covariance = noise.correlation(np.hypot(*np.indices(size)))[rows, columns]
    return np.linalg.cholesky(covariance + _JITTER * np.eye(len(rows))).T.astype(np.float32)
