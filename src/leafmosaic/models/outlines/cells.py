"""The cells of a mosaic as a table. The tessellation starts `padding` pixels before the image."""

import numpy as np
import scipy

from leafmosaic.geometry.growth import Growth
from leafmosaic.geometry.tessellation import Tessellation
from leafmosaic.models.outlines.polygons import Corners, grown_outlines
from leafmosaic.models.outlines.scene import Columns, Scene, located


def grown_scene(growth: Growth, supersample: int, padding: int) -> Scene:
    labels = np.union1d(growth.labels(), growth.labels(supersample))
    nuclei = growth.nuclei[labels - 1] - [padding, padding, 0]
    columns = located(labels, nuclei) | {"birth": nuclei[:, 2]}
    return Scene(columns, polygons=lambda: grown_outlines(nuclei, growth.horizon))


def nucleus_columns(tessellation: Tessellation, corners: Corners, padding: int) -> Columns:
    """A row for each cell, at the nucleus that is nearest to its middle."""
    nuclei = np.asarray(tessellation.nuclei) - padding
    nuclei = nuclei[scipy.spatial.KDTree(nuclei).query(corners.middles())[1]]
    return located(np.arange(len(nuclei)) + 1, nuclei)


def triangle_columns(tessellation: Tessellation, corners: Corners, padding: int) -> Columns:
    """A row for each triangle, with its three nuclei."""
    mesh = scipy.spatial.Delaunay(tessellation.nuclei)
    nuclei = mesh.points[mesh.simplices[mesh.find_simplex(corners.middles() + padding)]] - padding
    names = ("x1", "y1", "x2", "y2", "x3", "y3")
    columns = located(np.arange(len(nuclei)) + 1, nuclei.mean(axis=1))
    return columns | dict(zip(names, nuclei.reshape(-1, 6).T, strict=True))


def regular_columns(
    tessellation: Tessellation, corners: Corners, padding: int, sides: int
) -> Columns:
    """The nearest vertex to the centre of a regular cell is one of its corners."""
    columns = nucleus_columns(tessellation, corners, padding)
    centres = np.column_stack([columns["x"], columns["y"]])
    vertices = tessellation.segments.reshape(-1, 2) - padding
    spokes = (vertices[scipy.spatial.KDTree(vertices).query(centres)[1]] - centres) @ [1, 1j]
    angles = np.angle(spokes) % (2 * np.pi / sides)
    return columns | {"radius": abs(spokes), "angle": angles, "sides": np.full(len(centres), sides)}


def line_columns(tessellation: Tessellation, corners: Corners, padding: int) -> Columns:
    """A row for each corner, with the line x cos(angle) + y sin(angle) = distance to the next."""
    graph = tessellation.graph
    on_line = corners.edges >= 0
    # The names of the cells on the two sides of a line differ by a key of its own.
    keys = np.bitwise_xor.reduce(tessellation.names[graph.pairs], axis=1)
    spans = (graph.segments[:, 2:] - graph.segments[:, :2]) @ [1, 1j]
    by_length = np.argsort(-abs(spans))  # the longest piece of a line fixes it best
    _, longest, numbers = np.unique(keys[by_length], return_index=True, return_inverse=True)
    lines = np.zeros(len(on_line), np.int64)
    lines[on_line] = numbers[np.argsort(by_length)][corners.edges[on_line]] + 1
    pieces = by_length[longest]
    angles = np.angle(1j * spans[pieces]) % np.pi
    x, y = graph.segments[pieces, :2].T - padding
    distances = x * np.cos(angles) + y * np.sin(angles)
    return located(corners.cells + 1, corners.points) | {
        "line": lines,
        "angle": np.append(np.nan, angles)[lines],
        "distance": np.append(np.nan, distances)[lines],
    }
