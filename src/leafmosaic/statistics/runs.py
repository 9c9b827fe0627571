"""Components as runs joined from row to row, as in Ahuja and Rosenfeld's recursion (Sec. IV)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.jit import inline, kernel


def framed(mask: Array) -> Array:
    """With a rim of False, so that neighbours are a fixed step apart in the flat array."""
    padded = np.zeros((mask.shape[0] + 2, mask.shape[1] + 2), bool)
    padded[1:-1, 1:-1] = mask
    return padded


def bounds_of_runs(padded: Array) -> Array:
    """Rows (start, end) in the flat array, whose own rows must begin and end with False."""
    flat = padded.ravel()
    return (np.flatnonzero(flat[1:] != flat[:-1]).astype(np.int32) + 1).reshape(-1, 2)


@dataclass(frozen=True)
class Runs:
    bounds: Array
    roots: Array
    """The first run of each run's component."""
    contacts: int
    """Pairs of runs that touch."""
    tally: Array

    @classmethod
    def joined(
        cls,
        bounds: Array,
        stride: int,
        *,
        reach: int = 0,
        unit: int = 1,
        odd_only: bool = False,
        longest: int = 1,
    ) -> Self:
        """Runs touch if they overlap, once widened by `reach`, when a row is `stride` long.

        A cell is `unit` long. With `odd_only`, only those at odd places touch the next row.
        """
        roots, marks = np.empty((2, len(bounds)), np.int32)
        tally = np.zeros((2, longest * unit), np.int64)
        merging = np.empty((stride, 2), np.int64)
        contacts = _join(bounds, stride, reach, odd_only, roots, marks, merging, tally)
        return cls(bounds, roots, contacts, tally[:, unit - 1 :: unit])

    @classmethod
    def of(cls, padded: Array, connectivity: int, longest: int = 1) -> Self:
        """Of a `framed` image."""
        reach = int(connectivity == 8)
        return cls.joined(bounds_of_runs(padded), padded.shape[1], reach=reach, longest=longest)

    @property
    def are_first(self) -> Array:
        return self.roots == np.arange(len(self.roots), dtype=np.int32)

    @property
    def components(self) -> int:
        return int(np.count_nonzero(self.are_first))

    @property
    def euler_number(self) -> int:
        """Components less holes."""
        return len(self.roots) - self.contacts

    def merges(self) -> Sums:
        """What T(r) needs, for each length r up to the longest, which stands for longer runs too.

        "touching" counts the runs that touch any component of the rows above, and "touched" adds
        up how many.
        """
        return {"touching": self.tally[0], "touched": self.tally[1]}


@inline
def root(parents: Array, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def _join(
    bounds: Array,
    stride: int,
    reach: int,
    odd_only: bool,
    roots: Array,
    marks: Array,
    merging: Array,
    tally: Array,
) -> int:
    """Components above merge only at the end of a row, once all its runs have counted them.

    `marks` holds, for each root, the last run that touched it. `merging` lists pairs of roots.
    """
    contacts = run = above = 0
    while run < len(bounds):
        first, row_end, mergers = run, (bounds[run, 0] // stride + 1) * stride, 0
        while run < len(bounds) and bounds[run, 0] < row_end:
            left, right = bounds[run, 0] - stride - reach, bounds[run, 1] - stride + reach
            while above < first and bounds[above, 1] <= left:
                above += 1
            roots[run], marks[run], touched, k = run, -1, 0, above
            while k < first and bounds[k, 0] < right:
                start, stop = max(left, bounds[k, 0]), min(right, bounds[k, 1])
                if not odd_only or stop - start > 1 or start & 1:
                    theirs = root(roots, k)
                    contacts += 1
                    if marks[theirs] != run:
                        merging[mergers, 0], merging[mergers, 1] = roots[run], theirs
                        mergers += touched > 0
                        roots[run], marks[theirs], touched = theirs, run, touched + 1
                k += 1
            length = min(bounds[run, 1] - bounds[run, 0], tally.shape[1])
            tally[0, length - 1] += touched > 0
            tally[1, length - 1] += touched
            run += 1
        for k in range(mergers):
            one, other = root(roots, merging[k, 0]), root(roots, merging[k, 1])
            roots[max(one, other)] = min(one, other)
        above = first
    for run in range(len(bounds)):
        roots[run] = roots[roots[run]]
    return contacts
