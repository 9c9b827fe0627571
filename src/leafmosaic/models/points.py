"""Point processes (Schachter and Ahuja 1979, Sec. 2). The image counts the points in each pixel."""

import math
from abc import abstractmethod
from typing import Annotated

import numpy as np
import scipy
from pydantic import Field

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.models.base import Length, Sampler
from leafmosaic.parameters import Positive


def _poisson(window: Array, margin: float, intensity: float, rng: np.random.Generator) -> Array:
    box = window + 2 * margin
    return rng.random((rng.poisson(intensity * box.prod()), 2)) * box - margin


class PointProcess(Sampler):
    """Points that are stationary up to the border: what acts on the window is drawn too."""

    intensity: Positive

    @abstractmethod
    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        """Rows (x, y), of which some may lie outside the window."""

    def expected_work(self, window: Array) -> float:
        """How many points are drawn."""
        return self.intensity * window.prod()

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        window = np.array(size[::-1], float)
        points = self.scatter(window, rng)
        points = points[((points >= 0) & (points < window)).all(axis=1)]
        column, row = points.astype(int).T
        counts = np.bincount(row * size[1] + column, minlength=math.prod(size))
        return {"image": counts.reshape(size).astype(np.float32), "points": points, "window": window}

    def check_limits(self, size: Size) -> None:
        work = self.expected_work(np.array(size, float))
        limits.require_within(work, limits.CELLS, "points", "lower model.intensity or size")

    def value_range(self) -> tuple[float, float]:
        return 0, max(1, math.ceil(self.intensity + 4 * math.sqrt(self.intensity)))


class PoissonPoints(PointProcess):
    """Poisson points in the plane."""

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        return _poisson(window, 0, self.intensity, rng)


class GridPoints(PointProcess):
    """The Poisson process on the grid: a pixel holds a point with probability 1 - exp(-intensity)."""

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        return np.argwhere(rng.random(window.astype(int)) < -math.expm1(-self.intensity)) + 0.5


class NeymanScott(PointProcess):
    """Clusters: Poisson parents, each with a Poisson number of children uniform in a disk."""

    children: Positive
    radius: Length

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

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        points = _poisson(window, 2 * self.radius, self.intensity, rng)
        nearest = scipy.spatial.KDTree(points).query(points, k=[2])[0][:, 0]
        return points[nearest > 2 * self.radius]

    def expected_work(self, window: Array) -> float:
        return self.intensity * (window + 4 * self.radius).prod()


class MixedPoisson(PointProcess):
    """Poisson points whose intensity is drawn for each image from a gamma law."""

    variation: Annotated[float, Field(ge=1e-6, le=3)]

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

    def scatter(self, window: Array, rng: np.random.Generator) -> Array:
        bombs = _poisson(window, self.radius, self._bombs, rng)
        points = _poisson(window, 0, self.intensity / (1 - self.coverage), rng)
        return points[scipy.spatial.KDTree(bombs).query(points)[0] > self.radius]

    def expected_work(self, window: Array) -> float:
        rate = self._bombs + self.intensity / (1 - self.coverage)
        return rate * (window + 2 * self.radius).prod()
