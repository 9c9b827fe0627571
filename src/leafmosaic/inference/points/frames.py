"""Guesses the windows of patterns from their points, and finds windows that are partly empty."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.geometry.windows import Window

FEWEST = 3
"""Points that give a box, or a test."""

_PLAINLY = 1e-3
"""The chance that patterns of one frame are taken to differ in extent."""
_PLACES, _FEW_PLACES = 4096, 256
_VOID_QUANTILE = 0.7
_FEWEST_FOR_VOIDS = 20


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

    def plausible(counts: Sequence[float]) -> bool:
        chances = scipy.special.betainc(np.maximum(counts, 2)[:, None] - 1, 2, shares).clip(1e-300)
        together = scipy.special.gammaincc(chances.size, -np.log(chances).sum())  # Fisher's method
        return bool(min(together, chances.min() * chances.size) > _PLAINLY / 2)

    def independent(points: Array) -> float:
        box = Window.box(np.array([0.0, 1, 0, 1]))
        unit = (points - points.min(axis=0)) / np.ptp(points, axis=0)
        distances = scipy.spatial.KDTree(unit).query(box.grid(_FEW_PLACES))[0]
        return min(len(points), _void_intensity(distances))

    return plausible(list(map(len, spread))) or plausible(list(map(independent, spread)))


def _void_intensity(distances: Array) -> float:
    """Of Poisson points as far from places as these are. A tight cluster counts as one point."""
    void = math.pi * np.quantile(distances, _VOID_QUANTILE) ** 2
    return -math.log1p(-_VOID_QUANTILE) / void if void else math.inf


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
    if not among.any():
        return True
    count = min(len(points), _void_intensity(distances[among]) * window.area)
    logarithm = math.log(max(count, math.e))
    # In units of the area for each point, the rim outside the hull of uniform points in a box is
    # 8/3 log n on average (Rényi and Sulanke), and the largest empty disk a little over log n.
    rim = count * (1 - hull.volume) if window.inside is None else 0
    disk = count * math.pi * np.minimum(distances, window.depth(places)).max() ** 2 / window.area
    return bool(rim > 8 / 3 * logarithm + 8 * math.sqrt(logarithm) or disk > logarithm + 12)
