"""Schachter's co-occurrence and difference histograms, with bins that follow the data.

Sums must add up before the range of all images is known. So a histogram is kept at every width
of bin that is a power of two, with its bins wrapped round. The finest width at which the data do
not overlap themselves is chosen at the end.
"""

import math

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import ImageStatistic

BINS = 64
WIDTHS = 2.0 ** np.arange(21, -27, -1)
_LARGEST = float(WIDTHS[0] * (BINS // 2 - 1))


class Cooccurrence(ImageStatistic):
    """Counts the two ends of needles along rows and columns, and their differences.

    The first axis of "joint" and "difference" is that of WIDTHS. A needle counts both ways round.
    """

    needle: Count

    def measure(self, sample: Sample) -> Sums:
        image, joint, difference = np.atleast_2d(self.pixels(sample)), _empty(2), _empty(1)
        rows = blocks.plane(image)
        ends = [(rows[:, : -self.needle], rows[:, self.needle :])]
        ends += [(image[: -self.needle], image[self.needle :])]
        for first, second in ends:
            for strip in blocks.strips(first):
                a, b = first[strip], second[strip]
                known = np.isfinite(a) & np.isfinite(b)
                a, b = (a, b) if known.all() else (a[known], b[known])
                if a.size:
                    _add(joint, a, b)
                    steps = b - a
                    _add(difference, np.concatenate([steps, -steps], axis=None))
        return {"joint": joint + joint.transpose(0, 2, 1), "difference": difference}


def _empty(axes: int) -> Array:
    return np.zeros((len(WIDTHS), *[BINS] * axes), np.int64)


def _add(tables: Array, *values: Array) -> None:
    """Count at the finest width that holds the values, and merge bins for the coarser ones."""
    values = tuple(part.clip(-_LARGEST, _LARGEST) for part in values)
    low, high = float(min(map(np.min, values))), float(max(map(np.max, values)))
    finest = np.flatnonzero(high // WIDTHS - low // WIDTHS < BINS)[-1]
    first, cells = math.floor(low / WIDTHS[finest]), np.zeros((), np.int16)
    for part in values:
        bins = np.floor(part * np.float32(1 / WIDTHS[finest])) - np.float32(first)
        cells = cells * BINS + bins.astype(np.int16)
    counts = np.bincount(cells.ravel(), minlength=BINS ** len(values)).reshape(tables.shape[1:])
    filled = np.nonzero(counts)
    levels = np.arange(finest + 1)[:, None]
    places = [((first + bins) >> (finest - levels)) % BINS for bins in filled]
    np.add.at(tables, (levels, *places), counts[filled])


def unwrapped(tables: Array) -> tuple[int, Array]:
    """The index of the finest width that holds all the counts, and the numbers of its bins."""
    held = tables.reshape(len(WIDTHS), BINS, -1).sum(axis=2)
    level, bins = 0, np.arange(BINS) - BINS // 2
    while held[0].any():
        filled = bins[held[level, bins % BINS] > 0]
        bins = np.arange(filled[0], filled[-1] + 1)
        if level + 1 == len(WIDTHS) or 2 * len(bins) > BINS:
            break
        level, bins = level + 1, np.arange(2 * bins[0], 2 * bins[-1] + 2)
    return level, bins
