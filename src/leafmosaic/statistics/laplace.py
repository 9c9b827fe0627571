"""The generalised Laplace law, with density proportional to exp(-|x/s|^alpha) (Lee's Eq. 24).

The paper names no estimator. Ours is `by_kurtosis`; the others show how much that matters.
"""

import math

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.statistics.distribution import EDGES, rebinned

_ALPHAS = (0.05, 50.0)


def kurtosis(alpha: float) -> float:
    return math.exp(math.lgamma(5 / alpha) + math.lgamma(1 / alpha) - 2 * math.lgamma(3 / alpha))


def scale(alpha: float, std: float) -> float:
    """s, from the standard deviation."""
    return std * math.exp((math.lgamma(1 / alpha) - math.lgamma(3 / alpha)) / 2)


def log_density(x: Array, alpha: float, s: float) -> Array:
    return np.log(alpha / (2 * s)) - math.lgamma(1 / alpha) - np.abs(x / s) ** alpha


def shares(edges: Array, alpha: float, std: float) -> Array:
    """The law's probability in the lower tail, between each two edges, and in the upper tail."""
    beyond = scipy.special.gammaincc(1 / alpha, np.abs(edges / scale(alpha, std)) ** alpha) / 2
    return np.diff(np.where(edges < 0, beyond, 1 - beyond), prepend=0, append=1)


def misplaced(counts: Array, edges: Array, alpha: float, std: float) -> float:
    """The share of the counts that would have to change bins to follow the law's `shares`."""
    found = rebinned(counts, np.array([-np.inf, *edges, np.inf])) / counts.sum()
    return float(np.abs(found - shares(edges, alpha, std)).sum() / 2)


def by_kurtosis(measured: float) -> float:
    """The alpha with this kurtosis. NaN if there is none, as below 1.8."""
    if not kurtosis(_ALPHAS[1]) < measured < kurtosis(_ALPHAS[0]):
        return math.nan
    return scipy.optimize.brentq(lambda alpha: math.log(kurtosis(alpha) / measured), *_ALPHAS)


def by_likelihood(counts: Array) -> tuple[float, float]:
    """Maximum-likelihood alpha and s, from counts between EDGES.

    Exact zeros make the likelihood grow without bound as alpha falls, so this is the largest local
    maximum, or NaN if there is none.
    """
    sizes, shares = np.abs(EDGES[1:] + EDGES[:-1]) / 2, counts / counts.sum()

    def best_scale(alpha: float) -> float:
        return (alpha * shares @ sizes**alpha) ** (1 / alpha)

    def cost(alpha: float) -> float:
        return np.log(best_scale(alpha) / alpha) + math.lgamma(1 / alpha) + 1 / alpha

    grid = np.geomspace(_ALPHAS[0], 8, 32)
    costs = np.array([cost(alpha) for alpha in grid])
    dips = 1 + np.flatnonzero((costs[1:-1] < costs[:-2]) & (costs[1:-1] < costs[2:]))
    if not dips.size:
        return math.nan, math.nan
    bounds = grid[dips[-1] - 1], grid[dips[-1] + 1]
    alpha = scipy.optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-8}).x
    return alpha, best_scale(alpha)


def by_least_squares(x: Array, y: Array) -> tuple[float, float]:
    """alpha and s of the curve nearest to the log density y, as one would fit it by eye."""
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    if len(x) < 3:
        return math.nan, math.nan
    start = [0, np.log(np.abs(x).mean() / 4)]
    found = scipy.optimize.least_squares(lambda p: log_density(x, *np.exp(p)) - y, start)
    return math.exp(found.x[0]), math.exp(found.x[1])
