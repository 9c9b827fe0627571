"""The geometry of a bombing process, and two views of it that need no colours."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.parameters import NonNegative, Positive
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import from_germs
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.shapes import Orientations, Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Aspect, Exponent, Length, Sampler

_Degrees = Annotated[float, Field(ge=-360, le=360)]
_Angles = Annotated[tuple[_Degrees, ...], Field(min_length=1, max_length=360)]


class Bombs(Sampler):
    """Poisson-placed shapes. `intensity` counts if it is set, and otherwise `coverage`."""

    most_bombs: ClassVar[int] = limits.SHAPES

    shape: Literal["segment", "ellipse", "disk", "rectangle", "square"]
    radius: Length
    radius_max: Length | None
    exponent: Exponent
    aspect: Aspect
    thickness: NonNegative
    orientation: Literal["isotropic", "upright"] | _Degrees | _Angles
    orientation_weights: tuple[Positive, ...] | None
    orientation_spread: Annotated[float, Field(ge=0, le=90)]
    intensity: NonNegative | None
    coverage: Annotated[float, Field(ge=0, lt=1)] | None

    @model_validator(mode="after")
    def _check_bombs(self) -> Self:
        if self.radius_max is not None and self.radius > self.radius_max:
            raise ValueError(f"radius={self.radius:g} is above radius_max={self.radius_max:g}")
        if self.shape == "segment" and self.thickness > 2 * self.radius:
            raise ValueError(f"thickness={self.thickness:g} is above the length, which is 2 radius")
        weights, angles = self.orientation_weights, self._angles
        if weights is not None and len(weights) != len(angles):
            raise ValueError(
                f"orientation_weights has {len(weights)} entries for {len(angles)} orientations"
            )
        if self.orientation_spread and not angles:
            raise ValueError("orientation_spread needs an angle to spread about: set orientation")
        if self.intensity is None and self.coverage is None:
            raise ValueError("set intensity or coverage")
        if self.intensity is None and self.outline.area == 0:
            raise ValueError("segments with thickness=0 cover nothing: set intensity")
        return self

    @property
    def _angles(self) -> tuple[float, ...]:
        """Those that `orientation` names, in degrees."""
        given = self.orientation
        if isinstance(given, str):
            return (0.0,) if given == "upright" else ()
        return given if isinstance(given, tuple) else (given,)

    @property
    def outline(self) -> Shape:
        name, aspect, angles = self.shape, self.aspect, self._angles
        if name == "segment":
            name, aspect = "rectangle", self.thickness / (2 * self.radius)
        if not angles or name == "disk":
            return Shape.of(name, aspect)
        if angles == (0,) and not self.orientation_spread:
            return Shape.of(name, aspect, orientation="upright")
        weights = self.orientation_weights or (1.0,) * len(angles)
        law = tuple(map(math.radians, angles)), weights, math.radians(self.orientation_spread)
        return replace(Shape.of(name, aspect), turns=Orientations(*law))

    def radii(self, scale: float = 1.0) -> PowerLaw:
        return PowerLaw(
            self.radius * scale, (self.radius_max or self.radius) * scale, self.exponent
        )

    @property
    def rate(self) -> float:
        """Centres per square pixel (Theorem III)."""
        if self.intensity is not None:
            return self.intensity
        return -math.log1p(-(self.coverage or 0)) / (self.outline.area * self.radii().moment(2))

    def fall(
        self, window: Sequence[float], scale: float, rng: np.random.Generator
    ) -> Iterator[Array]:
        """The grains that can meet `window`, in units of which a pixel has `scale`."""
        shape, intensity = self.outline, self.rate / scale**2
        for germs in Germs(window, self.radii(scale), shape.reach).poisson(rng, intensity):
            yield from_germs(germs, shape, rng)

    def check_limits(self, size: Size) -> None:
        bombs = self.rate * Germs(size, self.radii(), self.outline.reach).measure
        remedy = "lower size, model.intensity or model.coverage, or raise model.radius"
        limits.require_within(bombs, self.most_bombs, "bombs", remedy)


class BombMask(Bombs):
    """Whether the centre of each pixel is covered."""

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        screen = Screen(size[0], size[1])
        for grains in self.fall(size[::-1], 1, rng):
            for _ in screen.paint(grains, self.outline):
                pass
            if not screen.uncovered:
                break
        return {"image": screen.covered()}


class BombPositions(Bombs):
    """The grains themselves."""

    most_bombs: ClassVar[int] = limits.CELLS

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        grains = np.hstack([np.empty((6, 0)), *self.fall(size[::-1], 1, rng)])
        window = np.array(size[::-1], float)
        return {"grains": grains, "round": np.array(self.outline.round), "window": window}
