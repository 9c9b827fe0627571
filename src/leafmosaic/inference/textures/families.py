"""The models with edges that a texture is compared with: their correlations, keys and samples."""

import math
from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, replace
from typing import Any, ClassVar

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.inference.textures.appearance import Appearance, Camera
from leafmosaic.inference.textures.levels import GreyLevels
from leafmosaic.io.datasets import summaries
from leafmosaic.models.cells import Checkerboard
from leafmosaic.theory.cascade import Kernel
from leafmosaic.theory.cells import CELLS

_CELLS_ACROSS = 40
_FEW_LEAVES = 6
_ALIASING = 0.04
"""In pixels."""
_QUANTILES = (5e-4, 0.003, 0.01, 0.04, 0.12, 0.3, 0.5, 0.7, 0.88, 0.96, 0.99, 0.997, 0.9995)
_SMALLEST = 1.0
"""The least width of a leaf, in pixels."""
_SMALLEST_CELL = 0.7
_LARGEST_CELL = 4
"""In sides of the images."""
_BLURS_ACROSS = 5
"""A shape is at least this many blurs wide. Smaller ones would merge into a Gaussian field."""
SHARP, BLURRED, AVERAGING = Camera(), Camera(blur=1.0), Camera(supersample=4)


def _least_width(block: int) -> float:
    """Of a cell or bomb. Those far smaller than a block would be slow to sample."""
    return _SMALLEST_CELL if block <= 2 else block


@dataclass(frozen=True)
class Family(ABC):
    name: str
    has_palette: ClassVar[bool] = False
    """Whether it is a cell or bombing model."""
    has_edges: ClassVar[bool] = False
    """Whether it is made of opaque shapes, and so can keep to a few exact levels."""

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        """Those to try, with the simplest first."""
        filters = [Camera(mean_filter=width) for width in mean_filters if width > 1]
        others = [AVERAGING, BLURRED] if 1 in mean_filters else []
        return [SHARP] * (1 in mean_filters) + others + filters

    @property
    def is_lattice(self) -> bool:
        """Whether all of an image shares one orientation, however large it is."""
        return self.name in CELLS and CELLS[self.name].key == "side"

    @abstractmethod
    def bounds(self, block: int, side: int) -> Array:
        """The least and greatest value of each length, in images `side` pixels across."""

    def width(self, lengths: Array) -> float:
        """Of its largest shapes."""
        return float(np.prod(lengths))

    def most_blur(self, lengths: Array) -> float:
        return self.width(lengths) / _BLURS_ACROSS

    def sample_side(self, lengths: Array) -> float:
        """The side in pixels that is enough for a sample."""
        return _CELLS_ACROSS * self.width(lengths)

    def least_error(self, lengths: Array, shapes: list[Size]) -> float:
        """The length's relative error in images of these shapes, which their parts hide."""
        return 0.0

    def rare_size(self, lengths: Array, pixels: int) -> float:
        """The size at which this many pixels would show only a few shapes."""
        return math.inf

    @abstractmethod
    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array: ...

    @abstractmethod
    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        """The keys that are reported with intervals."""

    @abstractmethod
    def look(self, look: Appearance) -> dict[str, Any]:
        """The other keys."""

    def greys(self, measured: tuple[Array, Array]) -> tuple[Array, Array]:
        """The edges and shares of its grey law, with a deviation near 1, given the texture's."""
        return measured

    def keys(self, lengths: Array, look: Appearance) -> dict[str, Any]:
        return self.geometry(lengths, look) | self.look(look)

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        """A sample, as the camera sees it."""
        return catalog.model(self.name, self.keys(lengths, look)).sample(size, rng)["image"]


class Cells(Family):
    """The length is the root of the mean area of a cell."""

    has_palette = has_edges = True

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_least_width(block), _LARGEST_CELL * side]])

    def least_error(self, lengths: Array, shapes: list[Size]) -> float:
        """A Poisson line crosses every part of an image, and the lines' number is random.

        Small squares look larger or smaller by the angle that they make with the pixels.
        """
        if self.name == "checkerboard":
            return _ALIASING / lengths[0]
        if self.name != "poisson_line":
            return 0.0
        intensity = CELLS[self.name].scale_for_area(lengths[0] ** 2)
        return (intensity * sum(4 * math.sqrt(math.prod(shape)) for shape in shapes)) ** -0.5

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        cells = CELLS[self.name]
        return cells.same_cell(distance, cells.scale_for_area(lengths[0] ** 2))

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        cells = CELLS[self.name]
        return {cells.key: cells.scale_for_area(lengths[0] ** 2)}

    def look(self, look: Appearance) -> dict[str, Any]:
        keys = dict(zip(("probabilities", "means", "variances"), look.colours(), strict=True))
        return keys | asdict(look.camera)


