"""Tessellations with their nuclei, for diagrams. Edges are rows of (x0, y0, x1, y1)."""

import copy

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic.geometry import growth, nuclei
from leafmosaic.models.base import Sampler
from leafmosaic.models.cells import Checkerboard, Hexagonal, Intensity, PoissonLine, Voronoi
from leafmosaic.models.mosaic import ConvexMosaic

_MOST_NUCLEI = 10**4


class _Diagram(Sampler):
    intensity: Intensity

    def check_limits(self, size: Size) -> None:
        count = self.intensity * (size[0] + 2) * (size[1] + 2)
        limits.require_within(count, _MOST_NUCLEI, "nuclei", "lower model.intensity or size")


class DualCells(_Diagram):
    """The edges of the Voronoi cells and of the Delaunay triangles of the same nuclei."""

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        cells, triangles = nuclei.duals((size[1], size[0]), self.intensity, rng)
        edges = {"cells": cells.graph.segments, "triangles": triangles.graph.segments}
        return edges | {"nuclei": np.asarray(cells.nuclei)}


class GrownCells(_Diagram):
    """Johnson-Mehl edges, their nuclei (x, y, birth), and when each pixel is reached."""

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        cells = growth.johnson_mehl(size, self.intensity, rng)
        owners = cells.labels() - 1
        x, y, birth = np.moveaxis(cells.nuclei[owners], -1, 0)
        rows, columns = np.indices(size) + 0.5
        reached = (birth + np.hypot(columns - x, rows - y)).astype(np.float32)
        return {
            "cells": cells.edges(),
            "nuclei": cells.nuclei[np.unique(owners)],
            "reached": reached,
        }


class _WithEdges(ConvexMosaic):
    """A mosaic's sample, and the "edges" of its cells."""

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        edges = self.coloured_cells(size, copy.deepcopy(rng))[0].edges(1) - self.padding
        return super().sample(size, rng, labels=labels) | {"edges": edges}


class EdgedPoissonLine(_WithEdges, PoissonLine): ...


class EdgedVoronoi(_WithEdges, Voronoi): ...


class EdgedCheckerboard(_WithEdges, Checkerboard): ...


class EdgedHexagonal(_WithEdges, Hexagonal): ...
