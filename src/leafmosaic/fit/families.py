"""The models that a texture is compared with: each one's correlation, and its keys given a fit."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from leafmosaic import catalog
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.fit.palette import Levels
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Sampler
from leafmosaic.models.cells import Checkerboard
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.covariogram import overlap

_DISK = Shape.of("disk")
_CELLS_ACROSS = 50
_SMALLEST = 1.0
"""The least width of a shape: in blocks for cells and bombs, which are slow to sample if many."""


@dataclass(frozen=True)
class Look:
    """All that a fit says about a texture apart from its geometry."""

    mean: float
    deviation: float
    """The standard deviation without noise."""
    noise: float
    """The variance of the noise."""
    levels: Levels
    histogram: tuple[Array, Array]
    """The edges and counts of the smoothed grey level, scaled to mean 0 and variance 1."""
    mean_filter: int
    supersample: int

    def colours(self) -> tuple[Array, Array, Array]:
        """The probabilities, means and noise variances."""
        levels, probabilities = self.levels.colours()
        means = self.mean + self.deviation * levels
        return probabilities, means, self.noise * self.levels.noise_shares()

    def sensor(self) -> dict[str, int]:
        return {"mean_filter": self.mean_filter, "supersample": self.supersample}


@dataclass(frozen=True)
class Family(ABC):
    name: str
    supersample: ClassVar[int] = 1
    """Above 1, its pixels are always means of subpixels, with no further blur."""

    def sampler(self, keys: dict[str, Any]) -> Sampler:
        return catalog.model(self.name, keys)

    @abstractmethod
    def bounds(self, block: int, side: int) -> Array:
        """The least and greatest value of each length, in images `side` pixels across."""

    def sample_side(self, lengths: Array) -> float:
        """The side in pixels that is enough for a sample."""
        return _CELLS_ACROSS * lengths[0]

    @abstractmethod
    def correlation(self, distance: Array, lengths: Array, levels: Levels) -> Array: ...

    @abstractmethod
    def geometry(self, lengths: Array, levels: Levels) -> dict[str, float]:
        """The keys that are reported with intervals."""

    @abstractmethod
    def appearance(self, look: Look) -> dict[str, Any]:
        """The other keys."""


class Cells(Family):
    """The length is the root of the mean area of a cell."""

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST * block, 2 * side]])

    def correlation(self, distance: Array, lengths: Array, levels: Levels) -> Array:
        cells = CELLS[self.name]
        return cells.same_cell(distance, cells.scale_for_area(lengths[0] ** 2))

    def geometry(self, lengths: Array, levels: Levels) -> dict[str, float]:
        cells = CELLS[self.name]
        return {cells.key: cells.scale_for_area(lengths[0] ** 2)}

    def appearance(self, look: Look) -> dict[str, Any]:
        keys = dict(zip(("probabilities", "means", "variances"), look.colours(), strict=True))
        return keys | look.sensor()


class _UprightCheckerboard(Checkerboard):
    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step = self.mean_filter // 2, self.supersample
        places = (np.arange((side + 2 * padding) * step) / step for side in size)
        rows, columns = ((place / self.side + rng.random()).astype(int) for place in places)
        colours = np.array([self.draw_colours(rng, columns[-1] + 1) for _ in range(rows[-1] + 1)])
        pixels = self.palette().paint(colours[np.ix_(rows, columns)], step, rng)
        return {"image": self.finish(pixels, padding)}


class UprightSquares(Cells):
    """Squares along the rows of pixels. Their edges have no jags, and the features notice that."""

    def sampler(self, keys: dict[str, Any]) -> Sampler:
        return _UprightCheckerboard.checked(super().sampler(keys).model_dump())


@dataclass(frozen=True)
class Disks(Family):
    """Bombs of one radius and colour, which is the darker or the brighter of two."""

    colour: int

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST * block / 2, side]])

    def _coverage(self, levels: Levels) -> float:
        return levels.two().colours()[1][self.colour]

    def correlation(self, distance: Array, lengths: Array, levels: Levels) -> Array:
        shared = overlap(_DISK, PowerLaw(lengths[0], lengths[0], 0), distance)
        bare = 1 - self._coverage(levels)
        return (bare**-shared - 1) / (1 / bare - 1)

    def geometry(self, lengths: Array, levels: Levels) -> dict[str, float]:
        return {"radius": lengths[0], "coverage": self._coverage(levels)}

    def appearance(self, look: Look) -> dict[str, Any]:
        _, means, variances = replace(look, levels=look.levels.two()).colours()
        bombs = {"means": [means[self.colour]], "variances": variances[self.colour]}
        ground = {"ground": means[1 - self.colour], "ground_variance": variances[1 - self.colour]}
        return bombs | ground | look.sensor()


def _same_leaf(distance: Array, r_min: float, r_max: float) -> Array:
    shared = overlap(_DISK, PowerLaw(r_min, r_max, 3), distance)
    return shared / (2 - shared)


class Leaves(Family):
    """Disks with Lee's cubic law. The lengths are r_min and r_max / r_min."""

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST / 2, side], [1.01, 4096]])

    def sample_side(self, lengths: Array) -> float:
        return math.inf

    def correlation(self, distance: Array, lengths: Array, levels: Levels) -> Array:
        return _same_leaf(distance, lengths[0], lengths[0] * lengths[1])

    def geometry(self, lengths: Array, levels: Levels) -> dict[str, float]:
        return {"r_min": lengths[0], "r_max": lengths[0] * lengths[1]}

    def appearance(self, look: Look) -> dict[str, Any]:
        edges, counts = look.histogram
        keys = {
            "grey": "empirical",
            "histogram": [look.mean + look.deviation * edges, counts],
            "noise": math.sqrt(look.noise) / look.mean_filter,
            "supersample": look.supersample,
        }
        if look.mean_filter > 1:  # a Gaussian filter of the same variance
            keys |= {"filter": "gaussian", "filter_sigma": look.mean_filter / math.sqrt(12)}
        return keys


class FineLeaves(Leaves):
    """Lee's leaves, from 1/8 pixel, which the variogram cannot resolve: only r_max is fitted."""

    supersample = 8
    _R_MIN = 0.125

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST, 8 * side]])

    def correlation(self, distance: Array, lengths: Array, levels: Levels) -> Array:
        return _same_leaf(distance, self._R_MIN, lengths[0])

    def geometry(self, lengths: Array, levels: Levels) -> dict[str, float]:
        return {"r_max": lengths[0]}

    def appearance(self, look: Look) -> dict[str, Any]:
        sensed = replace(look, mean_filter=1, supersample=self.supersample)
        return {"r_min": self._R_MIN} | super().appearance(sensed)


FAMILIES = (
    *map(Cells, CELLS),
    UprightSquares("checkerboard"),
    Disks("bombing", colour=0),
    Disks("bombing", colour=1),
    Leaves("dead_leaves"),
    FineLeaves("dead_leaves"),
)
