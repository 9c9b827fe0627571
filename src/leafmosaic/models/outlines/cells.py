"""The cells of a mosaic."""

from dataclasses import replace
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.growth import Growth
from leafmosaic.geometry.tessellation import Tessellation
from leafmosaic.models.cells import Delaunay
from leafmosaic.models.mosaic import Mosaic
from leafmosaic.models.outlines.polygons import Corners, convex_corners, grown_outlines
from leafmosaic.models.outlines.scene import Columns, Scene, located

_SIDES = {"triangular": 3, "checkerboard": 4, "hexagonal": 6}


def cells(model: Mosaic, size: Size, rng: np.random.Generator) -> Scene:
    drawn: Any
    drawn, colours, levels = model.coloured_cells(size, rng)
    if isinstance(drawn, Growth):
        scene = _grown(drawn, model.supersample, model.padding)
    else:
        scene = _convex(model, drawn.tessellation, model.padding)
    labels = scene.columns["label"]
    columns = scene.columns | {"colour": colours[labels].astype(np.int64)}
    has_borders = model.colouring == "borders"
    border = (model.border_width, model.palette().means[-1]) if has_borders else None
    return replace(scene, columns=columns, values=levels[labels], border=border)


def _grown(growth: Growth, supersample: int, padding: int) -> Scene:
    labels = np.union1d(growth.labels(), growth.labels(supersample))
    nuclei = growth.nuclei[labels - 1] - [padding, padding, 0]
    columns = located(labels, nuclei) | {"birth": nuclei[:, 2]}
    return Scene(columns, polygons=lambda: grown_outlines(nuclei, growth.horizon))


def _convex(model: Mosaic, tessellation: Tessellation, padding: int) -> Scene:
    corners = convex_corners(tessellation)
    corners = corners._replace(points=corners.points - padding)
    if tessellation.nuclei is None:
        columns = _sides(tessellation, corners, padding)
    elif isinstance(model, Delaunay):
        columns = _triangles(tessellation.nuclei, corners.middles() + padding, padding)
    else:
        nuclei = tessellation.nuclei - padding
        nuclei = nuclei[scipy.spatial.KDTree(nuclei).query(corners.middles())[1]]
        columns = located(np.arange(len(nuclei)) + 1, nuclei)
        if model.structure in _SIDES:
            ends = tessellation.segments.reshape(-1, 2) - padding
            columns |= _regular(nuclei, ends, _SIDES[model.structure])
    return Scene(columns, polygons=lambda: np.split(corners.points, corners.firsts[1:]))


def _triangles(nuclei: Array, middles: Array, padding: int) -> Columns:
    mesh = scipy.spatial.Delaunay(nuclei)
    corners = nuclei[mesh.simplices[mesh.find_simplex(middles)]] - padding
    names = ("x1", "y1", "x2", "y2", "x3", "y3")
    columns = located(np.arange(len(corners)) + 1, corners.mean(axis=1))
    return columns | dict(zip(names, corners.reshape(-1, 6).T, strict=True))


def _regular(centres: Array, vertices: Array, sides: int) -> Columns:
    """The nearest vertex to the centre of a regular cell is one of its corners."""
    spokes = (vertices[scipy.spatial.KDTree(vertices).query(centres)[1]] - centres) @ [1, 1j]
    angles = np.angle(spokes) % (2 * np.pi / sides)
    return {"radius": abs(spokes), "angle": angles, "sides": np.full(len(centres), sides)}


def _sides(tessellation: Tessellation, corners: Corners, padding: int) -> Columns:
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
