"""Schachter and Ahuja's Gaussian random process (Sec. 3.1)."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.parameters import NonNegative
from leafmosaic.geometry.patches import POWERS, Noise
from leafmosaic.models.base import Sampler
from leafmosaic.models.palette import Colour, Covariance, Palette


class GaussianProcess(Sampler):
    """A stationary Gaussian process, grey or RGB: white noise, or with a correlation length."""

    mean: Colour
    variance: Covariance
    correlation: Literal["exponential", "gaussian"]
    length: NonNegative

    @model_validator(mode="after")
    def _check_colour(self) -> Self:
        self.palette()
        return self

    def palette(self) -> Palette:
        return Palette.of([self.mean], [self.variance])

    @property
    def noise_law(self) -> Noise:
        return Noise(self.length, POWERS[self.correlation])

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        palette = self.palette()
        unit = np.stack([self.noise_law.field(size, rng) for _ in range(palette.channels)], axis=-1)
        return {"image": palette.as_image(palette.means[0] + unit @ palette.roots[0])}

    def check_limits(self, size: Size) -> None:
        padded = self.noise_law.padded_pixels(size)
        limits.require_within(padded, limits.PIXELS, "padded pixels", "lower model.length or size")

    def value_range(self) -> tuple[float, float]:
        return self.palette().value_range()


class LevelSets(GaussianProcess):
    """A Gaussian process cut into "colours", of which only those next in order can touch."""

    cuts: tuple[float, ...]

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        image = super().sample(size, rng)["image"]
        return {"image": image, "colours": np.digitize(image, sorted(self.cuts)).astype(np.uint8)}
