"""Moments and densities from the sums of `measure.distribution.tally`."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics.distribution import rebinned

_FEWEST = 4
"""Values in a bin, below which its density is not drawn."""


def std(sums: Sums) -> Array:
    """About zero."""
    return np.sqrt(sums["moments"][..., 2] / sums["moments"][..., 0])


def kurtosis(sums: Sums) -> Array:
    """About zero. It is 3 for a Gaussian."""
    moments = sums["moments"]
    return moments[..., 4] * moments[..., 0] / moments[..., 2] ** 2


def log_density(counts: Array, limit: float, bins: int, unit: float = 1) -> dict[str, Array]:
    """The curve ("x", "y") of the log density of values / unit, from -limit to limit."""
    edges = np.linspace(-limit, limit, bins + 1)
    inside = rebinned(counts, edges * unit)
    with np.errstate(all="ignore"):
        density = np.where(inside >= _FEWEST, inside, np.nan) / counts.sum() / np.diff(edges)
        return {"x": (edges[1:] + edges[:-1]) / 2, "y": np.log(density)}


def falls(counts: Array, start: float, step: float) -> Array:
    """How far the log count of |value| falls between three equal bins from `start`.

    The two falls are equal where the log-histogram is straight. The second is the smaller in Lee's
    "concave" tails, and twice the first at a round peak. An empty bin counts as half a value.
    """
    edges = start + step * np.arange(4)
    inside = rebinned(counts, edges) + rebinned(counts, -edges[::-1])[::-1]
    return -np.diff(np.log(np.maximum(inside, 0.5)))


def _mean_and_variance(sums: Sums) -> Array:
    mean, square = sums["moments"][1:3] / sums["moments"][0]
    return np.array([mean, square - mean**2])


def quantities(batches: Batches) -> dict[str, Estimate]:
    both = batches.estimate(_mean_and_variance)
    return {"mean": both[0], "variance": both[1]}
