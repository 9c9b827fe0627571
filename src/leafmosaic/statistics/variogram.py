"""The mean squared difference of two pixels in a row (Lee's Eq. 26)."""

import math
from collections.abc import Sequence

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import log_slope, midpoints
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Range
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import Curve, Quantities, Quantity, mean_square_curve

_SURE = 0.96
"""The confidence with which each rise must be above 0."""
_ROWS = 32
"""Rows that are summed in single precision, and stay in cache for all lags."""


class Variogram(ImageStatistic):
    """Sums "squares" and "pairs" at each lag. Pairs with a masked pixel are left out."""

    kinds = FIELDS
    sees_only_steps = True
    has_covariance_theory = True

    lags: Lengths
    fit_range: Range
    """The lags that the slope of dV/dx is fitted over."""

    def measure(self, sample: Sample) -> Sums:
        image = np.require(blocks.plane(self.centred(sample, squared=True)), requirements="W")
        squares, pairs = np.zeros(len(self.lags)), np.zeros(len(self.lags), np.int64)
        columns = np.empty(image.shape[1], np.float32)
        _sum_squares(image, np.array(self.lags), columns, squares, pairs)
        return {"squares": squares, "pairs": pairs}

    def quantities(self, batches: Batches) -> Quantities:
        meaning = "of dV/dx with the lag: -1 is scale invariance"
        needs = "a V(x) that rises at every lag of fit_range"
        return {"dv_slope": Quantity(slope(batches), meaning=meaning, headline=True, needs=needs)}

    def curves(self, batches: Batches) -> list[Curve]:
        return [mean_square_curve(batches.estimate(values), self.lags)]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        known = {"dv_slope": -1} | straight_in_log(curves, "lags", "mean_square")
        return {} if reference.of_light else known


@kernel
def _sum_squares(image: Array, lags: Array, columns: Array, squares: Array, pairs: Array) -> None:
    """Each column has a sum of its own, so that the inner loop is vectorised without fast-math."""
    for top in range(0, len(image), _ROWS):
        for k in range(len(lags)):
            width, count, total = max(len(columns) - lags[k], 0), 0, 0.0
            for j in range(width):
                columns[j] = 0
            for i in range(top, min(top + _ROWS, len(image))):
                left, right = image[i], image[i, lags[k] :]
                for j in range(width):
                    square = (right[j] - left[j]) * (right[j] - left[j])
                    valid = square < np.float32(np.inf)
                    columns[j] += square if valid else np.float32(0)
                    count += valid
            for j in range(width):
                total += columns[j]
            squares[k] += total
            pairs[k] += count


_ETAS = (-1 + 1e-2, 2.0)


def values(sums: Sums) -> Array:
    return sums["squares"] / sums["pairs"]


def gradient(sums: Sums, lags: Sequence[int] | Array) -> Array:
    """dV/dx at the `midpoints`."""
    return np.diff(values(sums)) / np.diff(lags)


def slope(batches: Batches) -> Estimate:
    """Of log dV/dx on log x, which is -(1 + eta). NaN unless V rises at every step.

    If one rise may be 0, its logarithm and the slope have no lower end.
    """
    lags = np.array(batches.statistic.lags)
    low, high = batches.statistic.fit_range
    chosen = (lags[:-1] >= low) & (lags[1:] <= high)
    x = midpoints(lags)[chosen]
    found = batches.estimate(lambda sums: log_slope(x, gradient(sums, lags)[chosen]))
    rises = batches.estimate(lambda sums: gradient(sums, lags)[chosen])
    least = scipy.special.stdtrit(rises.freedom, _SURE) * rises.error
    may_be_flat = (rises.value < least).any() and np.isfinite(found.value)
    return found.reaching(-math.inf, Doubt.LOST_IN_NOISE) if may_be_flat else found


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
