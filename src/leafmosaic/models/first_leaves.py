"""Candidates for the front-most leaf on a circular screen (Lee's Appendix B)."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Length, Sampler


class FirstLeaves(Sampler):
    """Independent disks of the cubic law that can meet the window, as the dead leaves draw them."""

    r_min: Length
    r_max: Length
    leaves: Annotated[int, Field(gt=0, le=limits.CELLS)]

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.r_min >= self.r_max:
            raise ValueError(f"r_min={self.r_min:g} is not below r_max={self.r_max:g}")
        return self

    def radii(self) -> PowerLaw:
        return PowerLaw(self.r_min, self.r_max, 3)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        germs = Germs(size[::-1], self.radii())
        return {"germs": germs.draw(rng, self.leaves), "window": germs.window}
