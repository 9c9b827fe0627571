"""The law of coarse-grained log-contrast at several scales (Chainais 2005, Eq. 10)."""

from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen, stacked
from leafmosaic._shared.curve_fits import slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import student
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import FIELDS, ImageStatistic, gauge_of
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.distribution import EDGES, tally, unseen_moments
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import SHARE, Curve, Quantities, Quantity, scale_axis


class Collapse(ImageStatistic):
    """The "counts" and "moments" of block means at each scale, less the image's mean.

    `holes.pyramid` deals with masks.
    """

    kinds = FIELDS

    scales: Lengths

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image, gauge = self.gauged(sample, centred=True)
            image = image - np.float32(blocks.finite_mean(image))
            levels = holes.pyramid(image, self.scales)
            return stacked([tally(level.means, level.noise) for level in levels]) | gauge

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        return unseen_moments(sums, (2, 4))

    def quantities(self, batches: Batches) -> Quantities:
        meaning = "largest Kolmogorov distance between the normalised laws of two scales"
        return {"collapse_distance": Quantity(distance(batches), SHARE, meaning)}

    def curves(self, batches: Batches) -> list[Curve]:
        shape, scales = batches.estimate(_shape), scale_axis(self.scales)
        variance = shape[1] * gauge_of(batches.total)[1] ** 2
        return [
            Curve("variance", variance.within(0), scales, "variance"),
            Curve("skewness", shape[2], scales),
            Curve("kurtosis", shape[3].within(1), scales, "kurtosis"),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        ones = np.ones(len(self.scales))
        shape = {"kurtosis": 3 * ones, "skewness": 0 * ones}
        return {} if reference.of_light else shape | straight_in_log(curves, "scales", "variance")


_DRAWN = np.linspace(-6, 6, 41)
_COMPARED = np.linspace(-4, 4, 161)
"""In standard deviations."""
_MANY_GAPS = 1.0
"""Standard errors by which the largest of the gaps may exceed a single one."""


def _shape(sums: Sums) -> Array:
    """The mean, variance, skewness and kurtosis at each scale."""
    m1, m2, m3, m4 = sums["moments"].T[1:] / sums["moments"][:, 0]
    variance = m2 - m1**2
    third = m3 - 3 * m1 * m2 + 2 * m1**3
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    return np.array([m1, variance, third / variance**1.5, fourth / variance**2])


def _cumulative(sums: Sums, at: Array) -> Array:
    """The distribution function of the normalised means, as (scale, point)."""
    mean, variance = _shape(sums)[:2]
    below = np.pad(np.cumsum(sums["counts"], axis=1), [(0, 0), (1, 0)])
    return np.array(
        [
            np.interp(centre + at * spread, EDGES, counts) / counts[-1]
            for centre, spread, counts in zip(mean, np.sqrt(variance), below, strict=True)
        ]
    )


def _distance(sums: Sums) -> Array:
    return np.ptp(_cumulative(sums, _COMPARED), axis=0).max()


def distance(batches: Batches) -> Estimate:
    """Noise alone parts the laws, so the lower end is lowered by the largest gap that it makes."""

    def gaps(sums: Sums) -> Array:
        laws = _cumulative(sums, _COMPARED)
        return laws[1:] - laws[0]

    found, noise = batches.estimate(_distance), batches.estimate(gaps)
    largest = np.fmax.reduce(noise.error, axis=None, initial=0)
    excess = largest * (student(noise.freedom) + _MANY_GAPS) - (found.value - found.low)
    return found.reaching(-np.maximum(excess, 0))


def curve(batches: Batches) -> dict[str, Any]:
    """The normalised "density" (scale, point of "x"), and the moments at each of the "scales".

    "distance" is the largest Kolmogorov distance between two scales, and 0 for a full collapse.
    Against ln scale, "slope" is that of the variance and "straightness" is its R².
    """
    logs, shape = np.log(batches.statistic.scales), batches.estimate(_shape)
    with np.errstate(all="ignore"):
        density = np.diff(_cumulative(batches.total, _DRAWN)) / np.diff(_DRAWN)
    return {
        "scales": np.array(batches.statistic.scales),
        "x": (_DRAWN[1:] + _DRAWN[:-1]) / 2,
        "density": density,
        "variance": shape[1],
        "skewness": shape[2],
        "kurtosis": shape[3],
        "distance": distance(batches),
        "slope": batches.estimate(lambda sums: slope(logs, _shape(sums)[1])),
        "straightness": batches.estimate(lambda s: np.corrcoef(logs, _shape(s)[1])[0, 1] ** 2),
    }
