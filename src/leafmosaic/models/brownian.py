"""The Brownian surface of Schachter and Ahuja's Fig. 1."""

import math
from functools import lru_cache
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field as Bounds

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic.geometry.fields import Field, torus_for
from leafmosaic.models.base import Sampler


class Brownian(Sampler):
    """A fractional Brownian surface: heights d apart differ with variance (d / diagonal)^(2 hurst).

    Stein's (2002) embedding: a stationary field plus a random plane has exactly this variogram.
    """

    bytes_per_pixel: ClassVar[int] = 400

    hurst: Annotated[float, Bounds(gt=0, le=0.75)]

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        rows, columns = (axis / math.hypot(*size) for axis in np.ogrid[: size[0], : size[1]])
        tilt = rng.standard_normal(2) * math.sqrt(self.hurst)
        surface = _field(size, self.hurst).sample(size, rng) + tilt[0] * rows + tilt[1] * columns
        return {"image": (surface - surface.mean()).astype(np.float32)}

    def check_limits(self, size: Size) -> None:
        padded = math.prod(torus_for(size, math.hypot(*size)))
        limits.require_within(padded, limits.PIXELS, "padded pixels", "lower size")

    def value_range(self) -> tuple[float, float]:
        return -1.5, 1.5


@lru_cache(maxsize=2)
def _field(size: Size, hurst: float) -> Field:
    def covariance(distance: np.ndarray) -> np.ndarray:
        r = np.minimum(distance / math.hypot(*size), 1)
        return (1 - hurst - r ** (2 * hurst) + hurst * r**2) / 2

    return Field.with_covariance(size, math.hypot(*size), lambda d: covariance(np.hypot(*d)))
