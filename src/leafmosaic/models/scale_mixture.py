"""A control with heavy tails, but with no objects or edges."""

from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.parameters import NonNegative
from leafmosaic.models.gaussian import Gaussian
from leafmosaic.models.gaussian_process import GaussianProcess


class ScaleMixture(Gaussian):
    """A Gaussian scale mixture of variance 1: a power-law field times a smooth log-normal gain."""

    spread: Annotated[float, Field(ge=0, le=3)]
    length: NonNegative

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        field = super().sample(size, rng)["image"]
        log_gain = self.spread * _smooth(self.length).sample(size, rng)["image"]
        return {"image": field * np.exp(log_gain - self.spread**2)}

    def check_limits(self, size: Size) -> None:
        super().check_limits(size)
        _smooth(self.length).check_limits(size)


@lru_cache(maxsize=1)
def _smooth(length: float) -> GaussianProcess:
    return GaussianProcess(mean=0, variance=1, correlation="gaussian", length=length)
