"""The seven cell structures: W(d), the chance that points d apart share a cell, and cell sizes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic.theory import nuclei

_ROOT_3 = math.sqrt(3)


@dataclass(frozen=True)
class Cells:
    """A tessellation at any scale, from what is known of it at scale 1.

    `scale` is the value of the model's `key`. Means are over cells, each counted once.
    """

    title: str
    key: Literal["intensity", "side"]
    power: float
    """Lengths are proportional to this power of the scale."""
    unit_area: float
    unit_perimeter: float
    unit_same_cell: Callable[[Array], Array]

    def same_cell(self, distance: ArrayLike, scale: float) -> Array:
        """W(d)."""
        return self.unit_same_cell(np.asarray(distance, dtype=float) / scale**self.power)

    def area(self, scale: float) -> float:
        return self.unit_area * scale ** (2 * self.power)

    def perimeter(self, scale: float) -> float:
        return self.unit_perimeter * scale**self.power

    def chord(self, scale: float) -> float:
        """The mean width of a cell along a transect, which is -1 / W'(0)."""
        return math.pi * self.area(scale) / self.perimeter(scale)

    def scale_for_area(self, area: float) -> float:
        return (area / self.unit_area) ** (0.5 / self.power)


def _beyond(distance: Array, width: float) -> tuple[Array, Array]:
    """The angle and the far side of a right triangle with this hypotenuse and near side, or 0s."""
    longer = np.maximum(distance, width)
    return np.arccos(width / longer), np.sqrt(longer**2 - width**2)


def _lines(d: Array) -> Array:
    return np.exp(-2 * d)


def _squares(d: Array) -> Array:
    angle, side = _beyond(d, 1)
    near = 1 - (4 * d - d**2) / np.pi
    far = 1 - (2 + 4 * angle + d**2 - 4 * side) / np.pi
    return np.select([d <= 1, d < math.sqrt(2)], [near, np.maximum(far, 0)])


def _hexagons(d: Array) -> Array:
    """Sec. 3.3b, with its second and third branches corrected."""
    near = 1 - 4 * d / (_ROOT_3 * np.pi) + (1 / (_ROOT_3 * np.pi) - 1 / 9) * d**2
    angle, side = _beyond(d, _ROOT_3 / 2)
    middle = (5 + d**2) / 3 - (
        2 * _ROOT_3 * side + (4 * d**2 / 3 + 2) * (np.pi / 2 - angle)
    ) / np.pi
    angle, side = _beyond(d, _ROOT_3)
    far = ((2 * d**2 / 3 + 8) * (np.pi / 6 - angle) + (10 * side - d**2 - 6) / _ROOT_3) / np.pi
    return np.select([d <= 1, d <= _ROOT_3, d < 2], [near, middle, np.maximum(far, 0)])


def _triangles(d: Array) -> Array:
    """Sec. 3.3c, with the sign of the arccosine corrected."""
    angle, side = _beyond(d, _ROOT_3 / 2)
    first = 1 - 4 * _ROOT_3 * d / np.pi + (_ROOT_3 / np.pi + 2 / 3) * d**2
    second = (6 * _ROOT_3 * side - (4 * d**2 + 6) * angle) / np.pi
    return np.where(d < 1, np.maximum(first + second, 0), 0)


CELLS = {
    "poisson_line": Cells("Poisson line", "intensity", -1, 1 / math.pi, 2, _lines),
    "voronoi": Cells("Voronoi", "intensity", -0.5, 1, 4, nuclei.voronoi),
    "delaunay": Cells("Delaunay", "intensity", -0.5, 1 / 2, 32 / (3 * math.pi), nuclei.delaunay),
    "johnson_mehl": Cells(
        "Johnson\u2013Mehl",
        "intensity",
        -0.5,
        1,
        nuclei.JOHNSON_MEHL_PERIMETER,
        nuclei.johnson_mehl,
    ),
    "checkerboard": Cells("Checkerboard", "side", 1, 1, 4, _squares),
    "hexagonal": Cells("Hexagonal", "side", 1, 3 * _ROOT_3 / 2, 6, _hexagons),
    "triangular": Cells("Triangular", "side", 1, _ROOT_3 / 4, 3, _triangles),
}
