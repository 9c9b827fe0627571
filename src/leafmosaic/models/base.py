"""What every model offers."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Parameters
from leafmosaic.models.outlines.scene import Scene
from leafmosaic.models.pieces.base import Painter

Length = Annotated[float, Field(ge=1e-6, le=1e9)]
Supersample = Annotated[int, Field(ge=1, le=1024)]
Aspect = Annotated[float, Field(ge=1e-6, le=1)]
Exponent = Annotated[float, Field(ge=-20, le=20)]

Draw = Callable[[np.random.Generator, int], Array]
"""Draws so many independent values."""

SPREAD = 4
"""Integer images span this many standard deviations on each side of the mean."""


class Sampler(Parameters):
    """Parameters and a random stream give a sample. The docstring's first line shows in `list`."""

    has_labels: ClassVar[bool] = False
    bytes_per_pixel: ClassVar[int] = 64
    """The memory that a cluster is asked for, without supersampling."""
    bytes_per_subpixel: ClassVar[float] = 24
    """The same for each further subpixel, if the model has the key `supersample`."""
    stored_bytes_per_pixel: ClassVar[float] = 4
    """The room that a sample takes on disk. A boolean is stored as one bit."""
    further_maps: ClassVar[tuple[str, ...]] = ()
    """Which of "parts" and "depth" a sample with labels also gives."""
    bypassed_by_painter: ClassVar[tuple[str, ...]] = ()
    """Methods that `sample` calls, and the painter does not."""

    def __init_subclass__(cls, **options: Any) -> None:
        """A subclass that draws in its own way inherits nothing that describes its parent's."""
        super().__init_subclass__(**options)
        for name, others in (("geometry", ()), ("painter", cls.bypassed_by_painter)):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            if any(_overrides(cls, owner, method) for method in ("sample", *others)):
                setattr(cls, name, getattr(Sampler, name))

    @property
    def axes(self) -> int:
        return 2

    @abstractmethod
    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        """One realisation. Asking for labels does not change the image."""

    def geometry(self, size: Size, rng: np.random.Generator) -> Scene | None:
        """The shapes in the image that `sample` draws from an equal `rng`, if it has any."""
        return None

    def painter(self, size: Size, rng: np.random.Generator) -> Painter | None:
        """One realisation to paint in pieces, if the model can. It serves where `frame` refuses."""
        return None

    def map_of(self, sample: Sample, name: str) -> Array:
        """One map of a sample that was drawn with labels."""
        return sample[name]

    def axis_lengths(self, size: int | Sequence[int]) -> Size:
        """`size` with a length for each axis."""
        sides = (size,) * self.axes if isinstance(size, int) else tuple(size)
        if len(sides) != self.axes or min(sides) < 1:
            raise InputError(f"size={size}: give one positive length, or {self.axes} of them")
        return sides

    def frame(self, size: int | Sequence[int]) -> Size:
        """The same, refused if the sample would be past a limit."""
        sides = self.axis_lengths(size)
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

    def memory_bytes(self, size: Size) -> float:
        """Roughly what one sample needs while it is drawn."""
        further = getattr(self, "supersample", 1) ** 2 - 1
        return math.prod(size) * (self.bytes_per_pixel + further * self.bytes_per_subpixel)


def _overrides(kind: type, parent: type, method: str) -> bool:
    """Whether `kind` replaces a method that `parent` implements."""
    theirs = getattr(parent, method, None)
    is_implemented = theirs is not None and not getattr(theirs, "__isabstractmethod__", False)
    return is_implemented and theirs is not getattr(kind, method)
