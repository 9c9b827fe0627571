"""What a statistic reports: quantities and curves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import CONFIDENCE, Doubt, student

ANY, NOT_NEGATIVE, SHARE = (-math.inf, math.inf), (0, math.inf), (0, 1)
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Quantity:
    """A number that a statistic reports, or an array of them."""

    estimate: Estimate
    possible: tuple[float, float] = ANY
    """The least and the greatest value that it can have."""
    meaning: str = ""
    headline: bool = False
    """Whether it is in the short table that `measure` prints for images."""
    needs: str = ""
    """What the data must have for it to be defined."""
    place: float | None = None
    """Its lag, scale or the like, if it is one of a series."""

    @property
    def bounded(self) -> Estimate:
        """The estimate, with an interval that suits the possible values."""
        found = self.estimate
        is_sampled = math.isfinite(found.freedom) and not np.ndim(found.value)
        if is_sampled and found.error <= _ROUNDING * abs(found.value):
            return _without_variation(found, *self.possible)
        return found if self.possible == ANY else found.within(*self.possible)

    def series(
        self, stem: str, places: Iterable[float], headline: float | None = None
    ) -> dict[str, "Quantity"]:
        """An array's entries, each named `stem` and then its place. One may be a `headline`."""
        return {
            f"{stem}{x:g}": replace(
                self, estimate=self.estimate[k], place=x, headline=x == headline
            )
            for k, x in enumerate(places)
        }

    def entries(self, name: str) -> dict[str, "Quantity"]:
        """Single numbers: this one under `name`, or an array's as NAME_0, NAME_1 and so on."""
        if not (shape := np.shape(self.estimate.value)):
            return {name: self}
        return {
            "_".join([name, *map(str, index)]): replace(self, estimate=self.estimate[index])
            for index in np.ndindex(shape)
        }


def _without_variation(found: Estimate, least: float, most: float) -> Estimate:
    """All batches agree, and yet a share of others may not: about 3 in n, by the binomial law."""
    others = 1 - (1 - CONFIDENCE) ** (1 / (found.freedom + 1))
    arms = others * np.array([found.value - least, most - found.value]).clip(0)
    margin = arms[np.isfinite(arms)].max(initial=0)
    down, up = arms / (margin or 1)
    error = margin / student(found.freedom)
    return replace(found, error=error, down=down, up=up, doubt=Doubt.NO_VARIATION)


class Axis(NamedTuple):
    """Where a curve's values lie. For a histogram these are the edges of its bins."""

    name: str
    values: Any
    label: str = ""
    logarithmic: bool = False


@dataclass(frozen=True)
class Curve:
    """Values that are listed under `name`, and drawn too if they have an `x` and a `label`."""

    name: str
    y: Any
    """An `Estimate` or an array. A square one is drawn with `x` along both sides."""
    x: Axis | None = None
    label: str = ""
    logarithmic: bool = False


Quantities = dict[str, Quantity]


def lag_axis(lags: Any) -> Axis:
    return Axis("lags", np.array(lags), "lag (pixels)", logarithmic=True)


def scale_axis(scales: Any) -> Axis:
    return Axis("scales", np.array(scales), "block side (pixels)", logarithmic=True)


def mean_square_curve(squares: Estimate, lags: Any) -> Curve:
    return Curve("mean_square", squares.within(0), lag_axis(lags), "mean squared difference")
