"""Lee's Gaussian control."""

import math
from functools import lru_cache
from typing import Annotated, ClassVar

import numpy as np
import scipy
from pydantic import Field as Bounds

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic.geometry.fields import Field
from leafmosaic.models.base import Sampler


class Gaussian(Sampler):
    """A Gaussian field of variance 1 with a power-law spectrum; 1/f^2 is scale invariant."""

    bytes_per_pixel: ClassVar[int] = 128

    exponent: Annotated[float, Bounds(ge=-8, le=8)]

    def torus_side(self, size: Size) -> int:
        """Twice the image, so that opposite borders are as far apart as they look."""
        return scipy.fft.next_fast_len(2 * max(size), real=True)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        return {"image": _field(self.torus_side(size), self.exponent).sample(size, rng)}

    def check_limits(self, size: Size) -> None:
        limits.require_within(
            self.torus_side(size) ** 2, limits.PIXELS, "padded pixels", "lower size"
        )


@lru_cache(maxsize=2)
def _field(side: int, exponent: float) -> Field:
    frequencies = np.fft.fftfreq(side)
    squares = frequencies[:, None] ** 2 + frequencies**2
    power = np.power(squares, -exponent / 2, out=np.zeros_like(squares), where=squares > 0)
    amplitude = np.sqrt(power[:, : side // 2 + 1]) / math.sqrt(power.mean())
    return Field((side, side), amplitude.astype(np.float32))
