"""Convex shapes of unit radius: their outline, area, perimeter and covariogram.

The radius is half the long axis of an ellipse, half the long side of a square or rectangle, and
the distance from the centre to a corner of a regular polygon. `aspect` is short over long.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array

_DIRECTIONS = 96
_DEVIATIONS = np.linspace(-5, 5, 401)


def disk_overlap(distance: ArrayLike) -> Array:
    """The fraction of a unit disk that a copy at `distance` overlaps (Lee's Eq. 35)."""
    half = np.minimum(np.asarray(distance, dtype=float) / 2, 1.0)
    return 2 / np.pi * (np.arccos(half) - half * np.sqrt(1 - half**2))


@dataclass(frozen=True)
class Orientations:
    """A law F of the angle of a shape's long axis (Schachter and Ahuja 1979, Sec. 4).

    It is one of `angles`, chosen by weight, plus a normal deviation. In radians from x towards y.
    """

    angles: tuple[float, ...]
    weights: tuple[float, ...]
    spread: float = 0.0

    @property
    def _chances(self) -> Array:
        return np.array(self.weights) / sum(self.weights)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        chosen = rng.choice(self.angles, count, p=self._chances)
        return chosen + self.spread * rng.standard_normal(count)

    def nodes(self) -> tuple[Array, Array]:
        """Angles and weights for a mean over the law."""
        deviations = _DEVIATIONS if self.spread else np.zeros(1)
        density = np.exp(-(deviations**2) / 2)
        angles = np.add.outer(self.angles, self.spread * deviations)
        return angles.ravel(), np.outer(self._chances, density / density.sum()).ravel()


@dataclass(frozen=True)
class Shape:
    """A family of shapes: the aspect is uniform on a range, and so is the angle unless upright."""

    name: str
    aspect: tuple[float, float] = (1.0, 1.0)
    sides: int = 4
    upright: bool = False
    turns: Orientations | None = None
    """The law of the angle, if it is neither uniform nor upright."""

    @classmethod
    def of(
        cls,
        name: str,
        aspect: float | tuple[float, float] = 1.0,
        sides: int = 4,
        orientation: str = "isotropic",
    ) -> "Shape":
        """The shape that config keys describe. Keys that do not apply to `name` are ignored."""
        low, high = (aspect, aspect) if isinstance(aspect, int | float) else aspect
        return cls(
            name,
            (low, high) if name in ("ellipse", "rectangle") else (1.0, 1.0),
            sides if name == "polygon" else 4,
            orientation == "upright" or name == "disk",
        )

    @property
    def round(self) -> bool:
        return self.name in ("disk", "ellipse")

    @property
    def isotropic(self) -> bool:
        return self.name == "disk" or not (self.upright or self.turns)

    def angles(self) -> tuple[Array, Array]:
        """Quadrature nodes and weights for the mean over the angle, if it is not uniform."""
        return self.turns.nodes() if self.turns else (np.zeros(1), np.ones(1))

    @property
    def reach(self) -> float:
        """How far a shape can extend from its centre along x or y."""
        if self.name in ("square", "rectangle") and not self.upright:
            return math.hypot(1, self.aspect[1])
        return 1.0

    @property
    def diameter(self) -> float:
        """A bound on the distance between two points of a shape."""
        return 2 * math.hypot(1, self.aspect[1]) if self.name in ("square", "rectangle") else 2.0

    @property
    def has_one_pose(self) -> bool:
        """Whether all grains have the same direction and aspect."""
        return self.upright and not self.turns and self.aspect[0] == self.aspect[1]

    def edges(self) -> Array:
        """A row (nx, ny, d, e, b, x, y) for each edge, or pair of parallel edges. None if round.

        The inside is -b < n.p / (d + e * aspect) < 1, and the edge ends at (x, y * aspect).
        b is 1 for a pair, and out of sight for a single edge.
        """
        if self.round:
            return np.empty((0, 7))
        if self.name != "polygon":
            return np.array([[1.0, 0, 1, 0, 1, 1, 1], [0, 1, 0, 1, 1, -1, 1]])
        half = np.pi / self.sides
        count, back = (self.sides, 1e50) if self.sides % 2 else (self.sides // 2, 1.0)
        turns = self._normal_angles()[:count]
        normals = np.column_stack([np.cos(turns), np.sin(turns)])
        corners = np.column_stack([np.cos(turns + half), np.sin(turns + half)])
        return np.hstack([normals, np.tile([math.cos(half), 0, back], (count, 1)), corners])

    def _normal_angles(self) -> Array:
        return np.pi / 2 + 2 * np.pi / self.sides * np.arange(self.sides)

    def _aspects(self) -> tuple[Array, Array]:
        """Quadrature nodes and weights for the mean over the aspect."""
        low, high = self.aspect
        nodes, weights = np.polynomial.legendre.leggauss(1 if low == high else 12)
        return low + (high - low) * (nodes + 1) / 2, weights / 2

    @property
    def area(self) -> float:
        """The mean area."""
        if self.name == "polygon":
            return self.sides / 2 * math.sin(2 * math.pi / self.sides)
        return (math.pi if self.round else 4) * sum(self.aspect) / 2

    @property
    def perimeter(self) -> float:
        """The mean perimeter."""
        if self.name == "polygon":
            return 2 * self.sides * math.sin(math.pi / self.sides)
        aspects, weights = self._aspects()
        each = 4 * scipy.special.ellipe(1 - aspects**2) if self.round else 4 * (1 + aspects)
        return float(each @ weights)

    def covariogram(self, distance: ArrayLike, direction: float = 0.0) -> Array:
        """The mean area that a shape shares with a copy moved by `distance` along `direction`."""
        distance = np.asarray(distance, dtype=float)
        if self.name == "disk":
            return np.pi * disk_overlap(distance)
        # A shape's covariogram has its mirror lines, so the directions between two will do.
        sector = np.pi / self.sides if self.name == "polygon" else np.pi / 2
        count = _DIRECTIONS // 8 if self.name == "polygon" else _DIRECTIONS
        turns = np.pi / 2 + sector * (np.arange(count) + 0.5) / count
        weights = np.full(count, 1 / count)
        if not self.isotropic:
            angles, weights = self.angles()
            turns = direction - angles
        dx, dy = distance[..., None] * np.cos(turns), distance[..., None] * np.sin(turns)
        pairs = zip(*self._aspects(), strict=True)
        return np.sum([w * self._overlap(dx, dy, a) @ weights for a, w in pairs], axis=0)

    def _overlap(self, dx: Array, dy: Array, aspect: float) -> Array:
        if self.round:
            return np.pi * aspect * disk_overlap(np.hypot(dx, dy / aspect))
        if self.name != "polygon":
            return np.maximum(2 - np.abs(dx), 0) * np.maximum(2 * aspect - np.abs(dy), 0)
        # The overlap has the polygon's own normals: clip each of its edges by all the others.
        turns, apothem = self._normal_angles(), math.cos(math.pi / self.sides)
        nx, ny = np.cos(turns), np.sin(turns)
        offsets = apothem + np.minimum(dx[..., None] * nx + dy[..., None] * ny, 0)
        area = np.zeros_like(dx)
        for k in range(self.sides):
            along, across = nx[k] * ny - ny[k] * nx, nx[k] * nx + ny[k] * ny
            room = offsets - offsets[..., k, None] * across
            ahead, behind = along > 1e-9, along < -1e-9
            end = (room[..., ahead] / along[ahead]).min(axis=-1)
            start = (room[..., behind] / along[behind]).max(axis=-1)
            exists = (room[..., ~(ahead | behind)] > -1e-12).all(axis=-1)
            area += exists * np.maximum(end - start, 0) * offsets[..., k] / 2
        return np.maximum(area, 0)
