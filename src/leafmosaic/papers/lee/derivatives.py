"""The tests that Figs. 5 to 7 put to the derivative's shape and scaling."""

from collections.abc import Callable, Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches, picked
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import log_slope
from leafmosaic.statistics import derivative, distribution, laplace
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.theory import blur


def _of_shape(batches: Batches, scale: int, test: Callable[[Sums, float], float]) -> Estimate:
    """A test of the sums at one scale, which is also given their standard deviation."""
    own = picked(batches, scale_index(batches, scale))
    return own.estimate(lambda sums: test(sums, float(distribution.std(sums))))


def cusp(batches: Batches, scale: int, step: float) -> Estimate:
    """1/2 at a round peak, 1 at a corner and more at a sharper one. `step` is in std(D)."""
    return _of_shape(
        batches, scale, lambda s, std: np.divide(*distribution.falls(s["counts"], 0, step * std))
    )


def shoulder(batches: Batches, scale: int, step: float = 1) -> Estimate:
    """The bend of the log-histogram from 1 to 1 + 3 `step` std(D). A shoulder's is negative."""
    return _of_shape(
        batches,
        scale,
        lambda s, std: np.subtract(*distribution.falls(s["counts"], std, step * std)),
    )


def alpha(batches: Batches, scale: int) -> Estimate:
    return _of_shape(
        batches, scale, lambda s, _: laplace.by_kurtosis(distribution.kurtosis(s).item())
    )


def misfit(batches: Batches, scale: int, edges: Array) -> Estimate:
    """What the generalised Laplace law misplaces, with alpha kept at 1 or under for a cusp."""

    def misplaced(sums: Sums, std: float) -> float:
        fitted = np.minimum(laplace.by_kurtosis(distribution.kurtosis(sums).item()), 1)
        return laplace.misplaced(sums["counts"], edges * std, fitted, std)

    return _of_shape(batches, scale, misplaced)


def shape_change(batches: Batches, first: int, last: int) -> Estimate:
    scales = batches.statistic.scales
    return batches.estimate(
        lambda s: derivative.alpha_at(s, scales, last) - derivative.alpha_at(s, scales, first)
    )


def blur_width(sums: Sums, scales: Sequence[int]) -> float:
    """The blur that explains the rise of std(D) from N = 1 to 2. NaN without those scales."""
    if tuple(scales[:2]) != (1, 2):
        return np.nan
    finest, second = distribution.std(sums)[:2]
    return blur.width_for(second / finest)


def unblurred_exponent(batches: Batches, ends: Sequence[int]) -> Estimate:
    """The scaling exponent less that of a scale-invariant field under `blur_width`."""
    scales = np.array(batches.statistic.scales)
    chosen = (ends[0] <= scales) & (scales <= ends[1])

    def rest(sums: Sums) -> Array:
        blurred = blur.derivative_std(scales, blur_width(sums, batches.statistic.scales))
        return log_slope(scales[chosen], (distribution.std(sums) / blurred)[chosen])

    return batches.estimate(rest)
