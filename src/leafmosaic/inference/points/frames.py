"""Guesses the windows of patterns from their points, and finds windows that are partly empty."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.geometry.windows import Window

FEWEST = 3
"""Points that give a box, or a test."""

_PLAINLY = 1e-3
"""The chance that patterns of one frame are taken to differ in extent."""
_QUADRATS = 3
_PLACES = 4096
_FEWEST_FOR_VOIDS = 20
_FEWEST_LEVELS, _ON_GRID = 12, 0.85


@dataclass(frozen=True)
class Frame:
    """Patterns that share a window, with its corner for their origin."""

    patterns: list[Array]
    window: Window
    margin: Array | None = None
    """Between the points and the border in x and y, if the window was made from the points."""

    @property
    def count(self) -> int:
        return sum(map(len, self.patterns))

    @cached_property
    def grid(self) -> Array:
        """The steps in x and y to which the points are rounded, or 0, and the grid's origin."""
        return np.transpose([_grid(values) for values in np.concatenate(self.patterns).T])

    def samples(self) -> Iterator[Sample]:
        return map(self.window.sample, self.patterns)


def sharing_a_box(tables: Sequence[list[Array]]) -> list[list[Array]]:
    """All the patterns, or else those of each table, or else each alone."""
    if _share_extent(patterns := [points for table in tables for points in table]):
        return [patterns]
    groups = ([table] if _share_extent(table) else [[own] for own in table] for table in tables)
    return [group for own in groups for group in own]


def boxed(patterns: list[Array], *, widened: bool) -> Frame:
    """In their bounding box, or in one widened by a mean gap on each side, which is unbiased."""
    points = np.concatenate(patterns)
    box = Window.around(points)
    margin = box.sides / (len(points) - 1) * widened
    window = Window.box(box.bounds + np.outer(margin, [-1, 1]).ravel())
    return Frame([own - window.corner for own in patterns], window, margin)


def _share_extent(patterns: list[Array]) -> bool:
    """Whether each spans as much of the common box as so many independent points would."""
    spread = [own for own in patterns if len(own) > 1 and np.ptp(own, axis=0).all()]
    if len(patterns) < 2 or not spread:
        return True
    whole = np.ptp(np.concatenate(patterns), axis=0)
    shares = np.array([np.ptp(own, axis=0) for own in spread]) / whole
    # A cluster counts as one point. The power allows for quadrats that cut clusters.
    sizes = np.array(list(map(_dispersion, spread)))
    sizes = sizes.clip(max(np.median(sizes), 1)) ** 1.5
    counts = (list(map(len, spread)) / sizes).clip(2)[:, None]
    chances = scipy.special.betainc(counts - 1, 2, shares).clip(1e-300)
    together = scipy.special.gammaincc(chances.size, -np.log(chances).sum())  # Fisher's method
    return bool(min(together, chances.min() * chances.size) > _PLAINLY / 2)


def _dispersion(points: Array) -> float:
    """The variance-to-mean ratio in quadrats of their box, which is about a cluster's size."""
    unit = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    counts = np.histogram2d(unit[:, 0], unit[:, 1], bins=_QUADRATS)[0]
    return float(counts.var(ddof=1) / counts.mean())


def _grid(values: Array) -> tuple[float, float]:
    """The step and origin of the grid that nearly all the values are rounded to, or zeros."""
    levels = np.unique(values)
    levels = levels[np.diff(levels, prepend=-np.inf) > 1e-9 * np.ptp(levels)]
    if len(levels) >= _FEWEST_LEVELS:
        for step in np.quantile(np.diff(levels), [0.5, 0.2, 0.05, 0], method="lower"):
            if abs(phase := np.exp(2j * np.pi * levels / step).mean()) > _ON_GRID:
                return step, step * float(np.angle(phase)) / (2 * np.pi)
    return 0, 0


def _area_for_each(distances: Array, quantile: float) -> float:
    """Of Poisson points that are as far from places. Clusters leave the gaps of fewer points."""
    return float(math.pi * np.quantile(distances, quantile) ** 2 / -math.log1p(-quantile))


def has_empty_parts(frame: Frame) -> bool:
    """Whether a box's rim, or a disk in any window, is emptier than the other gaps explain."""
    window, points = frame.window, np.concatenate(frame.patterns)
    if len(points) < _FEWEST_FOR_VOIDS:
        return False
    try:
        hull = scipy.spatial.ConvexHull(points / window.sides)
    except scipy.spatial.QhullError:  # they lie on a line
        return True
    places = window.grid(_PLACES)
    distances = scipy.spatial.KDTree(points).query(places)[0]
    among = (places / window.sides @ hull.equations[:, :2].T <= -hull.equations[:, 2]).all(axis=1)
    radii = np.minimum(distances, window.depth(places))
    apart = np.hypot(*(places - places[radii.argmax()]).T) > 1.5 * radii.max()
    if not (others := distances[among & apart]).size:
        return True
    gaps = _area_for_each(others, 0.95), _area_for_each(distances[among], 0.6)
    count = window.area / max(*gaps, window.area / len(points))
    logarithm = math.log(max(count, math.e))
    # In units of the area for each point, the rim outside the hull of uniform points in a box is
    # 8/3 log n on average (Rényi and Sulanke), and the largest empty disk a little over log n.
    rim = count * (1 - hull.volume) if window.inside is None else 0
    disk = count * math.pi * radii.max() ** 2 / window.area
    return bool(rim > 8 / 3 * logarithm + 8 * math.sqrt(logarithm) or disk > logarithm + 12)
