"""Least-squares fits of straight lines and power laws."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array


def slope(x: ArrayLike, y: ArrayLike) -> Array:
    """The least-squares slope along the last axis of `y`. NaN if a point is, or with under two."""
    centred = np.asarray(x, dtype=float)
    centred = centred - centred.sum() / max(centred.size, 1)
    with np.errstate(all="ignore"):
        return np.asarray(y, dtype=float) @ centred / (centred @ centred)


def log_slope(x: ArrayLike, y: ArrayLike) -> Array:
    """The exponent of a power law."""
    with np.errstate(all="ignore"):
        return slope(np.log(x), np.log(y))


def midpoints(lags: Sequence[int] | Array) -> Array:
    """Logarithmic means of successive lags: there a chord of log x has the slope of its tangent."""
    return np.diff(lags) / np.diff(np.log(lags))


_TRIALS = np.linspace(-4, 8, 121)


class OffsetPowerLaw(NamedTuple):
    offset: float
    amplitude: float
    eta: float

    def __call__(self, x: ArrayLike) -> Array:
        return self.offset + self.amplitude * np.asarray(x, dtype=float) ** -self.eta


def offset_power_law(x: ArrayLike, y: ArrayLike, ends: Sequence[float]) -> OffsetPowerLaw:
    """The fit between `ends`, where each rising x is weighted by the stretch that it stands for.

    So uneven points give nearly the fit to the whole curve. It is NaN with under three finite
    points, or where no exponent from -4 to 8 is best.
    """
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    used = (x >= ends[0]) & (x <= ends[1]) & np.isfinite(y)
    x, y, undefined = x[used], y[used], OffsetPowerLaw(math.nan, math.nan, math.nan)
    if len(x) < 3 or not np.ptp(y):
        return undefined
    weights = np.convolve(np.diff(x), [1, 1]) / (2 * np.ptp(x))
    centred = y - y @ weights

    def solve(eta: ArrayLike) -> tuple[Array, Array]:
        """The gain and the squared error. Box and Cox's form passes smoothly through eta = 0."""
        basis = scipy.special.boxcox(x / x[0], -np.asarray(eta)[..., None])
        basis -= (basis @ weights)[..., None]
        gain = basis @ (weights * centred) / (basis**2 @ weights)
        return gain, (centred - gain[..., None] * basis) ** 2 @ weights

    best = int(solve(_TRIALS)[1].argmin())
    if best in (0, len(_TRIALS) - 1):
        return undefined
    eta = scipy.optimize.minimize_scalar(
        lambda eta: solve(eta)[1], bounds=_TRIALS[[best - 1, best + 1]], options={"xatol": 1e-9}
    ).x
    amplitude = float(-solve(eta)[0] / eta * x[0] ** eta)
    return OffsetPowerLaw(float((y - amplitude * x**-eta) @ weights), amplitude, float(eta))
