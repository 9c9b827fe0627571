"""Colours with Gaussian noise, grey or RGB: the one colouring step of cells and bombs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product
from typing import Annotated, Any, Literal, Self

import numpy as np
import scipy
from pydantic import Field, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.bulk_random import fill_normal
from leafmosaic._shared.parameters import NonNegative, Probability
from leafmosaic.geometry.patches import POWERS, Noise
from leafmosaic.geometry.subpixels import block_means, centres
from leafmosaic.models.base import SPREAD, Sampler, Supersample
from leafmosaic.models.pieces.base import Grid, NeedsWholeImage, Piece, Streams

_Level = Annotated[float, Field(ge=-1e15, le=1e15)]  # its square must fit in float32
_Variance = Annotated[float, Field(ge=0, le=1e15)]
_Triple = tuple[_Level, _Level, _Level]
Colour = _Level | _Triple
Covariance = _Variance | tuple[_Triple, _Triple, _Triple]

_BLUR_REACH = 4
_ROUNDING = 0.005
"""Each probability may have been rounded to two decimals."""


def _hashable(value: Any) -> Any:
    return value if np.isscalar(value) else tuple(map(_hashable, value))


@dataclass(frozen=True)
class Palette:
    """A mean and the symmetric root of a covariance for each colour."""

    means: Array
    roots: Array

    @classmethod
    def of(cls, means: Sequence[Colour], variances: Sequence[Covariance]) -> "Palette":
        """Among RGB colours, a plain mean is a grey and a plain variance holds for each channel."""
        return cls._made(_hashable(means), _hashable(variances))

    @classmethod
    @lru_cache(maxsize=16)
    def _made(cls, means: tuple[Colour, ...], variances: tuple[Covariance, ...]) -> "Palette":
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

    def flat(self, colours: Array, supersample: int) -> Array:
        """Pixels without noise, channels last, from subpixel colours."""
        return block_means(self.means.astype(np.float32).take(colours, axis=0), supersample)

    def paint(self, colours: Array, supersample: int, rng: np.random.Generator) -> Array:
        """The same with noise that is white from pixel to pixel."""
        pixels = self.flat(colours, supersample)
        if not self.roots.any():
            return pixels
        if self.channels == 1:
            variances = (self.roots[:, 0] ** 2).astype(np.float32).take(colours, axis=0)
            noise = fill_normal(rng, np.empty(pixels.shape, np.float32))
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
    blur: Annotated[float, Field(ge=0, le=16)]
    mean_filter: Annotated[int, Field(ge=1, le=99)]
    noise_length: NonNegative
    noise_correlation: Literal["exponential", "gaussian"]
    noise_scope: Literal["region", "colour", "image"]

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

    @property
    def noise_law(self) -> Noise:
        return Noise(self.noise_length, POWERS[self.noise_correlation])

    @property
    def filter_reach(self) -> int:
        """How many pixels away the blur and the mean filter look."""
        return self.mean_filter // 2 + round(_BLUR_REACH * self.blur)

    def blurred(self, flat: Array) -> Array:
        """Pixels without noise, through the blur."""
        if not self.blur:
            return flat
        radius = round(_BLUR_REACH * self.blur)
        return scipy.ndimage.gaussian_filter(flat, self.blur, radius=radius, axes=(0, 1))

    def paint(self, colours: Array, regions: Array, rng: np.random.Generator) -> Array:
        """Pixels, channels last, from the colour and the region of each subpixel."""
        return self._with_blur(self._noisy(colours, regions, rng), colours)

    def noise_streams(self, rng: np.random.Generator) -> Streams:
        """For `paint_piece`. Correlated noise is a Gaussian field, which is drawn whole."""
        if self.noise_length:
            raise NeedsWholeImage(f"model.noise_length={self.noise_length:g}")
        return Streams(rng)

    def paint_piece(self, colours: Array, grid: Grid, piece: Piece, streams: Streams) -> Array:
        """`paint` for a piece with padding all round, whose noise its neighbours share.

        Along each axis, the zone where two pieces overlap has a stream, as has the zone between.
        """
        palette, supersample = self.palette(), self.supersample
        height, width = (side // supersample for side in colours.shape)
        overlap = height - piece.size[0]
        pixels = np.empty((height, width, palette.channels), np.float32)
        zones = [
            enumerate(pairwise(np.minimum([0, overlap, grid.step, length], length)), 2 * place)
            for place, length in ((piece.row, height), (piece.column, width))
        ]
        for (i, (top, bottom)), (j, (left, right)) in product(*zones):
            if top < bottom and left < right:
                rows = colours[top * supersample : bottom * supersample]
                part = rows[:, left * supersample : right * supersample]
                pixels[top:bottom, left:right] = palette.paint(part, supersample, streams(i, j))
        return self._with_blur(pixels, colours)

    def _with_blur(self, pixels: Array, colours: Array) -> Array:
        """Blur the colours under the noise, in place."""
        if self.blur:
            flat = self.palette().flat(colours, self.supersample)
            pixels += self.blurred(flat) - flat
        return pixels

    def _noisy(self, colours: Array, regions: Array, rng: np.random.Generator) -> Array:
        """A pixel's correlated noise is that of the region at its centre."""
        palette, step = self.palette(), self.supersample
        if not self.noise_length or not palette.roots.any():
            return palette.paint(colours, step, rng)
        own = centres(colours, step)
        scopes = {"region": centres(regions, step), "colour": own, "image": np.zeros_like(own)}
        shared = scopes[self.noise_scope]
        unit = np.stack([self.noise_law.within(shared, rng) for _ in range(palette.channels)], -1)
        noise = np.einsum("...i,...ij->...j", unit, palette.roots.astype(np.float32)[own])
        return palette.flat(colours, step) + noise

    def check_noise(self, size: Size) -> None:
        if self.noise_length:
            padded, remedy = self.noise_law.padded_pixels(size), "lower model.noise_length or size"
            limits.require_within(padded, limits.PIXELS, "padded pixels", remedy)

    def finish(self, pixels: Array, padding: int) -> Array:
        """Apply the mean filter and cut off the padding, which spares the filter any border."""
        if self.mean_filter > 1:
            pixels = scipy.ndimage.uniform_filter(pixels, self.mean_filter, axes=(0, 1))
        return self.palette().as_image(unpadded(pixels, padding))


def unpadded(image: Array, padding: int) -> Array:
    return image[padding : image.shape[0] - padding, padding : image.shape[1] - padding]
