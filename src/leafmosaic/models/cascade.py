"""Infinitely divisible cascades (Chainais 2005, Definitions 1 and 2)."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field as Bounds
from pydantic import ValidationInfo, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.bulk_random import BulkGenerator
from leafmosaic._shared.parameters import AS_SHIPPED, Positive
from leafmosaic.geometry.fields import Field, torus_for
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import COS
from leafmosaic.geometry.pulses import Pulses
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.geometry.superposition import in_strips
from leafmosaic.models.base import SPREAD, Aspect, Length, Sampler
from leafmosaic.models.multipliers import Measure, measure_of
from leafmosaic.models.pieces.base import NeedsWholeImage, Painter, Piece, Streams, square_grid
from leafmosaic.models.pieces.plane import Plane, Process
from leafmosaic.theory import cascade as exact
from leafmosaic.theory.laws import LAWS

LawName = Literal["log_poisson", "log_normal", "uniform", "pareto", "normal", "gamma", "stable"]
KernelName = Literal["cylinder", "square", "smooth", "anisotropic"]

_FAINTEST = -87.0
"""ln Q is cut here, so that Q stays positive in float32."""
_LEAST_MEAN = 1e-30
_SMALL_ORDER = 1e-8
_PADDED_PIXELS = limits.PIXELS // 4
"""The Gaussian part holds several arrays of the padded size at once."""


class Cascade(Sampler):
    """A positive multifractal field Q of mean 1: a product of transparent pulses at all scales."""

    inner: Length
    outer: Length
    law: LawName
    kernel: KernelName
    tau2: float | None
    parameter: Positive | None
    dimensions: Annotated[int, Bounds(ge=1, le=3)]
    aspect: Aspect
    angle: float
    splits: tuple[Length, ...]
    part: Annotated[int, Bounds(ge=0)] | None
    log_contrast: bool
    density: Annotated[float, Bounds(ge=1e-6, le=1e6)]
    # The first releases lacked these two keys, and so may a user's copy of the YAML file.
    mean: Annotated[float, Bounds(ge=-1e30, le=1e30)] | None = None
    dry: Annotated[float, Bounds(ge=0, le=0.999)] = 0

    @model_validator(mode="after")
    def _check_cascade(self, info: ValidationInfo) -> Self:
        if self.inner >= self.outer:
            raise ValueError(f"inner={self.inner:g} is not below outer={self.outer:g}")
        if any(low >= high for low, high in self.bands):
            raise ValueError("splits must rise, and lie between inner and outer")
        if self.part is not None and self.part > len(self.splits):
            raise ValueError(f"part={self.part}: the splits give parts 0 to {len(self.splits)}")
        if self.kernel == "anisotropic" and self.dimensions == 1:
            raise ValueError("kernel=anisotropic needs two or three dimensions")
        if self.log_contrast and self.dry:
            raise ValueError("dry pixels have no logarithm: set dry=0 or log_contrast=false")
        if not self.log_contrast and self.mean is not None and self.mean < _LEAST_MEAN:
            raise ValueError(f"mean={self.mean:g} must be at least {_LEAST_MEAN:g}: Q is positive")
        if info.context != AS_SHIPPED and self.theory.degenerate:
            raise ValueError(
                f"the cascade is degenerate: tau'(1) <= -{self.dimensions}, so its mass gathers in "
                "ever fewer points. Weaken tau2 or parameter"
            )
        return self

    @property
    def axes(self) -> int:
        return self.dimensions

    @property
    def bands(self) -> list[tuple[float, float]]:
        """The smallest and largest diameters of each subcascade."""
        return list(pairwise([self.inner, *self.splits, self.outer]))

    @property
    def theory(self) -> exact.Cascade:
        """The law with its parameter: the one given, or else the one that gives `tau2`."""
        kernel = exact.Kernel(self.kernel, self.dimensions, self.aspect, math.radians(self.angle))
        if self.parameter is None:
            if self.tau2 is None:
                raise ValueError("set tau2 or parameter")
            return _solved(self.law, self.tau2, kernel, self.density)
        law = LAWS[self.law]
        low, high = sorted([law.weakest, law.strongest])
        if self.law != "log_poisson" and not low <= self.parameter <= high:
            raise ValueError(f"parameter, {law.meaning}, must be from {low:.3g} to {high:.3g}")
        return exact.Cascade(self.law, self.parameter, kernel, self.density)

    @property
    def measure(self) -> Measure:
        return measure_of(self.law, self.theory.parameter)

    def _excess(self, q: ArrayLike) -> Array:
        levels, weights = self.theory.kernel.levels()
        orders = np.asarray(q, dtype=float)[..., None] * levels
        return self.measure.excess(orders) @ weights * self.density

    @property
    def drift(self) -> float:
        """What keeps the mean of Q at 1: ln Q loses this times ln(outer / inner)."""
        return float(self.theory.psi(1) + self._excess(1))

    def tau_error(self, q: ArrayLike) -> Array:
        """tau(q) of what is drawn less that of the law. It is 0 but for gamma and stable."""
        return np.asarray(q) * self._excess(1) - self._excess(q)

    def pulses(self, size: Size, inner: float, outer: float) -> tuple[Germs, float]:
        """The germs, sized by radius, and their intensity."""
        order = self.dimensions
        intensity = (inner**-order - outer**-order) / order / self.theory.kernel.volume
        germs = Germs(size[::-1], PowerLaw(inner / 2, outer / 2, order + 1))
        return germs, intensity * self.measure.rate * self.density

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        bands = self.bands
        # Each band has its own stream, so that a part is the same alone as in the whole.
        seeds = rng.integers(2**63, size=(len(bands), 2))
        logs = (self._band(size, *bands[k], BulkGenerator(seeds[k])) for k in self.chosen)
        return self.finish(sum(logs, start=next(logs)))

    def painter(self, size: Size, rng: np.random.Generator) -> Painter | None:
        if self.dimensions != 2:
            return None
        if self.measure.variance:  # a Gaussian field is drawn whole, by a Fourier transform
            raise NeedsWholeImage(f"model.law={self.law}")
        return CascadePainter(self, size, rng)

    def finish(self, total: Array) -> Sample:
        """The sample whose ln Q is `total`."""
        total = total.astype(np.float32)
        if self.log_contrast:
            return {"image": total - np.float32(self._mean_log() - (self.mean or 0))}
        is_dry = total < self.drying.level if self.dry else None
        if self._log_unit:
            total += np.float32(self._log_unit)
        np.exp(np.maximum(total, _FAINTEST, out=total), out=total)
        if is_dry is not None:
            total[is_dry] = 0
        return {"image": total, "is_light": np.array(True)}

    @property
    def drying(self) -> exact.Drying:
        return _drying(self.theory, self.dry, self._log_range)

    @property
    def _log_unit(self) -> float:
        """Of the factor on Q that gives the samples their mean."""
        return math.log((self.mean or 1) / (self.drying.mean if self.dry else 1))

    @property
    def chosen(self) -> Sequence[int]:
        return range(len(self.bands)) if self.part is None else [self.part]

    @property
    def depth(self) -> float:
        """The measure of a cone: if compound Poisson, the mean number of pulses on a point."""
        return self.density * self._log_range

    @property
    def _log_range(self) -> float:
        return sum(math.log(self.bands[k][1] / self.bands[k][0]) for k in self.chosen)

    def _mean_log(self) -> float:
        small, one = self.theory.psi([_SMALL_ORDER, 1]) + self._excess([_SMALL_ORDER, 1])
        return float(small / _SMALL_ORDER - one) * self._log_range

    def _band(self, size: Size, inner: float, outer: float, rng: np.random.Generator) -> Array:
        """ln Q of the subcascade from `inner` to `outer`."""
        measure, kernel = self.measure, self.theory.kernel
        germs, intensity = self.pulses(size, inner, outer)
        pulses = Pulses(size, kernel.name, kernel.aspect, kernel.angle)
        for batch in in_strips(germs, rng, intensity):
            pulses.add(batch, measure.jumps(rng, batch.shape[1]))
        total = pulses.total()
        total -= self.drift * math.log(outer / inner)
        if measure.variance:
            field = _field(size, kernel, inner, outer)
            total += math.sqrt(measure.variance * self.density) * field.sample(size, rng)
        return total

    def check_limits(self, size: Size) -> None:
        germs, intensity = self.pulses(size, self.inner, self.outer)
        remedy = "raise model.inner, or lower model.density or size"
        limits.require_within(germs.measure * intensity, limits.SHAPES, "pulses", remedy)
        if self.measure.variance:
            padded = math.prod(torus_for(size, self.outer))
            limits.require_within(
                padded, _PADDED_PIXELS, "padded pixels", "lower model.outer or size"
            )

    def value_range(self) -> tuple[float, float]:
        exponent = min(-float(self.theory.tau(2)), 1) * self._log_range
        if self.log_contrast:  # the variance of ln Q, if it is normal
            centre, reach = self.mean or 0, SPREAD * math.sqrt(exponent)
            return centre - reach, centre + reach
        return 0, math.exp(self._log_unit) * (1 + SPREAD * math.sqrt(math.expm1(exponent)))


class CascadePainter(Painter):
    """For a compound Poisson law in the plane. A part is the same alone as in the whole."""

    def __init__(self, model: Cascade, size: Size, rng: np.random.Generator) -> None:
        self._model, self.grid, streams = model, square_grid(size, 1, 0), Streams(rng)
        model.check_limits(self.grid.piece(0, 0).size)
        self._planes, self._drift = [], 0.0
        for band in model.chosen:
            inner, outer = model.bands[band]
            germs, intensity = model.pulses(size, inner, outer)
            self._drift += model.drift * math.log(outer / inner)
            # Every kernel reaches as far along x and y as a disk does.
            process = Process(germs.sizes, Shape.of("disk"), model.measure.jumps, intensity)
            self._planes.append(Plane(process, self.grid, 1, 0, streams(band)))

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, kernel = self._model, self._model.theory.kernel
        pulses = Pulses(piece.size, kernel.name, kernel.aspect, kernel.angle)
        for plane in self._planes:
            rng = plane.own_stream(piece.row, piece.column)
            for grains, jumps in plane.in_any_order(piece, piece.size[::-1], rng):
                pulses.add(grains[:COS], jumps)
        return model.finish(pulses.total() - self._drift)


_solved = lru_cache(maxsize=64)(exact.Cascade.with_tau2)
_drying = lru_cache(maxsize=64)(exact.Cascade.drying)


@lru_cache(maxsize=4)
def _field(size: Size, kernel: exact.Kernel, inner: float, outer: float) -> Field:
    return Field.with_covariance(size, outer, lambda d: kernel.overlap(d, inner, outer))
