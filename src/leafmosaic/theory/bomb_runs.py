"""Ahuja and Rosenfeld's run recursion for squares and disks on the grid (1981, Sec. IV-B).

The paper gives the form, C = C_0 + (M - 1) Delta, and leaves the terms to a report. These are
derived anew. A bomb is a stack of centred rows, so in one row of the image, pieces of each of
those widths start at each pixel independently.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Size


def disk_rows(radius: float) -> Array:
    """The width of each row of the pixels that lie within `radius` of one."""
    heights = np.arange(-math.floor(radius), math.floor(radius) + 1)
    return 2 * np.sqrt(radius**2 - heights**2).astype(int) + 1


def _all_covered(widths: Array, rate: float, longest: int, stubs: Array) -> Array:
    """[n]: the chance that n pixels of a row are covered, by pieces of `widths` or by `stubs`.

    For each stub, further pieces cover the first 1, 2, ... pixels, up to its length.
    """
    k = np.arange(np.append(widths, stubs).max() + 1)[:, None]
    no_longer_piece = np.exp(-rate * (widths > k).sum(axis=1))
    # [k]: all pixels so far are covered, and no piece covers more than the next k.
    chance = np.exp(-rate * np.maximum(np.append(widths, stubs) - k, 0).sum(axis=1))
    covered = [1.0]
    for _ in range(longest):
        chance = chance - chance[0]
        covered.append(chance[-1])
        chance = np.append(chance[1:], chance[-1]) * no_longer_piece
    return np.array(covered)


def _runs(widths: Array, rate: float, width: int, stubs: Array) -> Array:
    """[bare ends, r - 1]: the expected number of runs of r pixels in a row of `width`."""
    inside, at_edge = (_all_covered(widths, rate, width + 2, own) for own in (stubs[:0], stubs))
    r = np.arange(1, width + 1)
    places = [r == width, 2 * (r < width), np.maximum(width - r - 1, 0)]
    return np.array([at_edge[r], -np.diff(at_edge)[r], np.diff(inside, 2)[r]]) * places


@dataclass(frozen=True)
class BombRuns:
    """For each length r from 1, expected numbers of runs in one row of an image."""

    rows: int
    runs: Array
    """E(r)."""
    touching: Array
    """Those that touch the row above."""

    @classmethod
    def of(cls, widths: Array, depth: float, size: Size, connectivity: int) -> Self:
        """For a bomb whose rows have `widths`, with `depth` centres to its area.

        A run touches nothing if only the top rows of bombs make it, and no older bomb comes near.
        At the image's side a bomb that widens may also enter, as a stub.
        """
        rate, (rows, width) = depth / widths.sum(), size
        above, here = widths, np.append(widths[1:], -math.inf)  # the rows of each older bomb
        stubs = np.maximum((here - above) / 2, 0).astype(int)
        runs = _runs(widths, rate, width, stubs[:0]).sum(axis=0)
        # How many centres of older bombs are ruled out beyond an end of the run.
        past_edge = np.sum(above - 1) / 2
        past_bare = np.maximum(here + 1, above + (1 if connectivity == 8 else -1)).sum() / 2
        ends, r = np.arange(3)[:, None], np.arange(1, width + 1)
        ruled_out = len(widths) * r + ends * past_bare + (2 - ends) * past_edge
        free = _runs(widths[:1], rate, width, stubs) * np.exp(-rate * ruled_out)
        return cls(rows, runs, runs - free.sum(axis=0))

    def components(self, touched: ArrayLike) -> float:
        """Each run adds a component, less T(r) if it touches the row above.

        T(r) is `touched[r - 1]`, or the last of these for longer runs. With T = 1 nothing ever
        merges, and no T gives more.
        """
        touched = np.array(touched, float, ndmin=1)
        each = touched[np.minimum(np.arange(len(self.runs)), len(touched) - 1)]
        return float(self.rows * self.runs.sum() - (self.rows - 1) * self.touching @ each)
