"""The tests of Sec. 3's properties. Each takes any ensemble, so that controls take it too."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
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


def tau(boxes: Batches, sums: Sums, order: int) -> Array:
    index = multifractal.order_index(boxes.statistic, order)
    return multifractal.exponents(boxes.statistic, sums)[index]


def mean_covariance(sums: Sums) -> Array:
    return covariance.by_direction(sums).mean(axis=0)


def spectrum_against_tau2(ensemble: Ensemble) -> Estimate:
    boxes = ensemble["boxes"]
    ends = (0.5 / np.array(boxes.statistic.fit_range[::-1])).tolist()
    both = boxes.joined(ensemble["light_spectrum"])
    return both.estimate(lambda sums: spectrum.exponent(sums, ends) + 2 + tau(boxes, sums, 2))


def steadiness(lengths: Sequence[int], values: Array, ends: Sequence[int] = _STEADY) -> float:
    """The gentlest fall of `values` against ln length, over the steepest: 1 for a straight line."""
    chosen = [k for k, length in enumerate(lengths) if ends[0] <= length <= ends[1]]
    falls = -np.diff(values[chosen]) / np.diff(np.log(lengths)[chosen])
    return float(falls.min() / np.abs(falls).max()) if len(falls) > 1 else math.nan


def box_steadiness(boxes: Batches, ends: Sequence[int] = _STEADY) -> Estimate:
    """Of the second moment of box averages."""
    sides, second = boxes.statistic.scales, multifractal.order_index(boxes.statistic, 2)
    return boxes.estimate(lambda s: steadiness(sides, multifractal.log_moments(s)[second], ends))


def lag_steadiness(
    pairs: Batches, ends: Sequence[int] = _STEADY, curve: Callable[[Sums], Array] = mean_covariance
) -> Estimate:
    return pairs.estimate(lambda sums: steadiness(pairs.statistic.lags, curve(sums), ends))


def shared(ensemble: Ensemble) -> dict[str, Estimate]:
    """What the paper says of both cascades and natural images, by the middle of the claim's id."""
    boxes, blocks = ensemble["boxes"], collapse.curve(ensemble["collapse"])
    third = multifractal.order_index(boxes.statistic, 3)

    def straightness(statistic: str) -> Estimate:
        return covariance.curve(ensemble[statistic])["straightness"]

    return {
        "sec3.multifractal": boxes.estimate(lambda s: tau(boxes, s, 3) - 2 * tau(boxes, s, 2)),
        "eq3.self_similarity": multifractal.self_similarity(boxes)["straightness"][third],
        "sec3.covariance": straightness("light_covariance")[1],
        "sec3.log_covariance": straightness("covariance")[0],
        "sec3.increments": straightness("increment_covariance")[0],
        "eq10.collapse": blocks["distance"],
        "eq10.clutter": blocks["straightness"],
        "eq2.steady": box_steadiness(boxes),
        "sec3.steady": lag_steadiness(ensemble["covariance"]),
    }
