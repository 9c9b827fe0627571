"""Covariances against distance: a power law for light, and a logarithm for its logarithm."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import slope
from leafmosaic.statistics.covariance import Covariance


def by_direction(sums: Sums) -> Array:
    """The covariance, as (direction, lag)."""
    return sums["products"] / sums["pairs"] - (sums["total"] / sums["pixels"]) ** 2


def anisotropy(sums: Sums) -> Array:
    """At the first lag, the covariance in the first direction less that in the last."""
    first = by_direction(sums)[:, 0]
    return first[0] - first[-1]


def fitted(statistic: Covariance) -> Array:
    """Which lags the law is fitted over."""
    lags = np.array(statistic.lags)
    return (lags >= statistic.fit_range[0]) & (lags <= statistic.fit_range[1])


def _moments(sums: Sums) -> Array:
    """The covariance and the mean product at each lag, over all directions."""
    product = sums["products"].sum(axis=0) / sums["pairs"].sum(axis=0)
    return np.array([product - (sums["total"] / sums["pixels"]) ** 2, product])


def log_slope(statistic: Covariance, sums: Sums) -> Array:
    """Of the covariance against ln lag."""
    chosen = fitted(statistic)
    return slope(np.log(statistic.lags)[chosen], _moments(sums)[0, chosen])


def curve(batches: Batches) -> dict[str, Any]:
    """The "covariance" and the mean "product" at each of the "lags", over all directions.

    Against ln lag, "slope" is that of the covariance, "exponent" that of ln product, and
    "centred_exponent" that of ln covariance. "straightness" is R² of these three fits.
    """
    chosen = fitted(batches.statistic)
    logs = np.log(batches.statistic.lags)[chosen]

    def lines(sums: Sums) -> Array:
        if len(logs) < 3:
            return np.full((2, 3), math.nan)
        covariance, product = _moments(sums)[:, chosen]
        curves = np.array([covariance, np.log(product), np.log(covariance)])
        return np.array([slope(logs, curves), np.corrcoef(logs, curves)[0, 1:] ** 2])

    values, fits = batches.estimate(_moments), batches.estimate(lines)
    return {
        "lags": np.array(batches.statistic.lags),
        "covariance": values[0],
        "product": values[1],
        "slope": fits[0, 0],
        "exponent": fits[0, 1],
        "centred_exponent": fits[0, 2],
        "straightness": fits[1],
    }


def quantities(batches: Batches) -> dict[str, Estimate]:
    return {"covariance_slope": curve(batches)["slope"]}
