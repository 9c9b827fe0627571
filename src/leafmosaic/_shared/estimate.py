"""Estimates with 95% intervals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared import jackknife
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jackknife import Doubt

_FARTHEST = 3
"""An end that is over e^3 times as far from a bound as the value is, is not given."""
_ROUNDING = 1e-9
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

    def without_interval(self, doubt: Doubt) -> Self:
        return replace(self, down=math.nan, up=math.nan, doubt=doubt)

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
