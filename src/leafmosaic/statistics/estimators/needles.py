"""Histogram, co-occurrence, difference, variogram, autocorrelation and edge value."""

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate


def _variance(sums: Sums) -> Array:
    _, mean, square = sums["powers"] / sums["powers"][0]
    return square - mean**2


def shares(batches: Batches, key: str) -> Estimate:
    """The share of each bin of "histogram", "cooccurrence" or "difference"."""
    return batches.estimate(lambda sums: sums[key] / sums[key].sum())


def share_within(batches: Batches, key: str, bins: Array) -> Estimate:
    """The share of the bins that a mask picks."""
    return batches.estimate(lambda sums: sums[key][bins].sum() / sums[key].sum())


def variance(batches: Batches) -> Estimate:
    return batches.estimate(_variance)


def variogram(batches: Batches) -> Estimate:
    """The mean squared difference at each lag: not halved, as in both papers."""
    return batches.ratio("squares", "pairs")


def autocorrelation(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: 1 - sums["squares"] / sums["pairs"] / 2 / _variance(sums))


def edge_value(batches: Batches) -> Estimate:
    """The mean absolute difference at each lag."""
    return batches.ratio("sizes", "pairs")
