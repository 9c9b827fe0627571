"""Schachter and Ahuja's Gaussian random process (Sec. 3.1)."""

import math
from functools import lru_cache
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from leafmosaic import limits
from leafmosaic.arrays import Sample, Size
from leafmosaic.geometry.fields import Field, torus_for
from leafmosaic.models.base import Sampler
from leafmosaic.models.palette import Colour, Covariance, Palette
from leafmosaic.parameters import NonNegative

_CUT = 18.0
"""A correlation below exp(-18) is taken as 0: less than float32 resolves."""


class GaussianProcess(Sampler):
    """A stationary Gaussian process, grey or RGB: white noise, or with a correlation length."""

    mean: Colour
    variance: Covariance
    correlation: Literal["exponential", "gaussian"]
    length: NonNegative

    @model_validator(mode="after")
    def _check_colour(self) -> Self:
        self.palette()
        return self

    def palette(self) -> Palette:
        return Palette.of([self.mean], [self.variance])

    @property
    def _power(self) -> int:
        return 1 if self.correlation == "exponential" else 2

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        palette, field = self.palette(), _field(size, self.length, self._power)
        unit = np.stack([field.sample(size, rng) for _ in range(palette.channels)], axis=-1)
        return {"image": palette.as_image(palette.means[0] + unit @ palette.roots[0])}

    def check_limits(self, size: Size) -> None:
        reach = min(self.length * _CUT ** (1 / self._power), limits.PIXELS)
        padded = math.prod(torus_for(size, reach))
        limits.require_within(padded, limits.PIXELS, "padded pixels", "lower model.length or size")

    def value_range(self) -> tuple[float, float]:
        return self.palette().value_range()


@lru_cache(maxsize=2)
def _field(size: Size, length: float, power: int) -> Field:
    scale = max(length, 1e-9)
    return Field.with_covariance(
        size, length * _CUT ** (1 / power), lambda d: np.exp(-((np.hypot(*d) / scale) ** power))
    )
