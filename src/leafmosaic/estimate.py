"""A number, or an array of numbers, with a 95% interval."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """A value and its standard error, which is NaN where one sample cannot give it."""

    value: Array
    error: Array
    freedom: float = math.inf
    """Degrees of freedom of the error, for Student's t."""
    samples: int = 1
    """How many images or mosaics lie behind it."""

    @classmethod
    def exact(cls, value: ArrayLike) -> "Estimate":
        """A value that was computed, not sampled."""
        array = np.asarray(value, dtype=float)
        return cls(array, np.zeros_like(array))

    @property
    def margin(self) -> Array:
        """Half the width of the interval."""
        return self.error * scipy.special.stdtrit(self.freedom, (1 + CONFIDENCE) / 2)

    @property
    def low(self) -> Array:
        return self.value - self.margin

    @property
    def high(self) -> Array:
        return self.value + self.margin

    def __format__(self, spec: str) -> str:
        """A single number as "value (low to high)", or alone if it has no interval."""
        if np.ndim(self.value):
            return repr(self)
        value, low, high = (format(x, spec or ".4g") for x in (self.value, self.low, self.high))
        return f"{value} ({low} to {high})" if np.isfinite(self.margin) else value

    def __str__(self) -> str:
        return format(self)

    def __getitem__(self, index: Any) -> "Estimate":
        return replace(self, value=self.value[index], error=self.error[index])

    def __mul__(self, factor: Any) -> "Estimate":
        return replace(self, value=self.value * factor, error=self.error * np.abs(factor))

    def __sub__(self, other: "Estimate | ArrayLike") -> "Estimate":
        """The difference from a constant or from an independent estimate."""
        if not isinstance(other, Estimate):
            return replace(self, value=self.value - np.asarray(other))
        error, freedom = np.hypot(self.error, other.error), min(self.freedom, other.freedom)
        return Estimate(self.value - other.value, error, freedom, self.samples)
