"""The models whose theory `measure` sets beside a user's data, one for each kind of data."""

from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array

Lists = dict[str, Any]
"""The values of curves and of their axes, by name."""


class GaussianField(NamedTuple):
    """A field with power f^-dimensions, whose exponential is a log-normal cascade.

    Its contrast is free, and so is fitted: to tau(2), or to the height of each curve.
    """

    dimensions: int
    tau2: float
    """Of the data. NaN if it was not measured."""
    of_light: bool
    """Whether the statistic at hand takes the cascade, and not the field."""


class LineMosaic(NamedTuple):
    """A Poisson line mosaic, whose W(d) falls exponentially."""

    step: float
    """W(1). NaN if the maps do not give it."""
    shares: Array
    """Of the classes."""
    are_cells: bool
    """Whether a label is one cell, and not a class that many cells have."""


class PoissonPoints(NamedTuple):
    intensity: float
    points: float
    """In a pattern."""


def levelled(values: Array, shape: Array) -> Array:
    """`shape` times the factor that brings it nearest to the values, on a logarithmic axis."""
    logs = np.log(values / shape)
    logs = logs[np.isfinite(logs)]
    return shape * np.exp(logs.sum() / np.float64(logs.size))


def straight_in_log(curves: dict[str, Array], x: str, y: str) -> dict[str, Array]:
    """The curve `y` as a straight line in the logarithm of `x`, if three points fix one."""
    logs, values = np.log(curves[x]), curves[y]
    held = np.isfinite(values)
    return {y: np.polyval(np.polyfit(logs[held], values[held], 1), logs)} if held.sum() > 2 else {}
