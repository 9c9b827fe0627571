"""The geometry of a bombing process, and two views of it that need no colours."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import from_germs
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Aspect, Exponent, Length, Sampler
from leafmosaic.parameters import NonNegative


class Bombs(Sampler):
    """Poisson-placed shapes. `intensity` counts if it is set, and otherwise `coverage`."""

    most_bombs: ClassVar[int] = limits.SHAPES

    shape: Literal["segment", "ellipse", "disk", "rectangle", "square"]
    radius: Length
    radius_max: Length | None
    exponent: Exponent
    aspect: Aspect
    thickness: NonNegative
    orientation: Literal["isotropic", "upright"]
    intensity: NonNegative | None
    coverage: Annotated[float, Field(ge=0, lt=1)] | None

    @model_validator(mode="after")
    def _check_bombs(self) -> Self:
        if self.radius_max is not None and self.radius > self.radius_max:
            raise ValueError(f"radius={self.radius:g} is above radius_max={self.radius_max:g}")
        if self.shape == "segment" and self.thickness > 2 * self.radius:
            raise ValueError(f"thickness={self.thickness:g} is above the length, which is 2 radius")
        if self.intensity is None and self.coverage is None:
            raise ValueError("set intensity or coverage")
        if self.intensity is None and self.outline.area == 0:
            raise ValueError("segments with thickness=0 cover nothing: set intensity")
        return self

    @property
    def outline(self) -> Shape:
        if self.shape == "segment":
            aspect = self.thickness / (2 * self.radius)
            return Shape.of("rectangle", aspect, orientation=self.orientation)
        return Shape.of(self.shape, self.aspect, orientation=self.orientation)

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
        shape = self.outline
        for germs in Germs(window, self.radii(scale), shape.reach).poisson(
            rng, self.rate / scale**2
        ):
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
