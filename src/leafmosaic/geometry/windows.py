"""The window in which points were looked for: a box, polygons or a mask."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError

_CELLS_INSIDE, _MOST_CELLS = 2**19, 2**22
_LEAST_FILL = 1e-3
_SLABS = 4096


@dataclass(frozen=True, eq=False)
class Window:
    """Places in it are measured from the lower corner of its bounding box."""

    bounds: Array
    """XMIN, XMAX, YMIN, YMAX."""
    area: float
    inside: Array | None = None
    """Cells that tile the bounding box, in rows along y. None for a box."""

    @classmethod
    def box(cls, bounds: Array) -> "Window":
        return cls(bounds, math.prod((bounds[1::2] - bounds[::2]).tolist()))

    @classmethod
    def around(cls, points: Array) -> "Window":
        return cls.box(np.column_stack([points.min(axis=0), points.max(axis=0)]).ravel())

    @classmethod
    def of_mask(cls, mask: Array) -> "Window":
        """The pixel in row i and column j reaches from (j, i) to (j + 1, i + 1)."""
        x, y = (np.flatnonzero(mask.any(axis=axis))[[0, -1]] + np.array([0, 1]) for axis in (0, 1))
        inside, bounds = mask[slice(*y), slice(*x)], np.array([*x, *y], float)
        _require_fill(inside.mean())
        return cls(bounds, float(inside.sum()), None if inside.all() else inside)

    @classmethod
    def of_polygons(cls, polygons: Sequence[Sequence[Array]]) -> "Window":
        """Their union. Each is its outline and then its holes, as rows of vertices."""
        box = cls.around(np.concatenate([rings[0] for rings in polygons]))
        unit = [[(ring - box.corner) / box.sides for ring in rings] for rings in polygons]
        edges = np.concatenate(
            [_edges(ring, is_hole=k > 0) for rings in unit for k, ring in enumerate(rings)]
        )
        _require_fill(fill := _covered_area(edges))
        cells = min(_CELLS_INSIDE / fill, _MOST_CELLS)
        columns = int(np.clip(math.sqrt(cells * box.sides[0] / box.sides[1]), 16, cells / 16))
        inside = _painted(edges, int(cells / columns), columns)
        return box if fill > 1 - 1e-9 else cls(box.bounds, fill * box.area, inside)

    @classmethod
    def of_sample(cls, sample: Sample) -> "Window":
        box = cls.box(np.column_stack([np.zeros(2), sample["window"]]).ravel())
        return cls(box.bounds, float(sample.get("area", box.area)), sample.get("inside"))

    def sample(self, points: Array) -> Sample:
        """What a statistic takes."""
        sample = {"points": points, "window": self.sides}
        if self.inside is None:
            return sample
        shape = {"inside": self.inside, "area": np.array(self.area)}
        return sample | shape | dict(zip(("overlap", "lag"), self.overlap, strict=True))

    @property
    def corner(self) -> Array:
        return self.bounds[::2]

    @cached_property
    def sides(self) -> Array:
        return self.bounds[1::2] - self.bounds[::2]

    @cached_property
    def cell(self) -> Array:
        return self.sides / (1 if self.inside is None else self.inside.shape[::-1])

    def holds(self, places: Array) -> Array:
        within = (places >= 0) & (places <= self.sides)
        held = within[:, 0] & within[:, 1]
        if self.inside is not None:
            last = np.array(self.inside.shape[::-1]) - 1
            column, row = np.minimum((places[held] / self.cell).astype(int), last).T
            held[held] = self.inside[row, column]
        return held

    def uniform(self, count: int, rng: np.random.Generator) -> Array:
        if self.inside is None:
            return rng.random((count, 2)) * self.sides
        points, tries = np.empty((0, 2)), int(1.2 * count * self.sides.prod() / self.area) + 8
        while len(points) < count:
            drawn = rng.random((tries, 2)) * self.sides
            points = np.concatenate([points, drawn[self.holds(drawn)]])
        return points[:count]

    def grid(self, count: int) -> Array:
        """About so many evenly spaced places in the window."""
        steps = np.ceil(self.sides / math.sqrt(self.area / count)).clip(max=count)
        axes = ((np.arange(n) + 0.5) / n * side for n, side in zip(steps, self.sides, strict=True))
        places = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
        return places[self.holds(places)]

    def depth(self, places: Array, most: float = math.inf) -> Array:
        """The distance from the border, negative outside. It may be half a cell off.

        Beyond `most` it may be infinite, which is quicker.
        """
        if self.inside is None:
            return np.minimum(places, self.sides - places).min(axis=1)
        distances = self._border.query(places, distance_upper_bound=most)[0]
        return distances * np.where(self.holds(places), 1, -1)

    def deeper_than(self, places: Array, margin: float) -> Array:
        return self.depth(places, margin) >= margin

    @cached_property
    def _border(self) -> "scipy.spatial.KDTree":
        """The middles of the cells' sides that part inside from outside."""
        assert self.inside is not None
        padded = np.pad(self.inside, 1)
        upright = np.argwhere(padded[1:-1, 1:] != padded[1:-1, :-1]) + np.array([0.5, 0])
        level = np.argwhere(padded[1:, 1:-1] != padded[:-1, 1:-1]) + np.array([0, 0.5])
        return scipy.spatial.KDTree(np.concatenate([upright, level])[:, ::-1] * self.cell)

    @cached_property
    def overlap(self) -> tuple[Array, Array]:
        """The area that the window shares with a shifted copy, and the steps in x and y of shifts.

        Rows are shifts in y from 0 up, and the middle column is no shift in x. Between them, the
        overlap of a union of cells is exactly bilinear.
        """
        assert self.inside is not None
        stride = math.ceil(math.sqrt(self.inside.size / _MOST_CELLS))
        cells, step = self.inside[::stride, ::stride], self.cell * stride
        across, up = np.ceil(self.sides.min() / step).astype(int) + 1
        shape = [scipy.fft.next_fast_len(n + 1, True) for n in np.add(cells.shape, (up, across))]
        counts = scipy.fft.irfft2(np.abs(scipy.fft.rfft2(cells.astype(float), shape)) ** 2, shape)
        table = np.rint(counts[: up + 1].take(np.arange(-across, across + 1), axis=1))
        return table * (self.area / table[0, across]), step

    def longest_shift(self, share: float) -> float:
        """How far it can move in any direction and still overlap itself by this share.

        The shorter side of the bounding box is the answer for a box, and the most for any window.
        """
        if self.inside is None:
            return float(self.sides.min())
        table, step = self.overlap
        row, column = np.nonzero(table < share * self.area)
        shifts = np.hypot((column - table.shape[1] // 2) * step[0], row * step[1])
        return float(min(shifts.min() - step.min() / 2, self.sides.min()))


def crosses_itself(ring: Array) -> bool:
    """Whether so much of it is wound twice or backwards that it cannot be an outline."""
    edges = _edges((ring - ring.min(axis=0)) / np.ptp(ring, axis=0), is_hole=False)
    wound = _signed_area(edges)
    return not math.isclose(wound, _covered_area(edges), rel_tol=0.01)


def _require_fill(share: float) -> None:
    if share < _LEAST_FILL:
        raise InputError(
            f"the window covers only {share:.1g} of its bounding box: measure its parts one by one"
        )


def _signed_area(edges: Array) -> float:
    x0, y0, x1, y1 = edges.T
    return float((x0 + x1) @ (y1 - y0) / 2)


def _edges(ring: Array, *, is_hole: bool) -> Array:
    """Rows (x0, y0, x1, y1), anticlockwise unless it is a hole."""
    edges = np.hstack([ring, np.roll(ring, -1, axis=0)])
    return edges[:, [2, 3, 0, 1]] if (_signed_area(edges) < 0) != is_hole else edges


def _runs(edges: Array, heights: Array) -> tuple[Array, Array, Array]:
    """The row, start and end of each stretch that is inside, along lines at rising heights."""
    first, last = np.searchsorted(heights, np.sort(edges[:, 1::2], axis=1)).T
    met = last - first
    x0, y0, x1, y1 = np.repeat(edges, met, axis=0).T
    row = np.arange(met.sum()) + np.repeat(last - met.cumsum(), met)
    x = x0 + (heights[row] - y0) / (y1 - y0) * (x1 - x0)
    order = np.lexsort((x, row))
    starts = np.flatnonzero(np.where(y1 < y0, 1, -1)[order].cumsum() > 0)
    return row[order[starts]], x[order[starts]], x[order[starts + 1]]


def _covered_area(edges: Array) -> float:
    """Within the unit square. Between vertices the width is linear, unless edges cross."""
    levels = np.unique(edges[:, 1].clip(0, 1))
    cuts = np.union1d(levels[:: len(levels) // _SLABS + 1], np.linspace(0, 1, _SLABS + 1))
    row, start, end = _runs(edges, (cuts[1:] + cuts[:-1]) / 2)
    return float((end - start) @ np.diff(cuts)[row])


def _painted(edges: Array, rows: int, columns: int) -> Array:
    """The cells of the unit square whose centres are inside."""
    row, *ends = _runs(edges, (np.arange(rows) + 0.5) / rows)
    steps = np.zeros((rows, columns + 1), np.int8)
    for x, step in zip(ends, (1, -1), strict=True):
        np.add.at(steps, (row, np.ceil(x.clip(0, 1) * columns - 0.5).astype(int)), step)
    return steps.cumsum(axis=1, dtype=np.int8)[:, :-1] > 0
