"""Estimates with 95% intervals, and the batches of sums whose jackknife gives them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError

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


def add_up(measurements: Iterable[Sums]) -> Sums:
    """The sum of one or more measurements, in order."""
    total: Sums = {}
    for sums in measurements:
        total = {key: _added(key, total.get(key), value) for key, value in sums.items()}
    return total


def _added(key: str, total: Array | None, value: ArrayLike) -> Array:
    value = np.asarray(value)
    if value.dtype.kind not in "biuf":
        raise InputError(f"a statistic's sum '{key}' must be a real number or an array of them")
    if total is None:  # narrow types would overflow
        return value.astype(np.promote_types(value.dtype, "f4" if value.dtype.kind == "f" else int))
    if total.shape != value.shape:
        raise InputError(
            f"a statistic's sum '{key}' has shape {total.shape} for one sample and {value.shape} "
            "for another, so they cannot be added"
        )
    return np.asarray(total + value)


def stacked(measurements: Sequence[Sums]) -> Sums:
    """The measurements side by side, along a new first axis."""
    return {key: np.array([sums[key] for sums in measurements]) for key in measurements[0]}


def batch_ranges(count: int, batches: int) -> list[range]:
    """The samples of each batch: consecutive, and as equal in number as can be."""
    batches = min(batches, count)
    return [range(count * k // batches, count * (k + 1) // batches) for k in range(batches)]


@dataclass(frozen=True)
class Batches:
    """The sums of one statistic over independent batches of samples."""

    statistic: Any
    """The `Statistic` that was measured; its fields give the scales, lags and bins."""
    parts: Sequence[Sums]
    samples: int
    counts: Sequence[int] = ()
    """Of the samples in each part, unless they are those of `batch_ranges`."""

    @classmethod
    def measure(cls, statistic: Any, samples: Iterable[Sample]) -> "Batches":
        """Measure a few samples, each as a batch of its own."""
        parts = [add_up([statistic.measure(sample)]) for sample in samples]
        return cls(statistic, parts, len(parts))

    @cached_property
    def total(self) -> Sums:
        return add_up(self.parts)

    def estimate(self, quantity: Callable[[Sums], ArrayLike]) -> Estimate:
        """A quantity of the pooled sums, with its jackknife error. It is NaN where undefined."""
        count = len(self.parts)
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.total), dtype=float)
            if count < 2:
                return Estimate(value, np.full_like(value, math.nan), samples=self.samples)
            rests = ({k: v - part[k] for k, v in self.total.items()} for part in self.parts)
            spread = np.array([quantity(rest) for rest in rests]).var(axis=0)
        return Estimate(value, np.sqrt((count - 1) * spread), count - 1, self.samples)

    def ratio(self, numerator: str, denominator: str) -> Estimate:
        return self.estimate(lambda sums: sums[numerator] / sums[denominator])

    def mean(self, key: str) -> Estimate:
        """A sum over the number of samples."""
        counts = self.counts or map(len, batch_ranges(self.samples, len(self.parts)))
        own = zip(self.parts, counts, strict=True)
        parts = [{"sum": part[key], "count": np.array(count)} for part, count in own]
        return Batches(None, parts, self.samples).ratio("sum", "count")

    def joined(self, other: "Batches") -> "Batches":
        """The sums of two statistics of the same samples, for a quantity that needs both."""
        parts = [{**a, **b} for a, b in zip(self.parts, other.parts, strict=True)]
        return replace(self, parts=parts)


def picked(batches: Batches, index: int | tuple[int, int] | list[int]) -> Batches:
    """The sums of one scale or group, or whatever else `index` picks from each of them."""
    parts = [{key: sums[index] for key, sums in part.items()} for part in batches.parts]
    return Batches(batches.statistic, parts, batches.samples)


def halves(whole: Batches) -> list[Batches]:
    """Alternate batches. A single one serves as both."""
    own = (whole.parts[::2], whole.parts[1::2] or whole.parts)
    return [Batches(whole.statistic, parts, max(whole.samples // 2, 1)) for parts in own]
