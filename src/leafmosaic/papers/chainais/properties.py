"""The tests of Sec. 3's properties. Each takes any ensemble, so that controls take it too."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.item import Ensemble
from leafmosaic.statistics import collapse, covariance, distribution, multifractal, spectrum

CONTROLS = (*controls.ONE_SCALE, "gaussian")
_STEADY = 2, 64
"""The lengths between which a law of scaling must keep its slope."""


def gradient_kurtosis(ensemble: Ensemble) -> Estimate:
    return ensemble["gradient"].estimate(distribution.kurtosis)[0]


def least_kurtosis(ensemble: Ensemble) -> Estimate:
    """Of the derivative of log-contrast, at the scale where it is least."""
    kurtosis = ensemble["derivative"].estimate(distribution.kurtosis)
    return kurtosis[np.argmin(kurtosis.value)]


def spectrum_against_tau2(ensemble: Ensemble) -> Estimate:
    boxes = ensemble["boxes"]
    ends = 0.5 / np.array(boxes.statistic.fit_range[::-1])
    second = multifractal.order_index(boxes.statistic, 2)
    return boxes.joined(ensemble["light_spectrum"]).estimate(
        lambda sums: (
            spectrum.exponent(sums, ends.tolist())
            + 2
            + multifractal.exponents(boxes.statistic, sums)[second]
        )
    )


def steadiness(lengths: Sequence[int], values: Array, ends: Sequence[int] = _STEADY) -> float:
    """The gentlest fall of `values` against ln length, over the steepest: 1 for a straight line."""
    chosen = [k for k, length in enumerate(lengths) if ends[0] <= length <= ends[1]]
    falls = -np.diff(values[chosen]) / np.diff(np.log(lengths)[chosen])
    return float(falls.min() / np.abs(falls).max()) if len(falls) > 1 else math.nan


def shared(ensemble: Ensemble) -> dict[str, Estimate]:
    """What the paper says of both cascades and natural images, by the middle of the claim's id."""
    boxes, pairs = ensemble["boxes"], ensemble["covariance"]
    second, third = (multifractal.order_index(boxes.statistic, q) for q in (2, 3))
    blocks = collapse.curve(ensemble["collapse"])

    def bend(sums: Sums) -> Array:
        tau = multifractal.exponents(boxes.statistic, sums)
        return tau[third] - 2 * tau[second]

    def straightness(statistic: str) -> Estimate:
        return covariance.curve(ensemble[statistic])["straightness"]

    return {
        "sec3.multifractal": boxes.estimate(bend),
        "eq3.self_similarity": multifractal.self_similarity(boxes)["straightness"][third],
        "sec3.covariance": straightness("light_covariance")[1],
        "sec3.log_covariance": straightness("covariance")[0],
        "sec3.increments": straightness("increment_covariance")[0],
        "eq10.collapse": blocks["distance"],
        "eq10.clutter": blocks["straightness"],
        "eq2.steady": boxes.estimate(
            lambda sums: steadiness(boxes.statistic.scales, multifractal.log_moments(sums)[second])
        ),
        "sec3.steady": pairs.estimate(
            lambda sums: steadiness(pairs.statistic.lags, covariance.by_direction(sums).mean(0))
        ),
    }
