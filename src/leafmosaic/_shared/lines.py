"""Straight-line fits."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array


def slope(x: ArrayLike, y: ArrayLike) -> Array:
    """The least-squares slope along the last axis of `y`. NaN if a point is, or with under two."""
    centred = np.asarray(x, dtype=float)
    centred = centred - centred.sum() / max(centred.size, 1)
    with np.errstate(all="ignore"):
        return np.asarray(y, dtype=float) @ centred / (centred @ centred)


def log_slope(x: ArrayLike, y: ArrayLike) -> Array:
    """The exponent of a power law."""
    with np.errstate(all="ignore"):
        return slope(np.log(x), np.log(y))


def midpoints(lags: Sequence[int] | Array) -> Array:
    """Logarithmic means of successive lags: there a chord of log x has the slope of its tangent."""
    return np.diff(lags) / np.diff(np.log(lags))
