"""Ahuja and Rosenfeld's run recursion for upright squares on the grid (1981, Sec. IV-B).

The paper gives the form, C = C_0 + (M - 1) Delta, and leaves the terms to a report. These are
derived anew. A column of corners either holds a square that reaches a row or does not,
independently, and a pixel is covered if one of the `side` columns that end at it does.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array, Size


def _all_covered(side: int, empty: float, longest: int) -> Array:
    """[n]: the chance that n pixels of a row are covered, if a column is `empty` with that chance.

    It is that of no `side` empty columns in a row among n + side - 1.
    """
    trailing, chances = np.eye(side)[0], [1.0]
    for _ in range(longest + side - 1):
        trailing = np.append((1 - empty) * trailing.sum(), empty * trailing[:-1])
        chances.append(trailing.sum())
    return np.array(chances[side - 1 :])


def _runs(side: int, empty: float, width: int) -> Array:
    """[bare ends, r - 1]: the expected number of runs of r pixels in a row of `width`."""
    covered, r = _all_covered(side, empty, width + 2), np.arange(1, width + 1)
    one_end, two_ends = -np.diff(covered)[r], np.diff(covered, 2)[r]
    places = [r == width, 2 * (r < width), np.maximum(width - r - 1, 0)]
    return np.array([covered[r], one_end, two_ends]) * places


@dataclass(frozen=True)
class SquareRuns:
    """For each length r from 1, expected numbers of runs in one row of an image."""

    rows: int
    runs: Array
    """E(r)."""
    touching: Array
    """Those that touch the row above."""

    @classmethod
    def of(cls, side: int, depth: float, size: Size, connectivity: int) -> Self:
        """A run touches nothing if only new squares make it, and no older one comes near it."""
        rate, (rows, width) = depth / side**2, size
        runs = _runs(side, math.exp(-rate * side), width).sum(axis=0)
        near = np.add.outer(np.arange(3), np.arange(1, width + 1)) + side - 1
        oldest = near if connectivity == 8 else near[0]  # these end in the row above
        free = _runs(side, math.exp(-rate), width) * np.exp(-rate * ((side - 1) * near + oldest))
        return cls(rows, runs, runs - free.sum(axis=0))

    def components(self, touched: ArrayLike) -> float:
        """Each run adds a component, less T(r) if it touches the row above.

        T(r) is `touched[r - 1]`, or the last of these for longer runs. With T = 1 nothing ever
        merges, and no T gives more.
        """
        touched = np.array(touched, float, ndmin=1)
        each = touched[np.minimum(np.arange(len(self.runs)), len(touched) - 1)]
        return float(self.rows * self.runs.sum() - (self.rows - 1) * self.touching @ each)
