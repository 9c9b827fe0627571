"""Estimates with 95% intervals, and the batches of sums whose jackknife gives them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared import jackknife
from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.jackknife import Doubt

CONFIDENCE = jackknife.CONFIDENCE
_FARTHEST = 3
"""An end that is over e^3 times as far from a bound as the value is, is not given."""
_ROUNDING = 1e-9
_OF_BLOCKS = (0.75, 2.5)
"""The multiples of a value that its blocks may give. They count a cut object twice."""
_BY_ENTRY = ("value", "error", "down", "up", "doubt")


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error and its 95% interval, from `low` to `high`.

    An end that the data cannot give is NaN or infinite.
    """

    value: Array
    error: Array
    freedom: float = math.inf
    """Degrees of freedom of the error, for Student's t."""
    samples: int = 1
    """How many images or mosaics lie behind it."""
    down: Any = field(default=1.0, kw_only=True, repr=False)
    up: Any = field(default=1.0, kw_only=True, repr=False)
    """The arms of the interval, in units of `margin`."""
    doubt: Any = field(default=Doubt.NONE, kw_only=True, repr=False)

    @classmethod
    def exact(cls, value: ArrayLike) -> "Estimate":
        """A value that was computed, not sampled."""
        array = np.asarray(value, dtype=float)
        return cls(array, np.zeros_like(array))

    @staticmethod
    def stack(estimates: Iterable["Estimate"]) -> "Estimate":
        """Estimates of one shape, along a new first axis."""
        each = [own.unbounded() for own in estimates]
        entries = {key: np.array([own.entries()[key] for own in each]) for key in _BY_ENTRY}
        freedom = min(own.freedom for own in each)
        return Estimate(freedom=freedom, samples=each[0].samples, **entries)

    @staticmethod
    def sum(estimates: Iterable["Estimate"]) -> "Estimate":
        """Of independent estimates."""
        return reduce(lambda total, own: total - own * -1, estimates)

    @classmethod
    def of_spread(cls, value: Array, spread: jackknife.Spread, samples: int) -> "Estimate":
        error, freedom, lower, upper, doubt = spread
        t = jackknife.student(freedom)
        return cls(value, error, freedom, samples, down=lower / t, up=upper / t, doubt=doubt)

    def entries(self) -> dict[str, Array]:
        """The fields that have the shape of the value."""
        return {key: np.broadcast_to(getattr(self, key), np.shape(self.value)) for key in _BY_ENTRY}

    @property
    def margin(self) -> Array:
        """Half the width of Student's interval, which `low` and `high` may go beyond."""
        return self.error * jackknife.student(self.freedom)

    def _arm(self, length: Any) -> Array:
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(length), math.inf, self.margin * length)[()]

    @property
    def low(self) -> Array:
        return self.value - self._arm(self.down)

    @property
    def high(self) -> Array:
        return self.value + self._arm(self.up)

    def error_towards(self, number: float) -> float:
        """The standard error that the arm on the side of `number` implies."""
        end = self.high if number > self.value else self.low
        return float(abs(end - self.value) / jackknife.student(self.freedom))

    def reaching(self, steps: ArrayLike, doubt: Doubt = Doubt.NONE) -> Self:
        """With the lower arm longer by negative `steps`, and the upper by positive ones.

        An infinite step takes that end away, for the reason `doubt`.
        """
        with np.errstate(all="ignore"):
            longer = np.nan_to_num(np.asarray(steps) / self.margin, posinf=0, neginf=0)
        is_open = np.isinf(steps) & np.isfinite(self.error)
        longer = np.where(is_open, steps, longer)
        down, up = self.down + np.maximum(-longer, 0), self.up + np.maximum(longer, 0)
        return replace(self, down=down, up=up, doubt=np.where(is_open, doubt, self.doubt))

    def within(self, least: Any = -math.inf, most: Any = math.inf) -> "Bounded":
        """The same, with an interval that suits a quantity between these possible values."""
        own = self.entries()
        return Bounded(freedom=self.freedom, samples=self.samples, least=least, most=most, **own)

    def unbounded(self) -> "Estimate":
        """The same interval, in a form that can be shifted and scaled."""
        return self

    def __float__(self) -> float:
        return float(self.value)

    def __format__(self, spec: str) -> str:
        """A single number as "value (low to high)", with the ends that it has."""
        if np.ndim(self.value):
            return repr(self)
        value, low, high = (format(x, spec or ".4g") for x in (self.value, self.low, self.high))
        if np.isfinite(self.low):
            return f"{value} ({f'{low} to {high}' if np.isfinite(self.high) else f'over {low}'})"
        return f"{value} (under {high})" if np.isfinite(self.high) else value

    def __str__(self) -> str:
        return format(self)

    def __getitem__(self, index: Any) -> "Estimate":
        return replace(self, **{key: own[index] for key, own in self.entries().items()})

    def __mul__(self, factor: Any) -> "Estimate":
        own, flips = self.unbounded(), np.less(factor, 0)
        down, up = np.where(flips, own.up, own.down), np.where(flips, own.down, own.up)
        value, error = own.value * factor, own.error * np.abs(factor)
        return replace(own, value=value, error=error, down=down, up=up)

    def __sub__(self, other: "Estimate | ArrayLike") -> "Estimate":
        """The difference from a constant or from an independent estimate."""
        own = self.unbounded()
        if not isinstance(other, Estimate):
            return replace(own, value=own.value - np.asarray(other))
        other = other.unbounded()
        error, freedom = np.hypot(own.error, other.error), min(own.freedom, other.freedom)

        def joined(ours: Any, theirs: Any) -> Array:
            with np.errstate(all="ignore"):
                both = np.hypot(own.error * ours, other.error * theirs) / error
            return np.where(np.isnan(both), np.maximum(ours, theirs), both)

        arms = {"down": joined(own.down, other.up), "up": joined(own.up, other.down)}
        doubt = np.maximum(own.doubt, other.doubt)
        return Estimate(own.value - other.value, error, freedom, own.samples, doubt=doubt, **arms)


