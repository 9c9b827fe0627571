"""Gathers the rows of a table into arrays, and compares them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate


def squared_scores(printed: ArrayLike, mean: Array, square: Array, samples: int) -> Array:
    """The terms of chi-square for printed means of so many samples, rounded to one decimal."""
    return (printed - mean) ** 2 / (np.maximum(square - mean**2, 0) / samples + 0.1**2 / 12)


def held_out(batches: Batches, gap: Callable[[Sums, Sums], ArrayLike]) -> Estimate:
    """`gap(counted, other)` of the sums of two halves of the samples, which share none."""
    pairs = zip(batches.parts[::2], batches.parts[1::2], strict=False)
    parts = [{key: np.stack([one[key], other[key]]) for key in one} for one, other in pairs]
    if not parts:
        return Estimate.exact(np.asarray(gap(batches.total, batches.total)) * np.nan)
    return Batches(None, parts, batches.samples // 2).estimate(
        lambda both: gap(*({key: both[key][half] for key in both} for half in (0, 1)))
    )


def size_of(estimate: Estimate) -> Estimate:
    return estimate * np.copysign(1, estimate.value)
