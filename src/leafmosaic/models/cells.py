"""The seven cell structures."""

import math
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Size
from leafmosaic.geometry import growth, lines, nuclei
from leafmosaic.geometry.lattices import LATTICES
from leafmosaic.geometry.tessellation import Tessellation, Window
from leafmosaic.models.base import Length
from leafmosaic.models.mosaic import Cells, ConvexMosaic, Mosaic

Intensity = Annotated[float, Field(ge=1e-12, le=1e12)]

_FEWER = "lower model.intensity or size"


class PoissonLine(ConvexMosaic):
    """Cells cut by random lines; a transect meets 2 x intensity of them per pixel."""

    structure: ClassVar[str] = "poisson_line"

    intensity: Intensity

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return lines.poisson_lines(window, self.intensity, rng)

    def check_cells(self, window: Window) -> None:
        crossings = lines.expected_lines(window, self.intensity) ** 2 / 2
        limits.require_within(crossings, limits.CELLS, "crossings of lines", _FEWER)


class _OnNuclei(ConvexMosaic):
    intensity: Intensity

    def check_cells(self, window: Window) -> None:
        sides = (side * math.sqrt(self.intensity) + 2 * nuclei.FIRST_MARGIN for side in window)
        limits.require_within(math.prod(sides), limits.CELLS, "nuclei", _FEWER)


class Voronoi(_OnNuclei):
    """The occupancy model: each Poisson nucleus takes the points nearest to it."""

    structure: ClassVar[str] = "voronoi"

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return nuclei.voronoi(window, self.intensity, rng)


class Delaunay(_OnNuclei):
    """The triangles that join Poisson nuclei whose Voronoi cells are adjacent."""

    structure: ClassVar[str] = "delaunay"

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return nuclei.delaunay(window, self.intensity, rng)


class JohnsonMehl(Mosaic):
    """Cells grown from nuclei born at a steady rate; intensity counts those that form one."""

    structure: ClassVar[str] = "johnson_mehl"

    intensity: Intensity

    def cells(self, size: Size, rng: np.random.Generator) -> Cells:
        return growth.johnson_mehl(size, self.intensity, rng)

    def check_cells(self, window: Window) -> None:
        horizon = growth.first_horizon((int(window[1]), int(window[0])), self.intensity)
        volume = math.prod(side + 2 * horizon for side in window) * horizon
        births = volume * growth.birth_rate(self.intensity)
        limits.require_within(births, limits.CELLS, "nuclei", _FEWER)


class _Regular(ConvexMosaic):
    side: Length

    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation:
        return LATTICES[self.structure].tessellate(window, self.side, rng)

    def check_cells(self, window: Window) -> None:
        cells = (math.hypot(*window) / self.side / LATTICES[self.structure].period) ** 2
        limits.require_within(cells, limits.CELLS, "cells", "raise model.side or lower size")


class Checkerboard(_Regular):
    """Squares, placed and turned at random."""

    structure: ClassVar[str] = "checkerboard"


class Hexagonal(_Regular):
    """Regular hexagons, placed and turned at random."""

    structure: ClassVar[str] = "hexagonal"


class Triangular(_Regular):
    """Equilateral triangles, placed and turned at random."""

    structure: ClassVar[str] = "triangular"
