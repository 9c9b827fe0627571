"""Voronoi and Delaunay tessellations of a Poisson process in the whole plane.

Nuclei are drawn in a margin around the window. The result stands once every empty disk that it
rests on lies within that margin, for then no farther nucleus could change it. Until then the same
process is extended outwards, so nothing is rejected and the law is exact.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.tessellation import Tessellation, Window

FIRST_MARGIN = 2.5
"""In mean spacings of the nuclei."""

_CORNERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


@dataclass(frozen=True)
class Mesh:
    """A Delaunay triangulation of the nuclei within `margin` of a window."""

    window: Window
    margin: float
    points: Array
    ends: Array
    """The two nuclei of each edge."""
    triangles: Array
    """The two triangles of each edge, in the order of `Tessellation.sides`."""
    centres: Array
    radii: Array
    corners: Array
    """The three nuclei of each triangle, anticlockwise."""

    def holds(self, centres: Array, radii: Array) -> bool:
        room = self.margin + np.minimum(*np.minimum(centres, self.window - centres).T)
        return bool((radii <= room).all())


def _meshes(window: Window, intensity: float, rng: np.random.Generator) -> Iterator[Mesh]:
    points, drawn, margin = np.empty((0, 2)), -math.inf, FIRST_MARGIN / math.sqrt(intensity)
    while True:
        box = np.array(window) + 2 * margin
        fresh = rng.random((rng.poisson(intensity * box.prod()), 2)) * box - margin
        beyond = np.maximum(*np.maximum(-fresh, fresh - window).T) > drawn
        points = np.vstack([points, fresh[beyond]])
        yield triangulate(window, margin, points)
        drawn, margin = margin, 1.5 * margin


def triangulate(window: Window, margin: float, points: Array) -> Mesh:
    """Four distant points are added to bound every cell. What leans on them is never settled."""
    guards = (_CORNERS - 0.5) * [5.0, 5.1] * (max(window) + 2 * margin) + np.array(window) / 2
    points = np.vstack([points, guards])
    mesh = scipy.spatial.Delaunay(points)  # corners run anticlockwise
    corners = points[mesh.simplices] @ [1, 1j]
    b, c = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    to_centre = (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * (b.conj() * c).imag)
    centres = corners[:, 0] + to_centre
    own, opposite = np.nonzero(mesh.neighbors > np.arange(len(corners))[:, None])
    ends = np.column_stack([mesh.simplices[own, (opposite + step) % 3] for step in (1, 2)])
    triangles = np.column_stack([mesh.neighbors[own, opposite], own])
    planar = np.column_stack([centres.real, centres.imag])
    return Mesh(window, margin, points, ends, triangles, planar, abs(to_centre), mesh.simplices)


def settled_voronoi(mesh: Mesh) -> Tessellation | None:
    """The distance to the nearest nucleus peaks at the ends of cut edges or at corners."""
    segments = mesh.centres[mesh.triangles].reshape(-1, 4)
    cells = Tessellation(mesh.window, segments, mesh.ends[:, ::-1], mesh.points)
    ends = cells.graph.segments.reshape(-1, 2)
    nearest = mesh.points[cells.names[cells.graph.pairs]].reshape(-1, 2)
    corners = _CORNERS * mesh.window
    from_corners = np.linalg.norm(corners[:, None] - mesh.points, axis=2).min(axis=1)
    settled = mesh.holds(ends, np.linalg.norm(ends - nearest, axis=1))
    return cells if settled and mesh.holds(corners, from_corners) else None


def settled_delaunay(mesh: Mesh) -> Tessellation | None:
    segments = mesh.points[mesh.ends].reshape(-1, 4)
    cells = Tessellation(mesh.window, segments, mesh.triangles, mesh.points)
    meeting = cells.names
    if not len(meeting):  # the window lies in one triangle, whose disk holds the origin
        meeting = np.flatnonzero(np.linalg.norm(mesh.centres, axis=1) <= mesh.radii)
    return cells if mesh.holds(mesh.centres[meeting], mesh.radii[meeting]) else None


def voronoi(window: Window, intensity: float, rng: np.random.Generator) -> Tessellation:
    """The cells of the points nearest to each nucleus. A cell's name indexes `nuclei`."""
    return next(filter(None, map(settled_voronoi, _meshes(window, intensity, rng))))


def delaunay(window: Window, intensity: float, rng: np.random.Generator) -> Tessellation:
    """The triangles whose circumscribed disks hold no nucleus."""
    return next(filter(None, map(settled_delaunay, _meshes(window, intensity, rng))))


def duals(
    window: Window, intensity: float, rng: np.random.Generator
) -> tuple[Tessellation, Tessellation]:
    """The Voronoi and the Delaunay tessellation of the same nuclei."""
    both = ((settled_voronoi(m), settled_delaunay(m)) for m in _meshes(window, intensity, rng))
    return next((cells, triangles) for cells, triangles in both if cells and triangles)