class _UprightCheckerboard(Checkerboard):
    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step = self.mean_filter // 2, self.supersample
        places = (np.arange((side + 2 * padding) * step) / step for side in size)
        rows, columns = ((place / self.side + rng.random()).astype(int) for place in places)
        colours = np.array([self.draw_colours(rng, columns[-1] + 1) for _ in range(rows[-1] + 1)])
        colours = colours[np.ix_(rows, columns)]
        return {"image": self.finish(self.paint(colours, colours, rng), padding)}


class UprightSquares(Cells):
    """Squares along the rows of pixels. Their edges have no jags, and the features notice that."""

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        keys = catalog.model(self.name, self.keys(lengths, look)).model_dump()
        return _UprightCheckerboard.checked(keys).sample(size, rng)["image"]


@dataclass(frozen=True)
class Disks(Family):
    """Bombs of one radius and colour, which is the darker or the brighter of two."""

    colour: int
    has_palette = has_edges = True

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_least_width(block), _LARGEST_CELL * side]]) / 2

    def width(self, lengths: Array) -> float:
        return 2 * lengths[0]

    def _coverage(self, levels: GreyLevels) -> float:
        """The chance of one of two levels that have this skewness."""
        lean = levels.skewness / math.hypot(levels.skewness, 2)
        return (1 - lean) / 2 if self.colour else (1 + lean) / 2

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        apart = np.minimum(distance / (2 * lengths[0]), 1)
        shared = 2 / np.pi * (np.arccos(apart) - apart * np.sqrt(1 - apart**2))
        bare = 1 - self._coverage(levels)
        return (bare**-shared - 1) / (1 / bare - 1)

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        return {"radius": lengths[0], "coverage": self._coverage(look.levels)}

    def look(self, look: Appearance) -> dict[str, Any]:
        if not look.exact or len(look.exact.values) > 2:
            look = replace(look, levels=replace(look.levels, excess=0.0), exact=None)
        _, means, variances = look.colours()
        bombs = {"means": [means[self.colour]], "variances": variances[self.colour]}
        ground = {"ground": means[1 - self.colour], "ground_variance": variances[1 - self.colour]}
        return bombs | ground | asdict(look.camera)


def shared_disks(distance: Array, smallest: float, largest: float) -> Array:
    """The chance that a disk over a point covers another, for diameters under the cubic law."""
    overlap = Kernel("cylinder", 2).overlap([distance], smallest, largest)
    return overlap / math.log(largest / smallest)


class Leaves(Family):
    """Disks with Lee's cubic law. The lengths are r_min and r_max / r_min."""

    has_edges = True

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        return [SHARP, AVERAGING, BLURRED]

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST / 2, side], [1.01, 4096]])

    def _radii(self, lengths: Array) -> tuple[float, float]:
        return lengths[0], lengths[0] * lengths[1]

    def width(self, lengths: Array) -> float:
        return 2 * self._radii(lengths)[1]

    def most_blur(self, lengths: Array) -> float:
        """Most leaves are far smaller than the largest."""
        return super().most_blur(lengths) / 3

    def rare_size(self, lengths: Array, pixels: int) -> float:
        """Every factor of e in the radius takes an equal share of the area."""
        r_min, r_max = self._radii(lengths)
        return math.sqrt(pixels / (_FEW_LEAVES * math.pi * (1 + math.log(r_max / r_min))))

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        shared = shared_disks(distance / 2, *self._radii(lengths))
        return shared / (2 - shared)

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        return dict(zip(("r_min", "r_max"), self._radii(lengths), strict=True))

    def look(self, look: Appearance) -> dict[str, Any]:
        keys = {
            "grey": "empirical",
            "histogram": look.greys(),
            "noise": math.sqrt(look.noise),
            "supersample": look.camera.supersample,
        }
        if look.camera.blur:
            keys |= {"filter": "gaussian", "filter_sigma": look.camera.blur}
        return keys

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        sharp = replace(look, noise=0.0, camera=replace(look.camera, blur=0.0))
        return look.expose(super().draw(lengths, sharp, size, rng), rng)


class FineLeaves(Leaves):
    """Lee's leaves, from 1/8 pixel, which the variogram cannot resolve: only r_max is fitted."""

    _R_MIN = 0.125

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        return [replace(camera, supersample=8) for camera in (SHARP, BLURRED)]

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[_SMALLEST, 8 * side]])

    def _radii(self, lengths: Array) -> tuple[float, float]:
        return self._R_MIN, lengths[0]


class NaturalLeaves(FineLeaves):
    """Lee's own model, with natural greys. A few large leaves hide the tails of a grey law."""

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        return super().cameras(mean_filters)[:1]

    def greys(self, measured: tuple[Array, Array]) -> tuple[Array, Array]:
        bins, counts = summaries.grey_histogram()
        edges = np.interp(_QUANTILES, np.cumsum([0, *counts]) / sum(counts), bins)
        spread = (edges[-4] - edges[3]) / 3.5  # 96% of a normal law lies below 1.75
        return (edges - np.median(edges)) / spread, np.diff([0, *_QUANTILES[1:-1], 1])
