"""Schachter's co-occurrence and difference histograms, with bins that follow the data.

Sums must add up before the range of all images is known. So a histogram is kept at every width
of bin that is a power of two, with its bins wrapped round. The finest width at which the data do
not overlap themselves is chosen at the end.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.jackknife import Doubt
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import ImageStatistic, gauge_of
from leafmosaic.statistics.references import GaussianField, Lists
from leafmosaic.statistics.reports import Axis, Curve, Quantities, Quantity

BINS = 64
WIDTHS = 2.0 ** np.arange(21, -27, -1)
_LARGEST = float(WIDTHS[0] * (BINS // 2 - 1))
_FEWEST_BINS = 2
"""In a standard deviation. With fewer, the result depends on the width of the bins."""


class Cooccurrence(ImageStatistic):
    """Counts the two ends of needles along rows and columns, and their differences.

    The first axis of "joint" and "difference" is that of WIDTHS. A needle counts both ways round.
    """

    kinds = frozenset({"image"})

    needle: Count

    def measure(self, sample: Sample) -> Sums:
        pixels, gauge = self.gauged(sample)
        image, joint, difference = np.atleast_2d(pixels), _empty(2), _empty(1)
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
        return {"joint": joint + joint.transpose(0, 2, 1), "difference": difference} | gauge

    def quantities(self, batches: Batches) -> Quantities:
        edges, joint = _binned(batches.total, "joint")

        def correlation(sums: Sums) -> Array:
            shares, bins = joint(sums), np.arange(len(edges) - 1)
            bins = bins - shares.sum(axis=1) @ bins
            return bins @ shares @ bins / (shares.sum(axis=1) @ bins**2)

        found, shares = batches.estimate(correlation), joint(batches.total).sum(axis=1)
        bins = np.arange(len(shares))
        if np.count_nonzero(shares) > 2 and shares @ (bins - shares @ bins) ** 2 < _FEWEST_BINS**2:
            found = found.without_interval(Doubt.COARSE_BINS)
        meaning = "of the binned values at the two ends of a needle"
        return {"needle_correlation": Quantity(found, (-1, 1), meaning)}

    def curves(self, batches: Batches) -> list[Curve]:
        edges, joint = _binned(batches.total, "joint")
        step_edges, difference = _binned(batches.total, "difference")
        origin, unit = gauge_of(batches.total)
        values = Axis("edges", origin + unit * edges, "value")
        steps = Axis("difference_edges", unit * step_edges, "difference")
        histogram, matrix, differences = (
            batches.estimate(shares).within(0, 1)
            for shares in (lambda sums: joint(sums).sum(axis=1), joint, difference)
        )
        return [
            Curve("needle", self.needle),
            Curve("histogram", histogram, values, "share of pixels"),
            Curve("matrix", matrix, values, f"share, {self.needle} pixels apart", logarithmic=True),
            Curve("difference", differences, steps, "share of pairs", logarithmic=True),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        def normal(shares: Array, edges: Array) -> Array:
            middles = (edges[1:] + edges[:-1]) / 2
            mean = shares @ middles
            deviation = np.sqrt(shares @ (middles - mean) ** 2)
            return np.diff(scipy.special.ndtr((edges - mean) / deviation))

        if reference.of_light:
            return {}
        axes = {"histogram": "edges", "difference": "difference_edges"}
        return {key: normal(curves[key], curves[edges]) for key, edges in axes.items()}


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


def _binned(total: Sums, key: str) -> tuple[Array, Callable[[Sums], Array]]:
    """The edges of the finest bins that hold all the counts, and what gives their shares."""
    level, bins = _unwrapped(total[key])
    cells = np.ix_(*[bins % BINS] * (total[key].ndim - 1))
    edges = np.append(bins, bins[-1] + 1) * WIDTHS[level]
    return edges, lambda sums: sums[key][level][cells] / sums[key][level].sum()


def _unwrapped(tables: Array) -> tuple[int, Array]:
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
