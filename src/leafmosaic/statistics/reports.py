"""What a statistic reports: quantities and curves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.estimate import Estimate

ANY, NOT_NEGATIVE, SHARE = (-math.inf, math.inf), (0, math.inf), (0, 1)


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
        """The estimate, with an interval that keeps to the possible values."""
        return self.estimate if self.possible == ANY else self.estimate.within(*self.possible)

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
