"""What every model offers."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from leafmosaic import limits
from leafmosaic.arrays import Sample, Size
from leafmosaic.errors import InputError
from leafmosaic.parameters import Parameters

Length = Annotated[float, Field(ge=1e-6, le=1e9)]
Supersample = Annotated[int, Field(ge=1, le=1024)]
Aspect = Annotated[float, Field(ge=1e-6, le=1)]
Exponent = Annotated[float, Field(ge=-20, le=20)]

SPREAD = 4
"""Integer images span this many standard deviations on each side of the mean."""


class Sampler(Parameters):
    """Parameters and a random stream give a sample. The docstring's first line shows in `list`."""

    has_labels: ClassVar[bool] = False

    @property
    def axes(self) -> int:
        return 2

    @abstractmethod
    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        """One realisation. Asking for labels does not change the image."""

    def frame(self, size: int | Sequence[int]) -> Size:
        """`size` with a length for each axis, refused if the sample would be past a limit."""
        sides = (size,) * self.axes if isinstance(size, int) else tuple(size)
        if len(sides) != self.axes or min(sides) < 1:
            raise InputError(f"size={size}: give one positive length, or {self.axes} of them")
        limits.require_within(math.prod(sides), limits.PIXELS, "pixels", "lower size")
        self.check_limits(sides)
        return sides

    def check_limits(self, size: Size) -> None:
        """Refuse a size at which these parameters are past a limit."""

    def value_range(self) -> tuple[float, float]:
        """The values that black and white stand for in an integer image."""
        return -SPREAD, SPREAD

    def files(self) -> list[Path]:
        """The files that samples depend on."""
        return []
