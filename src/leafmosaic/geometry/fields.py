"""Stationary Gaussian fields, by filtering white noise on a torus that is larger than the image."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.bulk_random import fill_normal


@dataclass(frozen=True)
class Field:
    """A field on `torus`, given by the square root of its spectrum in the layout of rfftn."""

    torus: Size
    amplitude: Array

    @classmethod
    def with_covariance(
        cls, size: Size, reach: float, covariance: Callable[[Sequence[Array]], Array]
    ) -> "Field":
        """Exact on `size`, for a covariance of the offsets (..., dy, dx) that ends at `reach`."""
        torus = torus_for(size, reach)
        offsets = np.arange(-int(reach), int(reach) + 1)
        wrapped = np.zeros(torus)
        grid = np.ix_(*[offsets] * len(size))
        wrapped[tuple(grid)] = covariance(grid)
        return cls(torus, np.sqrt(np.maximum(scipy.fft.rfftn(wrapped).real, 0)).astype(np.float32))

    def sample(self, size: Size, rng: np.random.Generator) -> Array:
        spectrum = scipy.fft.rfftn(fill_normal(rng, np.empty(self.torus, np.float32)))
        spectrum *= self.amplitude
        # irfftn, axis by axis, so that lines outside the image are not transformed.
        for axis, side in enumerate(size[:-1]):
            spectrum = scipy.fft.ifft(spectrum, axis=axis, norm="forward", overwrite_x=True)
            spectrum = spectrum[(slice(None),) * axis + (slice(side),)]
        lines = scipy.fft.irfft(spectrum, self.torus[-1], norm="forward")
        return lines[..., : size[-1]] * np.float32(1 / math.prod(self.torus))


def torus_for(size: Size, reach: float) -> Size:
    """A torus on which no two pixels of `size` are within `reach` the other way round."""
    sides = (max(side + int(reach), 2 * int(reach) + 1) for side in size)
    return tuple(scipy.fft.next_fast_len(side, real=True) for side in sides)
