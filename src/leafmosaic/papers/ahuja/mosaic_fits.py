"""Ahuja and Rosenfeld's two ways of fitting a mosaic to a texture (1981, Sec. VI).

Both take the sums of `TextureTiles`, and p from the area of the thresholded figure.
A model's length is the root of the mean area of a cell or bomb, in pixels.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic.geometry.shapes import Shape
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import BlackCells

_LENGTHS = np.geomspace(0.25, 2048, 240)
_OCTANT = (np.arange(6) + 0.5) * np.pi / 24
_SQUARE = Shape.of("square", orientation="upright")


@dataclass(frozen=True, eq=False)
class Candidate(ABC):
    """A two-colour model of length 1, with its simulated number of components."""

    name: str
    amounts: Array
    """Black cells or bombs per unit area, rising."""
    components: Array
    """Per unit area, at each of `amounts`."""

    @abstractmethod
    def overlap(self, distance: Array, *, along_rows: bool = False) -> Array:
        """The share of a cell or bomb that a moved copy covers, in any direction or along rows."""

    def correlation(self, overlap: Array, p: float) -> Array:
        return overlap

    @abstractmethod
    def perimeter_density(self, p: float) -> float:
        """As Crofton's formula finds it from rows and columns."""

    @abstractmethod
    def amount(self, p: float) -> float: ...

    def component_density(self, p: float) -> float:
        """NaN beyond what was simulated. Sparse cells or bombs are a component each."""
        shares = np.append(1, self.components / self.amounts)
        amount = self.amount(p)
        return amount * float(np.interp(amount, np.append(0, self.amounts), shares, right=np.nan))


class CellCandidate(Candidate):
    def overlap(self, distance: Array, *, along_rows: bool = False) -> Array:
        cells = CELLS[self.name]
        return cells.same_cell(distance, cells.scale_for_area(1))

    def perimeter_density(self, p: float) -> float:
        return float(BlackCells(self.name).perimeter_density(p))

    def amount(self, p: float) -> float:
        return p


@dataclass(frozen=True, eq=False)
class SquareCandidate(Candidate):
    """Bombing with upright squares."""

    diagonals: bool = False
    """Borders are crossed along diagonals too, as by `statistics.tiles.SegmentedTiles`."""

    def overlap(self, distance: Array, *, along_rows: bool = False) -> Array:
        turns = [0.0] if along_rows and not self.diagonals else _OCTANT
        return np.array([_SQUARE.covariogram(2 * distance, t) / _SQUARE.area for t in turns])

    def correlation(self, overlap: Array, p: float) -> Array:
        return np.expm1(self.amount(p) * overlap).mean(axis=0) / np.expm1(self.amount(p))

    def perimeter_density(self, p: float) -> float:
        seen = math.pi / 4 * (3 / (1 + math.sqrt(2)) if self.diagonals else 1)  # of an upright side
        return 4 * seen * self.amount(p) * (1 - p)

    def amount(self, p: float) -> float:
        return float(-np.log1p(-p))


@dataclass(frozen=True)
class VariogramFit:
    length: float
    misfit: float
    """The root-mean-square residual over that of the variogram itself."""
    width: float
    """The mean run of the figure that the model then predicts, in pixels."""
    curve: Array


@lru_cache(maxsize=256)
def _overlaps(model: Candidate, lags: tuple[float, ...], lengths: tuple[float, ...]) -> Array:
    """All fits search the same lengths first, and those of one texture mostly the same after."""
    return model.overlap(np.array(lags) / np.array(lengths)[:, None])


def fit_variogram(model: Candidate, lags: Array, sums: Sums) -> VariogramFit:
    """Least squares for sill x (1 - correlation): the paper's variogram has no noise term.

    The sill is at most that of the sums, if they have one: short lags cannot fix it for wide cells.
    """
    p, measured = float(sums["area"] / sums["pixels"]), sums["ring_pairs"] > 0
    if measured.sum() < 3 or not 0 < p < 1:
        return VariogramFit(math.nan, math.nan, math.nan, lags * math.nan)
    variogram = sums["halves"][measured] / sums["ring_pairs"][measured]
    highest = sums.get("sill", math.inf) / sums["pixels"]

    def fitted(lengths: Array) -> tuple[Array, Array]:
        shapes = 1 - model.correlation(_overlaps(model, tuple(lags), tuple(lengths)), p)
        seen = shapes[:, measured]
        curves = shapes * np.minimum(seen @ variogram / (seen**2).sum(axis=1), highest)[:, None]
        return curves, np.linalg.norm(curves[:, measured] - variogram, axis=1)

    lengths = _LENGTHS
    for _ in range(2):  # each pass searches between the neighbours of the best so far
        best = np.clip(fitted(lengths)[1].argmin(), 1, len(lengths) - 2)
        lengths = np.geomspace(lengths[best - 1], lengths[best + 1], 21)
    curves, residuals = fitted(lengths)
    length, misfit = lengths[residuals.argmin()], residuals.min() / np.linalg.norm(variogram)
    next_door = float(model.correlation(model.overlap(np.array(1 / length), along_rows=True), p))
    width = 1 / ((1 - p) * (1 - next_door))
    return VariogramFit(float(length), float(misfit), float(width), curves[residuals.argmin()])


@dataclass(frozen=True)
class ComponentFit:
    length: float
    """At which the mean area of a component is the texture's."""
    perimeter_error: float
    """The relative error in a component's mean perimeter, at that length."""
    area_error: float
    """The relative error in its mean area, at the length that matches the perimeter."""


def component_means(sums: Sums) -> tuple[Array, Array]:
    """The mean area and perimeter of a component. Crofton's formula gives the perimeter."""
    border = np.pi / 2 * sums["changes"] / sums["pairs"] * sums["pixels"]
    return sums["area"] / sums["components"], border / sums["components"]


def match_components(model: Candidate, sums: Sums) -> ComponentFit:
    p = float(sums["area"] / sums["pixels"])
    density = model.component_density(p) if 0 < p < 1 and sums["components"] else math.nan
    if not density > 0:
        return ComponentFit(math.nan, math.nan, math.nan)
    area, perimeter = component_means(sums)
    length = math.sqrt(area * density / p)
    ratio = float(length * model.perimeter_density(p) / density / perimeter)
    return ComponentFit(length, ratio - 1, ratio**-2 - 1)
