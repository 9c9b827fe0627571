"""Colours with Gaussian noise, grey or RGB: the one colouring step of cells and bombs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
import scipy
from pydantic import Field, model_validator

from leafmosaic.arrays import Array
from leafmosaic.geometry.blocks import block_means
from leafmosaic.models.base import SPREAD, Sampler, Supersample
from leafmosaic.parameters import Probability

_Level = Annotated[float, Field(ge=-1e15, le=1e15)]  # its square must fit in float32
_Variance = Annotated[float, Field(ge=0, le=1e15)]
_Triple = tuple[_Level, _Level, _Level]
Colour = _Level | _Triple
Covariance = _Variance | tuple[_Triple, _Triple, _Triple]

_ROUNDING = 0.005
"""Each probability may have been rounded to two decimals."""


@dataclass(frozen=True)
class Palette:
    """A mean and the symmetric root of a covariance for each colour."""

    means: Array
    roots: Array

    @classmethod
    def of(cls, means: Sequence[Colour], variances: Sequence[Covariance]) -> "Palette":
        """Among RGB colours, a plain mean is a grey and a plain variance holds for each channel."""
        channels = 3 if any(np.ndim(value) for value in (*means, *variances)) else 1
        covariances = np.array([v if np.ndim(v) else v * np.eye(channels) for v in variances])
        spreads, axes = np.linalg.eigh(covariances)
        if not np.allclose(covariances, covariances.mT) or spreads.min() < -1e-9 * spreads.max():
            raise ValueError("variances: a covariance must be symmetric and positive semidefinite")
        roots = axes * np.sqrt(np.maximum(spreads, 0))[:, None] @ axes.mT
        return cls(np.array([np.broadcast_to(mean, channels) for mean in means], float), roots)

    @property
    def channels(self) -> int:
        return self.means.shape[1]

    def as_image(self, pixels: Array) -> Array:
        """float32, without the last axis if it is grey."""
        return (pixels[..., 0] if self.channels == 1 else pixels).astype(np.float32)

    def value_range(self) -> tuple[float, float]:
        noise = SPREAD * np.linalg.norm(self.roots, axis=2)
        low, high = (self.means - noise).min(), (self.means + noise).max()
        room = (high - low) / 32 or 1.0  # keeps the darkest colour off 0, which would be masked
        return low - room, high + room

    def paint(self, colours: Array, supersample: int, rng: np.random.Generator) -> Array:
        """Pixels, channels last, from subpixel colours. The noise is white from pixel to pixel."""
        pixels = block_means(self.means.astype(np.float32).take(colours, axis=0), supersample)
        if not self.roots.any():
            return pixels
        if self.channels == 1:
            variances = (self.roots[:, 0] ** 2).astype(np.float32).take(colours, axis=0)
            noise = rng.standard_normal(pixels.shape, dtype=np.float32)
            return pixels + np.sqrt(block_means(variances, supersample)) * noise
        for colour, root in enumerate(self.roots):
            share = block_means((colours == colour).astype(np.float32), supersample)
            where = share > 0
            noise = rng.standard_normal((where.sum(), 3)) @ root
            pixels[where] += np.sqrt(share[where])[:, None] * noise
        return pixels


class Coloured(Sampler):
    """A model whose regions each take one of several colours at random."""

    probabilities: Annotated[tuple[Probability, ...], Field(min_length=1, max_length=255)]
    means: tuple[Colour, ...]
    variances: tuple[Covariance, ...] | _Variance
    supersample: Supersample
    mean_filter: Annotated[int, Field(ge=1, le=99)]

    @model_validator(mode="after")
    def _check_colours(self) -> Self:
        colours, total = len(self.probabilities), sum(self.probabilities)
        if abs(total - 1) > min(_ROUNDING * colours, 0.02) + 1e-12:
            raise ValueError(f"probabilities sum to {total:g}, not 1")
        for key, values in (("means", self.means), ("variances", self.colour_variances)):
            if len(values) != colours:
                raise ValueError(f"{key} has {len(values)} entries for {colours} probabilities")
        if self.mean_filter % 2 == 0:
            raise ValueError(f"mean_filter={self.mean_filter} must be odd")
        self.palette()
        return self

    @property
    def colour_variances(self) -> tuple[Covariance, ...]:
        given = self.variances
        return given if isinstance(given, tuple) else (given,) * len(self.probabilities)

    @property
    def shares(self) -> Array:
        """The probabilities, made to sum to 1 exactly."""
        return np.array(self.probabilities) / sum(self.probabilities)

    def palette(self) -> Palette:
        return Palette.of(self.means, self.colour_variances)

    def value_range(self) -> tuple[float, float]:
        return self.palette().value_range()

    def draw_colours(self, rng: np.random.Generator, count: int) -> Array:
        thresholds = np.cumsum(self.shares)[:-1]
        return np.searchsorted(thresholds, rng.random(count), side="right").astype(np.uint8)

    def finish(self, pixels: Array, padding: int) -> Array:
        """Apply the mean filter and cut off the padding, which spares the filter any border."""
        if self.mean_filter > 1:
            pixels = scipy.ndimage.uniform_filter(pixels, self.mean_filter, axes=(0, 1))
        return self.palette().as_image(unpadded(pixels, padding))


def unpadded(image: Array, padding: int) -> Array:
    return image[padding : image.shape[0] - padding, padding : image.shape[1] - padding]
