"""The difference function V(x), its derivative, and Lee's Eqs. 28 and 29."""

import math
from collections.abc import Sequence

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import log_slope, midpoints

_ETAS = (-1 + 1e-2, 2.0)


def values(sums: Sums) -> Array:
    return sums["squares"] / sums["pairs"]


def gradient(sums: Sums, lags: Sequence[int] | Array) -> Array:
    """dV/dx at the `midpoints`."""
    return np.diff(values(sums)) / np.diff(lags)


def slope(batches: Batches, ends: Sequence[int] | None = None) -> Estimate:
    """Of log dV/dx on log x, which is -(1 + eta). NaN unless V rises at every step."""
    lags = np.array(batches.statistic.lags)
    low, high = ends or batches.statistic.fit_range
    chosen = (lags[:-1] >= low) & (lags[1:] <= high)
    x = midpoints(lags)[chosen]
    return batches.estimate(lambda sums: log_slope(x, gradient(sums, lags)[chosen]))


def law(x: Array, parameters: Array) -> Array:
    """Eq. 28, with the parameters a1, a2, a3 and eta."""
    a1, a2, a3, eta = parameters
    return a1 + a2 * x**-eta + a3 * x


def fit_law(x: Array, v: Array, *, linear: bool) -> Array:
    """The least-squares parameters of Eq. 28, or without `linear` of Eq. 29, where a3 = 0."""
    if len(x) < 4 + linear or not np.isfinite(v).all():
        return np.full(4, math.nan)

    def solve(eta: float) -> tuple[Array, float]:
        """The Box-Cox form of the power stays independent of the constant as eta passes 0."""
        basis = np.column_stack([np.ones(len(x)), scipy.special.boxcox(x, -eta), x * linear])
        weights = np.linalg.lstsq(basis, v, rcond=None)[0]
        return weights, np.square(basis @ weights - v).sum()

    options = {"xatol": 1e-8}
    eta = scipy.optimize.minimize_scalar(lambda e: solve(e)[1], bounds=_ETAS, options=options).x
    constant, power, a3 = solve(eta)[0]
    return np.array([constant + power / eta, -power / eta, a3 * linear, eta])


def law_parameters(batches: Batches, ends: Sequence[int], *, linear: bool) -> Estimate:
    """`fit_law` over the lags between `ends` that fit into the images."""
    lags = np.array(batches.statistic.lags)
    chosen = (ends[0] <= lags) & (lags <= ends[1]) & (batches.total["pairs"] > 0)
    return batches.estimate(lambda sums: fit_law(lags[chosen], values(sums)[chosen], linear=linear))


def quantities(batches: Batches) -> dict[str, Estimate]:
    return {"dv_slope": slope(batches)}
