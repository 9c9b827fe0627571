"""Sums kept batch by batch. Leaving out one batch at a time gives every interval."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate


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
