"""Point processes (Schachter and Ahuja 1979, Sec. 2). An image counts the points in each pixel."""

import math
from abc import abstractmethod
from typing import Annotated, ClassVar

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.parameters import Positive
from leafmosaic.models.base import SPREAD, Length, Sampler
from leafmosaic.models.outlines.scene import Scene, located
from leafmosaic.theory import points as exact


def _poisson(window: Array, margin: float, intensity: float, rng: np.random.Generator) -> Array:
    box = window + 2 * margin
    return rng.random((rng.poisson(intensity * box.prod()), 2)) * box - margin


class PointProcess(Sampler):
    """Points that are stationary up to the border: what acts on the window is drawn too.

    A pixel's label is the number of a point in it, counted from 1 along "points", or else 0.
    """

    has_labels: ClassVar[bool] = True

    intensity: Positive

    @property
    @abstractmethod
    def theory(self) -> exact.SecondOrder: ...

    @abstractmethod
    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        """Rows (x, y), of which some may lie outside the window."""

    def expected_work(self, window: Array) -> float:
        """How many points are drawn."""
        return self.theory.intensity * window.prod()

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        window = np.array(size[::-1], float)
        points = self.scatter(window, rng)
        points = points[((points >= 0) & (points < window)).all(axis=1)]
        column, row = points.astype(int).T
        sample = {"image": np.zeros(size, np.float32), "points": points, "window": window}
        np.add.at(sample["image"], (row, column), 1)
        if labels:
            sample["labels"] = np.zeros(size, np.int32)
            np.maximum.at(sample["labels"], (row, column), np.arange(1, len(points) + 1))
        return sample

    def geometry(self, size: Size, rng: np.random.Generator) -> Scene:
        points = self.sample(size, rng)["points"]
        return Scene(located(np.arange(len(points)) + 1, points))

    def check_limits(self, size: Size) -> None:
        work = self.expected_work(np.array(size, float))
        limits.require_within(work, limits.CELLS, "points", "lower model.intensity or size")

    def value_range(self) -> tuple[float, float]:
        mean = self.theory.intensity
        return 0, max(1, math.ceil(mean + SPREAD * math.sqrt(mean)))


class PoissonPoints(PointProcess):
    """Poisson points in the plane."""

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.poisson(self.intensity)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        return _poisson(window, 0, self.intensity, rng)


class GridPoints(PointProcess):
    """Poisson points on the grid: a pixel has one with probability 1 - exp(-intensity)."""

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.grid(self.intensity)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        pixels = int(window.prod())
        chosen = rng.choice(
            pixels, rng.binomial(pixels, -math.expm1(-self.intensity)), replace=False
        )
        return np.column_stack(np.unravel_index(chosen, window.astype(int))) + 0.5

    def value_range(self) -> tuple[float, float]:
        return 0, 1


class NeymanScott(PointProcess):
    """Clusters: Poisson parents, each with a Poisson number of children uniform in a disk."""

    children: Annotated[float, Field(gt=0, le=limits.CELLS)]
    radius: Length

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.neyman_scott(self.intensity, self.children, self.radius)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        parents = _poisson(window, self.radius, self.intensity, rng)
        homes = np.repeat(parents, rng.poisson(self.children, len(parents)), axis=0)
        area, turn = rng.random((2, len(homes)))
        steps = self.radius * np.sqrt(area) * np.exp(2j * np.pi * turn)
        return homes + steps.view(float).reshape(-1, 2)

    def expected_work(self, window: Array) -> float:
        return self.intensity * (1 + self.children) * (window + 2 * self.radius).prod()


class Matern(PointProcess):
    """Inhibition: Poisson points, less all that have another within twice the radius."""

    radius: Length

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.matern(self.intensity, self.radius)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        points = _poisson(window, 2 * self.radius, self.intensity, rng)
        nearest = scipy.spatial.KDTree(points).query(points, k=[2])[0][:, 0]
        return points[nearest > 2 * self.radius]

    def expected_work(self, window: Array) -> float:
        return self.intensity * (window + 4 * self.radius).prod()


class MixedPoisson(PointProcess):
    """Poisson points whose intensity is drawn for each image from a gamma law."""

    variation: Annotated[float, Field(ge=1e-6, le=3)]

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.poisson(self.intensity, self.variation)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        factor = rng.gamma(self.variation**-2, self.variation**2)
        return _poisson(window, 0, self.intensity * factor, rng)


class DoublyStochastic(PointProcess):
    """Poisson points whose intensity is a random field: zero under disk bombs, level elsewhere."""

    radius: Length
    coverage: Annotated[float, Field(ge=0, lt=1)]

    @property
    def _bombs(self) -> float:
        return -math.log1p(-self.coverage) / (math.pi * self.radius**2)

    @property
    def theory(self) -> exact.SecondOrder:
        return exact.doubly_stochastic(self.intensity, self.radius, self.coverage)

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        bombs = _poisson(window, self.radius, self._bombs, rng)
        points = _poisson(window, 0, self.intensity / (1 - self.coverage), rng)
        return points[scipy.spatial.KDTree(bombs).query(points)[0] > self.radius]

    def expected_work(self, window: Array) -> float:
        rate = self._bombs + self.intensity / (1 - self.coverage)
        return rate * (window + 2 * self.radius).prod()
