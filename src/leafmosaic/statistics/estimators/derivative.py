"""The shape of the derivative's distribution, and how it scales (Lee's Sec. 3.2)."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import log_slope
from leafmosaic.statistics.estimators import laplace
from leafmosaic.statistics.estimators.distribution import kurtosis, log_density, std


def scale_index(batches: Batches, scale: int | None = None) -> int:
    """The place of a block side among those measured. The default is `alpha_scale`."""
    scale = batches.statistic.alpha_scale if scale is None else scale
    if scale not in batches.statistic.scales:
        raise InputError(f"measure.derivative.scales must include {scale} for the papers' figures")
    return int(batches.statistic.scales.index(scale))


def alpha_at(sums: Sums, scales: Sequence[int], scale: int) -> float:
    """Of the generalised Laplace law with the kurtosis of D. NaN if `scale` was not measured."""
    return laplace.by_kurtosis(kurtosis(sums)[scales.index(scale)]) if scale in scales else math.nan


def alpha(batches: Batches) -> Estimate:
    statistic = batches.statistic
    return batches.estimate(lambda sums: alpha_at(sums, statistic.scales, statistic.alpha_scale))


def scaling_exponent(batches: Batches, ends: Sequence[int] | None = None) -> Estimate:
    """The slope of log std(D) on log N. The power spectrum falls as 1/f^(2 + 2 slope)."""
    low, high = ends or batches.statistic.fit_range
    scales = np.array(batches.statistic.scales)
    chosen = (low <= scales) & (scales <= high)
    return batches.estimate(lambda sums: log_slope(scales[chosen], std(sums)[chosen]))


def curves(
    batches: Batches, scales: Sequence[int], limit: float, bins: int, *, renormalise: bool
) -> dict[str, dict[str, Array]]:
    """The log density of D, or of D / std(D), at those of `scales` that have differences."""
    sums, found = batches.total, {}
    for k, scale in enumerate(batches.statistic.scales):
        if scale in scales and sums["moments"][k, 2] > 0:
            unit = math.sqrt(sums["moments"][k, 2] / sums["moments"][k, 0]) if renormalise else 1
            found[f"N = {scale}"] = log_density(sums["counts"][k], limit, bins, unit)
    return found


def quantities(batches: Batches) -> dict[str, Estimate]:
    found = {"alpha": alpha(batches), "scaling_exponent": scaling_exponent(batches)}
    for name, moment in (("std", std), ("kurtosis", kurtosis)):
        estimate = batches.estimate(moment)
        found |= {f"{name}_{n}": estimate[k] for k, n in enumerate(batches.statistic.scales)}
    return found
