"""The shape of the derivative's distribution, and how it scales (Lee's Sec. 3.2)."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic.arrays import Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit import laplace
from leafmosaic.fit.batches import Batches
from leafmosaic.fit.distribution import kurtosis, std
from leafmosaic.fit.lines import log_slope


def alpha(batches: Batches) -> Estimate:
    """Of the generalised Laplace law with the kurtosis of D. NaN if its scale was not measured."""
    scales, scale = batches.statistic.scales, batches.statistic.alpha_scale

    def fitted(sums: Sums) -> float:
        if scale not in scales:
            return math.nan
        return laplace.by_kurtosis(kurtosis(sums)[scales.index(scale)])

    return batches.estimate(fitted)


def scaling_exponent(batches: Batches, ends: Sequence[int] | None = None) -> Estimate:
    """The slope of log std(D) on log N. The power spectrum falls as 1/f^(2 + 2 slope)."""
    low, high = ends or batches.statistic.fit_range
    scales = np.array(batches.statistic.scales)
    chosen = (low <= scales) & (scales <= high)
    return batches.estimate(lambda sums: log_slope(scales[chosen], std(sums)[chosen]))


def quantities(batches: Batches) -> dict[str, Estimate]:
    found = {"alpha": alpha(batches), "scaling_exponent": scaling_exponent(batches)}
    for name, moment in (("std", std), ("kurtosis", kurtosis)):
        estimate = batches.estimate(moment)
        found |= {f"{name}_{n}": estimate[k] for k, n in enumerate(batches.statistic.scales)}
    return found
