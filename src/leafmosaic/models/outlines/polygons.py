"""The outlines of cells."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.tessellation import Tessellation

_ROUNDING = 1e-12
"""Of a coordinate, as a share of the window."""
_TOLERANCE = 0.01
"""How far, in pixels, a curved edge may lie from the chords that stand for it."""
_FIRST_RAYS = 24
_FINEST = 1e-9
"""The least angle between two rays."""


class Corners(NamedTuple):
    """The corners of convex cells, cell by cell and in order around each."""

    cells: Array
    points: Array
    edges: Array
    """The edge of the graph that leads to the next corner, or -1 for the window's frame."""

    @property
    def firsts(self) -> Array:
        return np.flatnonzero(np.diff(self.cells, prepend=-1))

    def middles(self) -> Array:
        """A point inside each cell."""
        return np.add.reduceat(self.points, self.firsts) / np.bincount(self.cells)[:, None]


def convex_corners(tessellation: Tessellation) -> Corners:
    """The cells of the graph, cut to the window."""
    graph, window = tessellation.graph, np.array(tessellation.window, float)
    # Each edge is walked once for each of its cells, with the cell towards (-dy, dx).
    starts = np.vstack([graph.segments[:, 2:], graph.segments[:, :2]])
    ends = np.roll(starts, len(graph.segments), axis=0)
    cells = graph.pairs.T.ravel()
    leaves_window = np.minimum(ends, window - ends).min(axis=1) < _ROUNDING * window.max()

    frame = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * window
    along, towards = (ends - starts) @ [1, 1j], (frame[:, None] - starts) @ [1, 1j]
    is_beyond = (along.conj() * towards).imag < 0
    owners = [np.bincount(cells, beyond, graph.cells).argmin() for beyond in is_beyond]

    edges = np.tile(np.arange(len(graph.segments)), 2)
    edges = np.append(edges, np.full(leaves_window.sum() + len(frame), -1))
    points = np.vstack([starts, ends[leaves_window], frame]).clip(0, window)
    cells = np.concatenate([cells, cells[leaves_window], owners])
    places = points @ [1, 1j]
    middles = np.bincount(cells, places.real) + 1j * np.bincount(cells, places.imag)
    order = np.lexsort([np.angle(places - (middles / np.bincount(cells))[cells]), cells])
    return Corners(cells[order], points[order], edges[order])


def grown_outlines(nuclei: Array, horizon: float) -> Iterator[Array]:
    """The cell of each nucleus (x, y, birth), as far as it has grown by the time `horizon`."""
    tree = scipy.spatial.KDTree(nuclei[:, :2])
    for k, nucleus in enumerate(nuclei):
        reach = horizon - nucleus[2]
        near = [j for j in tree.query_ball_point(nucleus[:2], horizon + reach) if j != k]
        outline = _grown_outline(nuclei[near] - nucleus, reach)
        yield nucleus[:2] + np.column_stack([outline.real, outline.imag])


def _grown_outline(rivals: Array, reach: float) -> Array:
    """A cell is seen whole from its nucleus, so rays find its edge. Add rays where it bends."""
    x, y, delay = rivals.T

    def ends(angles: Array) -> tuple[Array, Array]:
        """Where each ray stops, and at which rival; the last stands for the horizon."""
        rays = np.exp(1j * angles)[..., None]
        inverse = 2 * (rays.real * x + rays.imag * y - delay) / (x**2 + y**2 - delay**2)
        inverse = np.concatenate([inverse, np.full(rays.shape, 1 / reach)], axis=-1)
        return rays[..., 0] / inverse.max(axis=-1), inverse.argmax(axis=-1)

    towards = np.arctan2(y, x) % (2 * np.pi)  # a small neighbour could hide between even rays
    towards = towards[ends(towards)[1] == np.arange(len(x))]
    low = kept = np.union1d(np.linspace(0, 2 * np.pi, _FIRST_RAYS, endpoint=False), towards)
    high = np.append(low[1:], 2 * np.pi)
    while len(low):
        half = (low + high) / 2
        (first, middle, last), met = ends(np.array([low, half, high]))
        bends = abs(((middle - first) * np.sign(last - first).conj()).imag) > _TOLERANCE
        has_corner = (met != met[0]).any(axis=0) & (abs(last - first) > 2 * _TOLERANCE)
        split = (bends | has_corner) & (high - low > _FINEST)
        kept = np.append(kept, half[split])
        low, high = np.append(low[split], half[split]), np.append(half[split], high[split])
    return ends(np.sort(kept))[0]
