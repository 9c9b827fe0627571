"""What the fits return: models, and the intervals or bounds of their keys."""

import json
import math
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io.intake import Tally

TAU2 = (-1.5, -1e-6)
"""The range of a fitted tau2."""
_FINEST = {"r_min": 1.5, "inner": 2.0, "length": 0.5}
"""The size below which each of these keys is not resolved, in pixels or widths of the blur."""
_LARGEST = {"r_max": 0.5, "outer": 1.0, "length": 0.25}
"""The share of the images' side above which each of these keys is not resolved."""
_WIDEST = 5.0
"""An interval that reaches further than this in the logarithm says nothing."""


@dataclass(frozen=True)
class Interval(Estimate):
    """An estimate whose interval is not symmetric. It may start at 0 or reach infinity."""

    below: Any = math.nan
    above: Any = math.nan
    """The ends, as multiples of the value."""

    @classmethod
    def of(cls, value: float, logarithm: Estimate) -> "Interval":
        """Symmetric in the logarithm of the value's size."""
        factor = np.exp(np.minimum(logarithm.margin, _WIDEST))
        error = np.abs(value) * logarithm.error
        freedom, samples = logarithm.freedom, logarithm.samples
        return cls(np.asarray(value), error, freedom, samples, below=1 / factor, above=factor)

    @property
    def low(self) -> Array:
        return np.minimum(self.value * self.below, self.value * self.above)

    @property
    def high(self) -> Array:
        return np.maximum(self.value * self.below, self.value * self.above)

    def spanning(self, other: "Interval") -> "Interval":
        """The same positive value, with an interval that also holds the other's."""
        low, high = np.fmin(self.low, other.low), np.fmax(self.high, other.high)
        return replace(self, below=low / self.value, above=high / self.value)

    @property
    def bound(self) -> str | None:
        """The words "at most" or "at least", if the data fix only that end."""
        return "at most" if self.below == 0 else "at least" if self.above == math.inf else None

    def __format__(self, spec: str) -> str:
        if not self.bound:
            return super().__format__(spec)
        return f"{self.bound} {self.high if self.below == 0 else self.low:{spec or '.4g'}}"

    def __sub__(self, other: Any) -> Estimate:
        return Estimate(self.value, self.error, self.freedom, self.samples) - other


@dataclass(frozen=True)
class Resolution:
    """The sizes that a texture can show."""

    pixel: float
    side: float
    rare: float
    """Shapes above this size would be so few that they might be absent by chance."""
    reach: float = math.inf
    """The variogram's longest lag. It cannot rule out a diameter beyond that."""


def interval(
    key: str, value: float, logarithm: Estimate, at_bound: bool, seen: Resolution
) -> Interval:
    """A key's interval, from that of its logarithm. `at_bound` is of the search."""
    found, margin = Interval.of(value, logarithm), float(logarithm.margin)
    if key in _FINEST and value < (finest := _FINEST[key] * seen.pixel):
        return replace(found, below=0.0, above=np.fmax(finest / value, 1 + min(margin, 2)))
    if key in _LARGEST:  # the variogram is linear in 1 / size, so the interval is symmetric in that
        largest = _LARGEST[key] * seen.side
        found = replace(found, below=1 / (1 + margin), above=1 / max(1 - margin, 1e-9))
        if np.fmax(value, found.high) > min(largest, seen.rare) or (at_bound and key == "length"):
            least = min(largest, seen.reach if key == "r_max" else math.inf) / 2
            return replace(found, below=np.fmin(found.below, least / value), above=math.inf)
    elif margin > _WIDEST or (value in TAU2 if key == "tau2" else at_bound):
        return Interval.of(value, replace(logarithm, error=np.array(math.nan)))
    if key == "coverage":  # symmetric in the odds
        odds = (
            value / (1 - value) * np.exp(np.array([-1, 1]) * min(margin / (1 - value), 4 * _WIDEST))
        )
        below, above = odds / (1 + odds) / value
        return replace(found, below=below, above=above)
    if key == "tau2":
        return replace(found, above=np.minimum(found.above, -2 / value))
    return found


@dataclass(frozen=True)
class ModelFit:
    """One model, fitted to a texture."""

    model: str
    parameters: dict[str, Any]
    """Keys for `sample` and `leafmosaic generate`."""
    estimates: dict[str, Interval]
    """The keys of its geometry, with intervals or bounds that hold if the model is right."""
    error: float
    """Root-mean-square discrepancy from the texture, in standard errors: about 1 if it fits."""
    variogram: Array = field(repr=False)
    p_value: float
    """The share of its own simulated sets that lie as far from it. NaN if it was not tested."""
    fits: bool | None
    """None if it was too far down the ranking to be tested."""
    blur: float
    noise: float
    """The standard deviations of the camera's Gaussian blur, and of the noise."""
    draw: Callable[[Size, np.random.Generator], Array] = field(repr=False)
    """Gives a sample in the texture's units, with that blur and noise."""

    def command(self, *arguments: str) -> str:
        """The shell command that generates this model, with `arguments` at its end."""
        return generate_command(self.model, self.parameters, *arguments)


@dataclass(frozen=True)
class TextureFit:
    """Every model, fitted to a texture."""

    ranking: list[ModelFit]
    """Those that fit come first, and then the least error."""
    objection: str | None
    """Why none of them fits, or None if the best does."""
    largest_error: float
    """About the error at which the best model would cease to fit."""
    rivals: list[str]
    """The other models that fit nearly as well as the best."""
    read: Tally
    """The counts of images used, masked pixels and skipped files, and the encodings applied."""
    example: Array = field(repr=False)
    """The first image, or a piece of it."""
    lags: Array = field(repr=False)
    variogram: Estimate = field(repr=False)
    """Half the mean squared difference at `lags`, over all directions."""
    notes: list[str] = field(default_factory=list)
    """What was guessed, dropped or transformed, and what the images cannot tell."""

    @property
    def best(self) -> ModelFit:
        return self.ranking[0]

    @property
    def fits(self) -> bool:
        return self.objection is None


@dataclass(frozen=True)
class NestedFit:
    """Nested leaves, fitted to photographs."""

    parameters: dict[str, Any]
    """Keys for `sample` and `leafmosaic generate`. In colour, add `colours`."""
    colour: bool
    score: float
    """Root-mean-square difference of the statistics, in standard errors of the photographs."""
    at_limits: list[str]
    """The keys that the range of the search held back."""
    names: list[str] = field(repr=False)
    photographs: Estimate = field(repr=False)
    """The statistics called `names`."""
    model: Array = field(repr=False)
    """The same for new images of the fitted model."""
    read: Tally = field(repr=False)

    @property
    def gaps(self) -> Array:
        """The model less the photographs, in standard errors."""
        with np.errstate(all="ignore"):
            return (self.model - self.photographs.value) / self.photographs.error


def as_typed(value: Any) -> str:
    """A key's value as it is typed in a command."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False).strip('"')


def generate_command(model: str, keys: dict[str, Any], *arguments: str) -> str:
    overrides = (f"model.{key}={as_typed(value)}" for key, value in keys.items())
    return shlex.join(["leafmosaic", "generate", f"model={model}", *overrides, *arguments])
