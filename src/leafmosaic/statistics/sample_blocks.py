"""Cuts a single sample into blocks, whose sums give it intervals if they are independent."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise, product
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import OneSample, add_up
from leafmosaic.statistics.base import Statistic

_MOST_BLOCKS, _GROUPS = 64, 16
_FEWEST_BLOCKS = {1: 16, 2: 64, 3: 8}
_LEAST_SIDE = {1: 256, 2: 32, 3: 32}
_ALIGNED = 32
"""Blocks start at multiples of this if they can, so that they share the whole sample's boxes."""
_MOST_IN_A_FLAG = 4
_CELLS_ALONG = {1: 16, 2: 4, 3: 4}
_MOST_PERSISTENCE, _WITH_FEWER_BLOCKS = 0.55, 0.3
"""A scale-invariant field has about 0.75, and a cascade whose largest scale is a block has 0.45.
Fewer blocks show it less surely."""
_WIDEST_CROP, _EDGES, _ON_A_LINE = 384, 0.15, 0.33
"""The side of the part that is searched for lines, the greatest share of its pixels that count as
edges, and the share of a line that must be edge, beyond chance."""
_REPEATED = 0.075
"""The correlation of edges, an eighth of that part away or more, that shows a lattice.
Hexagons with noise have about 0.11, and random cells 0.03."""
_GOLDEN = (math.sqrt(5) - 1) / 2


class Field:
    """A sample's values, a part at a time. It has one value if the sample is no array."""

    def __init__(self, sample: Sample) -> None:
        values = sample.get("image", sample.get("labels"))
        values = np.zeros(1) if values is None or "points" in sample else values
        self._values = values[..., 1] if values.shape[2:] == (3,) else values
        self.shape, labels = self._values.shape, sample.get("labels")
        self._is_map = False
        if labels is not None and labels.shape == self.shape:
            some = (slice(None, None, 7),) * labels.ndim
            self._is_map = not (np.abs(self._values[some] - labels[some].astype(float)) > 0).any()

    def __getitem__(self, at: Any) -> Array:
        """Labels are only names, often given row by row, so they are scattered over 1 to 2."""
        part = self._values[at].astype(float)
        return (part != 0) + part * _GOLDEN % 1 if self._is_map else part


class Cut:
    """A sample with the grid of its blocks. One that is too small, or no field, has none."""

    def __init__(self, sample: Sample) -> None:
        self._sample, self._field = sample, Field(sample)
        self._grid = _grid(self._field.shape, _MOST_BLOCKS)
        is_full = math.prod(self._grid) == _MOST_BLOCKS
        self._most = _MOST_PERSISTENCE if is_full else _WITH_FEWER_BLOCKS

    def batches(self, statistic: Statistic, whole: Sums) -> list[Sums]:
        """The `whole` sums as the one batch, with those of the blocks if they can be had."""
        if (count := math.prod(self._grid)) < _FEWEST_BLOCKS[len(self._grid)]:
            return [whole]
        sees_level = not type(statistic).sees_only_steps
        if self._steps_reach_far or (sees_level and self._values_reach_far):
            return OneSample(whole, [], self._grid, np.empty(0, int))
        try:
            parts = [add_up([statistic.measure(block)]) for block in self._blocks()]
            add_up([whole, *parts])  # which refuses other shapes
            means = {key for key in whole if _is_mean(whole[key], [own[key] for own in parts])}
        except Exception:  # a statistic need not work on a part of a sample, least of all a user's
            return [whole]
        parts = [{k: own / count if k in means else own for k, own in p.items()} for p in parts]
        places = np.indices(self._grid).reshape(len(self._grid), -1).T
        places = places * _grid(self._field.shape, _GROUPS) // self._grid
        groups = np.unique(places, axis=0, return_inverse=True)[1]
        return OneSample(whole, parts, self._grid, groups)

    def _blocks(self) -> Iterator[Sample]:
        shape, sample = self._field.shape, self._sample
        flags = {key: own for key, own in sample.items() if np.size(own) <= _MOST_IN_A_FLAG}
        arrays = {key: own for key, own in sample.items() if np.shape(own)[: len(shape)] == shape}
        for at in product(*map(_spans, shape, self._grid)):
            yield flags | {key: own[at].copy() for key, own in arrays.items()}

    @cached_property
    def _values_reach_far(self) -> bool:
        return self._persistence(lambda part: part) > self._most

    @cached_property
    def _steps_reach_far(self) -> bool:
        """As they do where a scene has smooth and rough parts, or edges in long-range order."""
        if self._persistence(_roughness) > self._most:
            return True
        if len(self._grid) != 2:
            return False
        edges = self._edges()
        return _has_long_lines(edges) or _is_periodic(edges)

    def _edges(self) -> Array:
        """Whether each pixel of a square part is among the roughest, less the share that is."""
        shape = self._field.shape
        side = min(*shape, _WIDEST_CROP)

        def edges_at(step: int) -> Array:
            steps = _roughness(self._field[(slice(0, side * step, step),) * 2])
            known = np.isfinite(steps)
            least = np.quantile(steps[known], 1 - _EDGES) if known.any() else math.inf
            edges = steps > least
            return np.where(known, edges - edges.sum() / max(known.sum(), 1), 0)

        # Where edges are sparse, a wider part is searched, lest one cell's side pass for a line.
        sparseness = _EDGES / 2 / (np.mean(edges_at(1) > 0) + 1e-9)
        return edges_at(int(np.clip(sparseness, 1, min(shape) / side)))

    def _persistence(self, seen: Callable[[Array], Array]) -> float:
        """How little the variance of means falls from a block's small cells to the whole block.

        It is 0 if it falls as their size grows, as for independent cells, and 1 if it stays.
        """
        shape, small = self._field.shape, []
        with np.errstate(all="ignore"):
            for at in product(*map(_spans, shape, self._grid)):
                small.append(_cell_means(seen(self._field[at])))
            cells = np.ma.masked_invalid(small)
            ratio = cells.mean(axis=1).var(ddof=1) / cells.var(ddof=1)
            return float(1 + np.log(np.ma.filled(ratio, math.nan)) / np.log(cells.shape[1]))