@dataclass(frozen=True)
class Bounded(Estimate):
    """An estimate that is skewed away from a bound, the more so the nearer it lies.

    The arm that points away is that of an interval for log |value - bound|, or for the log odds
    between two bounds. The other nears the bound exponentially once it is half way there.
    """

    least: Any = -math.inf
    most: Any = math.inf
    """Numbers, or arrays like the value."""

    @property
    def low(self) -> Array:
        return self._end(self._arm(self.down), self.least, self.most, -1)

    @property
    def high(self) -> Array:
        return self._end(self._arm(self.up), self.most, self.least, 1)

    def _end(self, arm: Array, ahead: Any, behind: Any, sign: int) -> Array:
        with np.errstate(all="ignore"):
            room = np.maximum(sign * (ahead - self.value), 0)
            past = sign * (self.value - behind)
            bent = np.where(2 * arm > room, room * (1 - np.exp(1 - 2 * arm / room) / 2), arm)
            growth = np.expm1(np.minimum(arm / past + arm / room, 2 * _FARTHEST))
            away = growth / (1 / past + (growth + 1) / room)
            away = np.where(np.isinf(room) & (arm > _FARTHEST * past), math.inf, away)
            is_skewed = (past > _ROUNDING * np.abs(self.value)) & np.isfinite(past)
            end = self.value + sign * np.where(is_skewed, np.maximum(bent, away), bent)
            end = np.where(np.isfinite(end), np.clip(end, self.least, self.most), end)
            end = np.where(np.isinf(arm), sign * math.inf, end)
        return np.where((room > 0) | np.isnan(arm + self.value), end, self.value)[()]

    def unbounded(self) -> Estimate:
        own = self.entries()
        with np.errstate(all="ignore"):
            for key, arm in (("down", self.value - self.low), ("up", self.high - self.value)):
                own[key] = np.where(self.margin > 0, arm / self.margin, own[key])
        return Estimate(freedom=self.freedom, samples=self.samples, **own)

    def __getitem__(self, index: Any) -> Estimate:
        bounds = (np.broadcast_to(b, np.shape(self.value))[index] for b in (self.least, self.most))
        return super().__getitem__(index).within(*bounds)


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
