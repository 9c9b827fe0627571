"""Differences of horizontally adjacent block means (Lee's Eq. 23)."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen, add_up, stacked
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Range
from leafmosaic.statistics import blocks, holes, laplace
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.classes import GROUPS
from leafmosaic.statistics.distribution import kurtosis, log_density, std, tally, unseen_moments
from leafmosaic.statistics.references import GaussianField, Lists, levelled
from leafmosaic.statistics.reports import NOT_NEGATIVE, Curve, Quantities, Quantity, scale_axis


class Derivative(ImageStatistic):
    """The "counts" and "moments" of D at each scale. `holes.pyramid` deals with masks."""

    kinds = FIELDS
    sees_only_steps = True
    has_covariance_theory = True

    scales: Lengths
    alpha_scale: Count
    """Where the generalised Laplace law is fitted."""
    fit_range: Range
    """The scales that the scaling exponent is fitted over."""

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            levels = holes.pyramid(self.centred(sample, squared=True), self.scales)
            return stacked([_tally_steps(level.means, level.noise) for level in levels])

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        return unseen_moments(sums, (2, 4))

    def quantities(self, batches: Batches) -> Quantities:
        shape = "shape of the derivative's law: 2 is Gaussian, 1 is Laplace"
        scaling = "of std(D) with the block side: 0 is scale invariance"
        spread = "standard deviation of D, the difference of neighbours"
        stds = Quantity(batches.estimate(std), NOT_NEGATIVE, spread)
        kurtoses = Quantity(batches.estimate(kurtosis), (1, math.inf), "of D: 3 is Gaussian")
        return {
            "alpha": Quantity(alpha(batches), NOT_NEGATIVE, shape, headline=True),
            "scaling_exponent": Quantity(scaling_exponent(batches), meaning=scaling, headline=True),
            **stds.series("std_", self.scales, headline=self.scales[0]),
            **kurtoses.series("kurtosis_", self.scales, headline=self.scales[0]),
        }

    def curves(self, batches: Batches) -> list[Curve]:
        scales, stds = scale_axis(self.scales), batches.estimate(std).within(0)
        return [
            Curve("std", stds, scales, "standard deviation", logarithmic=True),
            Curve("kurtosis", batches.estimate(kurtosis).within(1), scales, "kurtosis"),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        if reference.of_light:
            return {}
        ones = np.ones(len(self.scales))
        known = {"alpha": 2, "scaling_exponent": 0} | {f"kurtosis_{n}": 3 for n in self.scales}
        return known | {"kurtosis": 3 * ones, "std": levelled(curves["std"], ones)}


class GroupDerivative(ImageStatistic):
    """The same with a leading axis for GROUPS. Both blocks lie wholly in the group."""

    kinds = frozenset({"scenes"})
    needs_labels = True

    scales: Lengths

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            steps = [np.diff(level) for level in blocks.pyramid(self.pixels(sample), self.scales)]
        owners = [_common_group(sample["groups"], side) for side in self.scales]

        def of_group(k: int) -> Sums:
            return stacked([tally(d[owner == k]) for d, owner in zip(steps, owners, strict=True)])

        return stacked([of_group(k + 1) for k in range(len(GROUPS))])

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        return unseen_moments(sums, (2, 4))


def _tally_steps(means: Array, noise: Array | None) -> Sums:
    rows = np.atleast_2d(means)
    both = None if noise is None else np.atleast_2d(noise[..., 1:] + noise[..., :-1])
    return add_up(
        tally(np.diff(rows[strip]), None if both is None else both[strip])
        for strip in blocks.strips(rows)
    )


def _common_group(groups: Array, side: int) -> Array:
    """The group of each pair of adjacent blocks, or 0 if they hold more than one."""
    low, high = (blocks.combine(extreme, groups, side) for extreme in (np.minimum, np.maximum))
    pure = np.where(low == high, low, 0)
    return np.where(pure[:, 1:] == pure[:, :-1], pure[:, 1:], 0)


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
    found = batches.estimate(lambda sums: alpha_at(sums, statistic.scales, statistic.alpha_scale))
    return found.within(0)


def scaling_exponent(batches: Batches, ends: Sequence[int] | None = None) -> Estimate:
    """The slope of log std(D) on log N. The power spectrum falls as 1/f^(2 + 2 slope)."""
    low, high = ends or batches.statistic.fit_range
    scales = np.array(batches.statistic.scales)
    chosen = (low <= scales) & (scales <= high)
    return batches.estimate(lambda sums: log_slope(scales[chosen], std(sums)[chosen]))


def log_densities(
    batches: Batches, scales: Sequence[int], limit: float, bins: int, *, renormalise: bool
) -> dict[str, dict[str, Array]]:
    """The log density of D, or of D / std(D), at those of `scales` that have differences."""
    sums, found = batches.total, {}
    for k, scale in enumerate(batches.statistic.scales):
        if scale in scales and sums["moments"][k, 2] > 0:
            unit = math.sqrt(sums["moments"][k, 2] / sums["moments"][k, 0]) if renormalise else 1
            found[f"N = {scale}"] = log_density(sums["counts"][k], limit, bins, unit)
    return found
