"""Exact expectations of a bombing process (Schachter's Sec. 4; Ahuja and Rosenfeld's Sec. V).

Distances are in pixels. `direction`, in radians from x towards y, is idle for isotropic shapes.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.theory.covariogram import overlap
from leafmosaic.theory.quadrature import gauss

_ARC = np.pi * (np.arange(512) + 0.5) / 512


@dataclass(frozen=True)
class Coverage:
    """Convex bombs on Poisson centres, of which a square pixel has `intensity`."""

    shape: Shape
    radii: PowerLaw
    intensity: float

    @classmethod
    def of(cls, model: Any) -> "Coverage":
        """The theory of a bombing model."""
        return cls(model.outline, model.radii(), model.rate)

    @property
    def bomb_area(self) -> float:
        return self.shape.area * self.radii.moment(2)

    @property
    def bomb_perimeter(self) -> float:
        return self.shape.perimeter * self.radii.moment(1)

    @property
    def depth(self) -> float:
        """The mean number of bombs over a point."""
        return self.intensity * self.bomb_area

    @property
    def bare(self) -> float:
        return math.exp(-self.depth)

    @property
    def covered(self) -> float:
        """The covered fraction of the plane (Theorem III)."""
        return -math.expm1(-self.depth)

    @property
    def perimeter_density(self) -> float:
        """The length of the border between covered and bare, per unit area."""
        return self.intensity * self.bomb_perimeter * self.bare

    def meeting(self, area: ArrayLike, perimeter: ArrayLike) -> Array:
        """The mean number of bombs that meet a convex figure (Theorem II).

        The bombs or the figure must be isotropic.
        """
        mixed = np.asarray(perimeter) * self.bomb_perimeter / (2 * math.pi)
        return self.intensity * (np.asarray(area) + self.bomb_area + mixed)

    def _mixed_area(self, aspect: float, angle: ArrayLike) -> Array:
        """The mean area in Theorem I, less the areas of the bomb and of a figure of radius 1.

        It sums, over half of the figure's outline, each edge times the bomb's breadth across it.
        """
        edges = np.array([2, 2j * aspect])
        if self.shape.round:
            edges = (1j * aspect * np.cos(_ARC) - np.sin(_ARC)) * np.pi / len(_ARC)
        turns, weights = self.shape.angles()
        between = np.subtract.outer(angle, turns) % np.pi
        knots = np.unique(between) if between.size <= len(_ARC) else np.linspace(0, np.pi, 1441)
        seen = np.outer(np.exp(1j * knots), edges)
        long, short = np.abs(seen.imag), np.abs(seen.real) * self.shape.aspect[0]
        halves = np.hypot(long, short) if self.shape.round else long + short
        return 2 * self.radii.moment(1) * np.interp(between, knots, halves.sum(axis=1)) @ weights

    def meeting_figure(self, radius: ArrayLike, aspect: float, angle: ArrayLike) -> Array:
        """The mean number that meet an ellipse among ellipses, or else a rectangle (Theorem I)."""
        radius = np.asarray(radius, dtype=float)
        figure = Shape.of("ellipse" if self.shape.round else "rectangle", aspect)
        if self.shape.isotropic:
            return self.meeting(figure.area * radius**2, figure.perimeter * radius)
        mixed = radius * self._mixed_area(aspect, angle)
        return self.intensity * (figure.area * radius**2 + self.bomb_area + mixed)

    def neighbours(self, radius: ArrayLike, angle: ArrayLike = 0.0) -> Array:
        """The mean number of other bombs that meet a bomb of `radius` at `angle`."""
        return self.meeting_figure(radius, self.shape.aspect[0], angle)

    @property
    def isolation(self) -> float:
        """The probability that a bomb meets no other."""
        nodes, weights = gauss(96)
        logs = math.log(self.radii.high / self.radii.low) * nodes
        powers = (1 - self.radii.exponent) * logs
        weights = weights * np.exp(powers - powers.max())
        angles, chances = self.shape.angles()
        alone = np.exp(-self.neighbours(self.radii.low * np.exp(logs)[:, None], angles))
        return float(weights @ alone @ chances / weights.sum())

    def both_bare(self, distance: ArrayLike, direction: float = 0.0) -> Array:
        return np.exp(-self.depth * (2 - overlap(self.shape, self.radii, distance, direction)))

    def same_bomb(self, distance: ArrayLike, direction: float = 0.0) -> Array:
        """The probability that one bomb shows at both points: the top one over either has both."""
        share = overlap(self.shape, self.radii, distance, direction)
        return -np.expm1(-self.depth * (2 - share)) * share / (2 - share)

    def colours(self, shares: ArrayLike) -> Array:
        """The probability of the ground's colour, and then of each of the bombs'."""
        return np.concatenate([[self.bare], self.covered * np.asarray(shares)])

    def joint(self, shares: ArrayLike, distance: ArrayLike, direction: float = 0.0) -> Array:
        """The probability of colours i and j at two points, on the last two axes. 0 is ground."""
        ground, bombs = np.eye(np.size(shares) + 1)[0], np.concatenate([[0], np.asarray(shares)])
        neither, same = self.both_bare(distance, direction), self.same_bomb(distance, direction)
        one = self.bare - neither
        cases = [
            (neither, np.outer(ground, ground)),
            (one, np.outer(ground, bombs) + np.outer(bombs, ground)),
            (same, np.diag(bombs)),
            (self.covered - one - same, np.outer(bombs, bombs)),
        ]
        return np.sum([np.multiply.outer(chance, pattern) for chance, pattern in cases], axis=0)

    def edge_density(self, shares: ArrayLike, greys: ArrayLike) -> float:
        """The sum of the jumps in grey per unit length of a transect in a random direction.

        With two colours it is 2 P delta / pi. `greys` begin with the ground's.
        """
        shares, jumps = np.asarray(shares), np.abs(np.subtract.outer(greys, greys))
        visible = self.intensity * self.bomb_perimeter * scipy.special.exprel(-self.depth)
        on_ground = self.perimeter_density * jumps[0, 1:] @ shares
        on_bombs = (visible - self.perimeter_density) * shares @ jumps[1:, 1:] @ shares
        return float(2 / math.pi * (on_ground + on_bombs))


def switzer(covered: float, ratio: ArrayLike) -> Array:
    """Switzer's P_11 for disks, as Schachter and Ahuja give it, at `ratio` = distance / radius."""
    half = np.minimum(np.asarray(ratio, dtype=float) / 2, 1)
    union = 1 + 2 / np.pi * (half * np.sqrt(1 - half**2) + np.arcsin(half))
    return (2 * covered - 1 + (1 - covered) ** union) / covered
