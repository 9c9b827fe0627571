"""The keys that describe Lee's leaves, opaque or transparent."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from leafmosaic._shared.parameters import NonNegative
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Aspect, Exponent, Length, Supersample
from leafmosaic.models.greys import Greys


class Leaves(Greys):
    """Convex shapes with radii from a power law, and a grey level each."""

    shape: Literal["disk", "ellipse", "square", "rectangle", "polygon"]
    aspect: Aspect | tuple[Aspect, Aspect]
    sides: Annotated[int, Field(ge=3, le=64)]
    orientation: Literal["isotropic", "upright"]
    r_min: Length
    r_max: Length
    exponent: Exponent
    supersample: Supersample
    noise: NonNegative

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if self.r_min > self.r_max:
            raise ValueError(f"r_min={self.r_min:g} is above r_max={self.r_max:g}")
        if isinstance(self.aspect, tuple) and self.aspect[0] > self.aspect[1]:
            raise ValueError(f"aspect={list(self.aspect)} must run from low to high")
        return self

    @property
    def outline(self) -> Shape:
        return Shape.of(self.shape, self.aspect, self.sides, self.orientation)

    def radii(self, scale: float = 1.0) -> PowerLaw:
        """The law of the radius, in units of which a pixel has `scale`."""
        return PowerLaw(self.r_min * scale, self.r_max * scale, self.exponent)
