"""Sums that add up over batches of samples, and the estimates that their jackknife gives."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared import jackknife
from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt

_OF_BLOCKS = (0.75, 2.5)
"""The multiples of a value that its blocks may give. They count a cut object twice."""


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


class Unseen(NamedTuple):
    """What a rare event, larger than any in the data, might add to some of the sums."""

    likely: Sums
    unbounded: Sums
    """A step in the direction in which the data set it no limit. It is 0 where they do."""


class OneSample(list[Sums]):
    """The sums of a single sample, as a list of one batch, and those of its blocks.

    The blocks lie on a `grid`, and their sums add up to about the sample's. There are none if
    they would not be independent.
    """

    def __init__(self, whole: Sums, blocks: list[Sums], grid: Sequence[int], groups: Array) -> None:
        super().__init__([whole])
        self.blocks, self.grid, self.groups = blocks, tuple(grid), groups

    def with_sums(self, whole: Sums, blocks: Iterable[Sums]) -> "OneSample":
        return OneSample(whole, list(blocks), self.grid, self.groups)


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

    @cached_property
    def _unseen(self) -> list[Unseen]:
        find = getattr(type(self.statistic), "unseen_sums", None)
        return find(self.statistic, self.total) if find else []

    @property
    def sizes(self) -> list[int]:
        """How many samples each part holds."""
        return list(self.counts or map(len, batch_ranges(self.samples, len(self.parts))))

    def estimate(self, quantity: Callable[[Sums], ArrayLike]) -> Estimate:
        """A quantity of the pooled sums, with its interval. It is NaN where undefined.

        `quantity` is given the pooled sums first, and then those less each batch in turn.
        """
        with np.errstate(all="ignore"):
            value = np.asarray(quantity(self.total), dtype=float)
            if isinstance(self.parts, OneSample):
                spread = _spread_of_blocks(quantity, value, self.parts)
            elif len(self.parts) > 1:
                spread = jackknife.of_batches(value, _rests(quantity, self.total, self.parts))
            else:
                return Estimate(value, np.full_like(value, math.nan), samples=self.samples)
            found = Estimate.of_spread(value, spread, self.samples)
            for likely, unbounded in self._unseen:
                found = found.reaching(self._change(quantity, value, likely))
                step = self._change(quantity, value, unbounded)
                moves = np.abs(step) > 1e-3 * found.error
                found = found.reaching(np.where(moves, step * math.inf, 0), Doubt.HEAVY_TAIL)
        return found

    def _change(self, quantity: Callable[[Sums], ArrayLike], value: Array, more: Sums) -> Array:
        if not any(own.any() for own in more.values()):
            return np.zeros_like(value)
        return quantity(self.total | {k: self.total[k] + own for k, own in more.items()}) - value

    def ratio(self, numerator: str, denominator: str) -> Estimate:
        return self.estimate(lambda sums: sums[numerator] / sums[denominator])

    def mean(self, key: str) -> Estimate:
        """A sum over the number of samples."""
        parts: Sequence[Sums]
        if isinstance(one := self.parts, OneSample):
            share = np.array(1 / math.prod(one.grid))
            blocks = ({"sum": block[key], "count": share} for block in one.blocks)
            parts = one.with_sums({"sum": one[0][key], "count": np.array(1)}, blocks)
        else:
            own = zip(self.parts, self.sizes, strict=True)
            parts = [{"sum": part[key], "count": np.array(count)} for part, count in own]
        return Batches(None, parts, self.samples).ratio("sum", "count")

    def mapped(self, change: Callable[[Sums], Sums]) -> "Batches":
        """With other sums, which `change` picks from each batch's, or makes of them linearly."""
        if isinstance(one := self.parts, OneSample):
            return replace(self, parts=one.with_sums(change(one[0]), map(change, one.blocks)))
        return replace(self, parts=[change(part) for part in self.parts])

    def joined(self, other: "Batches") -> "Batches":
        """The sums of two statistics of the same samples, for a quantity that needs both."""
        ours, theirs = self.parts, other.parts
        parts = [{**a, **b} for a, b in zip(ours, theirs, strict=True)]
        if isinstance(ours, OneSample) and isinstance(theirs, OneSample):
            blocks = zip(ours.blocks, theirs.blocks, strict=True)
            parts = ours.with_sums(parts[0], ({**a, **b} for a, b in blocks))
        return replace(self, parts=parts)


def _rests(quantity: Callable[[Sums], ArrayLike], total: Sums, parts: Sequence[Sums]) -> Array:
    rests = ({key: own - part[key] for key, own in total.items()} for part in parts)
    return np.array([quantity(rest) for rest in rests], float)


def _spread_of_blocks(
    quantity: Callable[[Sums], ArrayLike], value: Array, one: OneSample
) -> jackknife.Spread:
    """Blocks that give quite another value than the whole say nothing of its error."""
    if not one.blocks:
        none = np.full_like(value, math.nan)
        return jackknife.Spread(none, math.inf, none, none, Doubt.CORRELATED_BLOCKS)
    total = add_up(one.blocks)
    theirs = np.asarray(quantity(total), float)
    rests = _rests(quantity, total, one.blocks)
    spread = jackknife.of_blocks(theirs, rests, one.grid, one.groups)
    gap = np.abs(theirs - np.clip(theirs, *np.sort(np.multiply.outer(_OF_BLOCKS, value), axis=0)))
    astray = gap > jackknife.student(spread.freedom) * spread.error
    doubt = np.where(astray, Doubt.SMALL_BLOCKS, spread.doubt)
    return spread._replace(error=np.where(astray, math.nan, spread.error), doubt=doubt)


def picked(batches: Batches, index: int | tuple[int, int] | list[int]) -> Batches:
    """The sums of one scale or group, or whatever else `index` picks from each of them."""
    return batches.mapped(lambda part: {key: sums[index] for key, sums in part.items()})


def halves(whole: Batches) -> list[Batches]:
    """Alternate batches. A single one serves as both."""
    own = (slice(0, None, 2), slice(1, None, 2) if len(whole.parts) > 1 else slice(None))
    sizes = whole.sizes
    return [Batches(whole.statistic, whole.parts[k], sum(sizes[k]), sizes[k]) for k in own]
