"""From the values that leaving out each batch gives to the two arms of an interval."""

import math
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array

CONFIDENCE = 0.95
METHOD = 2
"""Stored with a run. It rises when the same sums give other intervals."""

_BIAS = 2
"""An arm grows by so many times the estimated bias, which is noisy, and as many errors at most."""
_MOST_CORRELATION = 1.6
"""Of neighbouring blocks, times the root of their number. About 1 in 50 sets has more by chance."""


class Doubt(IntEnum):
    """Why an interval lacks an end. `statistics.doubts` has the words."""

    NONE = 0
    HEAVY_TAIL = 1
    ONE_BATCH = 2
    NO_VARIATION = 3
    SMALL_BLOCKS = 4
    CORRELATED_BLOCKS = 5
    LOST_IN_NOISE = 6
    COARSE_BINS = 7
    NO_MIXTURE = 8
    ONE_THRESHOLD = 9


class Spread(NamedTuple):
    """The arms are in standard errors."""

    error: Array
    freedom: float
    lower_arm: Array
    upper_arm: Array
    doubt: Any


def student(freedom: float) -> float:
    return float(scipy.special.stdtrit(freedom, (1 + CONFIDENCE) / 2))


def of_batches(value: Array, rests: Array) -> Spread:
    """Student's interval, with the arm lengthened that skewness or bias makes too short.

    The term for skewness is the first of the Cornish-Fisher series of a studentised mean. No arm
    is shortened, since a few batches tell little of either.
    """
    count = len(rests)
    error = np.sqrt((count - 1) * rests.var(axis=0))
    arms = _arms(value, rests, error, count - 1)
    return Spread(error, count - 1, *arms, np.isnan(error) * Doubt.ONE_BATCH)


def of_blocks(value: Array, rests: Array, grid: tuple[int, ...], groups: Array) -> Spread:
    """The same for the blocks of one sample, which lie on a `grid`.

    The error is the larger of those from the blocks and from `groups` of neighbouring ones. It is
    NaN where neighbouring blocks pull the value the same way.
    """
    count, pulls = len(rests), rests.mean(axis=0) - rests
    joined = np.array([pulls[groups == k].sum(axis=0) for k in range(groups.max() + 1)])
    squares = (pulls**2).sum(axis=0), (joined**2).sum(axis=0) * len(joined) / (len(joined) - 1)
    error = np.sqrt(np.maximum(*squares) * (count - 1) / count)
    are_alike = _neighbour_correlation(pulls, grid) > _MOST_CORRELATION / math.sqrt(count)
    doubt = np.where(are_alike, Doubt.CORRELATED_BLOCKS, np.isnan(error) * Doubt.SMALL_BLOCKS)
    arms = _arms(value, rests, error, len(joined) - 1)
    return Spread(np.where(are_alike, math.nan, error), len(joined) - 1, *arms, doubt)


def _arms(value: Array, rests: Array, error: Array, freedom: float) -> tuple[Array, Array]:
    count, centre, t = len(rests), rests.mean(axis=0), student(freedom)
    pulls = centre - rests
    pulls = pulls / np.sqrt((pulls * pulls).mean(axis=0))
    lean = np.nan_to_num((pulls * pulls * pulls).mean(axis=0)) * (2 * t * t + 1) / 6 / count**0.5
    excess = np.nan_to_num((count - 1) * (centre - value) / error, posinf=0, neginf=0)
    lower = t + np.maximum(-lean, 0) + _BIAS * np.clip(excess, 0, 1)
    return lower, t + np.maximum(lean, 0) + _BIAS * np.clip(-excess, 0, 1)


def _neighbour_correlation(pulls: Array, grid: tuple[int, ...]) -> Array:
    """Moran's I."""
    placed, products = pulls.reshape(*grid, *pulls.shape[1:]), []
    for axis in range(len(grid)):
        along = np.moveaxis(placed, axis, 0)
        products.append((along[1:] * along[:-1]).reshape(-1, *pulls.shape[1:]))
    return np.concatenate(products).mean(axis=0) / (pulls**2).mean(axis=0)
