"""A number, or an array of numbers, with a 95% interval."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array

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

    def within(self, least: Any = -math.inf, most: Any = math.inf) -> "Bounded":
        """The same, with an interval that stays between the possible values."""
        return Bounded(self.value, self.error, self.freedom, self.samples, least, most)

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


@dataclass(frozen=True)
class Bounded(Estimate):
    """An estimate whose interval is the usual one until it is half way to a bound.

    From there its end nears the bound exponentially, and lies beyond that of an interval made on
    the scale of log |value - bound|.
    """

    least: Any = -math.inf
    most: Any = math.inf
    """Numbers, or arrays like the value."""

    @property
    def low(self) -> Array:
        return self._end(self.least, -1)

    @property
    def high(self) -> Array:
        return self._end(self.most, 1)

    def _end(self, bound: Any, sign: int) -> Array:
        room, margin = np.maximum(sign * (bound - self.value), 0), self.margin
        with np.errstate(all="ignore"):
            bent = self.value + sign * room * (1 - np.exp(1 - 2 * margin / room) / 2)
            bent = np.where(room > 0, bent.clip(self.least, self.most), self.value)
        return np.where(2 * margin > room, bent, self.value + sign * margin)[()]

    def _plain(self) -> Estimate:
        return Estimate(self.value, self.error, self.freedom, self.samples)

    def __getitem__(self, index: Any) -> Estimate:
        bounds = (np.broadcast_to(b, np.shape(self.value))[index] for b in (self.least, self.most))
        return self._plain()[index].within(*bounds)

    def __mul__(self, factor: Any) -> Estimate:
        return self._plain() * factor

    def __sub__(self, other: "Estimate | ArrayLike") -> Estimate:
        return self._plain() - other
