"""Finds out whether consecutive samples are neighbouring slices or frames of one scene."""

import math
from collections import deque
from itertools import pairwise

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.statistics.sample_blocks import Field

_CELLS = 1024
_SEEN = 4
"""Values along each side of a cell that are averaged, at most."""
_LAGS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
_SAME, _ALIKE, _ERRORS = 0.6, 0.1, 4
"""Neighbours are slices if their detail agrees by the first share. They are also if it agrees by
the second more than that of distant samples does, and that is so many standard errors."""
_GONE = 0.05
SLAB, FEWEST_SLABS = 3, 3
"""The least length of a slab, in units of `Likeness.span`, and how many give an interval."""


class Likeness:
    """Compares a small picture of each sample with those of the samples before it."""

    def __init__(self) -> None:
        self._recent: deque[Array] = deque(maxlen=_LAGS[-1])
        self._products, self._pairs = np.zeros((2, len(_LAGS)))
        self._near, self._far = np.zeros((2, 3))
        """The count, sum and sum of squares of agreements with the last sample and the oldest."""

    def add(self, sample: Sample) -> None:
        small, recent = _reduced(Field(sample)).astype(np.float16).astype(float), self._recent
        for k, lag in enumerate(_LAGS):
            if lag <= len(recent) and recent[-lag].shape == small.shape:
                self._products[k] += np.vdot(small, recent[-lag].astype(float))
                self._pairs[k] += 1
        for sums, place, least in ((self._near, -1, 1), (self._far, 0, 2)):
            if len(recent) >= least and recent[place].shape == small.shape:
                sums += _agreement(small, recent[place].astype(float)) ** np.arange(3)
        recent.append(small.astype(np.float16))

    def _are_slices(self) -> bool:
        """Separate scenes may share a frame or a vignette, but then the distant ones do too."""
        count, total, squares = self._near
        near = total / max(count, 1)
        if near > _SAME or not self._far[0] or count < 2:
            return near > _SAME
        error = math.sqrt(max(squares / count - near**2, 0) / (count - 1))
        return min(near, near - self._far[1] / self._far[0]) > max(_ALIKE, _ERRORS * error)

    @property
    def span(self) -> float:
        """How many consecutive samples tell as much as one separate one would.

        It is the sum of their correlations over all lags, and infinite if those do not die away.
        """
        if not self._are_slices():
            return 1
        lags, seen = np.array(_LAGS), self._pairs > 0
        correlation = self._products[seen] / self._pairs[seen]
        if not (gone := np.flatnonzero(correlation < _GONE)).size:
            return math.inf
        lags, correlation = lags[seen][: gone[0] + 1], correlation[: gone[0] + 1].clip(0)
        return 2 * float(np.trapezoid([1, *correlation], [0, *lags]))


def _reduced(field: Field) -> Array:
    """Means over about `_CELLS` cells, with mean 0 and norm 1."""
    side = max((math.prod(field.shape) / _CELLS) ** (1 / len(field.shape)), 1)
    step = math.ceil(side / _SEEN)
    small = field[(slice(None, None, step),) * len(field.shape)]
    with np.errstate(all="ignore"):
        known = np.isfinite(small)
        small = np.where(known, small - small.sum(where=known) / known.sum(), 0)
        for axis, length in enumerate(small.shape):
            starts = np.arange(0, length, width := max(round(side / step), 1))
            shares = np.minimum(length - starts, width)
            small = np.add.reduceat(small, starts, axis)
            small /= np.expand_dims(shares, [k for k in range(small.ndim) if k != axis])
        return np.nan_to_num(small / np.linalg.norm(small))


def _agreement(small: Array, other: Array) -> float:
    """The correlation of the signs of second differences, which a gradient of light lacks."""
    ours, theirs = (
        np.sign(np.concatenate([np.diff(own, 2, k) for k in range(own.ndim)], axis=None).round(9))
        for own in (small, other)
    )
    return float(ours @ theirs / math.sqrt(max((ours @ ours) * (theirs @ theirs), 1)))


def even_cuts(counts: list[int], parts: int) -> list[slice]:
    """Runs of consecutive groups with these `counts`, whose totals are about equal."""
    ends = np.cumsum([0, *counts])
    wanted = ends[-1] * np.arange(parts + 1) // parts
    cuts = np.unique(np.abs(ends - wanted[:, None]).argmin(axis=1)).tolist()
    return [slice(*pair) for pair in pairwise(cuts)]