def _has_long_lines(edges: Array) -> bool:
    """Each adds to many blocks at once, yet makes neighbours hardly more alike than others."""
    from skimage.transform import hough_line

    votes = hough_line(edges > 0, np.linspace(0, math.pi, 2 * len(edges), endpoint=False))[0]
    return bool(votes.max() / len(edges) - np.mean(edges > 0) > _ON_A_LINE)


def _is_periodic(edges: Array) -> bool:
    """All blocks of a lattice share its direction, which another sample would not."""
    smooth, near = scipy.ndimage.uniform_filter(edges, 3), max(len(edges) // 8, 1)
    products = scipy.fft.irfft2(np.abs(scipy.fft.rfft2(smooth, (2 * len(edges),) * 2)) ** 2)
    far = max(products[near:-near].max(), products[:, near:-near].max())
    return bool(far > _REPEATED * products[0, 0])


def _roughness(part: Array) -> Array:
    """Compressed, so that no single peak hides the rest."""
    inner = tuple(slice(max(length - 1, 1)) for length in part.shape)
    steps = (np.diff(part, axis=k)[inner] for k, length in enumerate(part.shape) if length > 1)
    return np.sum([np.sqrt(np.sqrt(np.abs(own))) for own in steps], axis=0)


def _cell_means(block: Array) -> Array:
    """Of the known values in each cell."""
    sums = np.array([np.nan_to_num(block), np.isfinite(block)])
    for axis, length in enumerate(block.shape, 1):
        count = min(_CELLS_ALONG[block.ndim], length)
        sums = np.add.reduceat(sums, np.arange(count) * length // count, axis)
    return (sums[0] / sums[1]).ravel()


def _grid(shape: tuple[int, ...], most: int) -> tuple[int, ...]:
    """How many blocks lie along each axis. The longest side is halved while it is long enough."""
    along = np.ones(len(shape), int)
    while along.prod() < most and max(sides := shape / along) >= 2 * _LEAST_SIDE[len(shape)]:
        along[sides.argmax()] *= 2
    return tuple(along.tolist())


def _spans(length: int, count: int) -> list[slice]:
    unit = _ALIGNED if length >= 4 * _ALIGNED * count else 1
    cuts = [length * k // count // unit * unit for k in range(count)]
    return [slice(*ends) for ends in pairwise([*cuts, length])]


def _is_mean(whole: Array, parts: list[Array]) -> bool:
    """Whether a sum does not grow with the sample, as a share or the count of samples does not."""
    if whole.dtype.kind != "f":
        return bool(whole.any()) and all(np.array_equal(whole, part) for part in parts)
    added = sum(parts)
    return bool(np.abs(whole - added / len(parts)).sum() < np.abs(whole - added).sum())
