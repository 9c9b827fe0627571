"""The models without occlusion that a texture is compared with: Gaussian fields and cascades."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.fields import Field
from leafmosaic.inference.results import TAU2
from leafmosaic.inference.textures.appearance import Appearance, Camera
from leafmosaic.inference.textures.families import BLURRED, SHARP, Family, shared_disks
from leafmosaic.inference.textures.levels import GreyLevels
from leafmosaic.inference.textures.variogram_fit import by_distance

_EXPONENTS = np.linspace(0.25, 4.75, 7)
_LARGEST_FIELD = 512
_LONGEST = 128
"""`generate` pads a Gaussian process with many times its length."""


class _Field(Family):
    """Its keys cannot give the camera, and some cannot give the contrast."""

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        return [SHARP, BLURRED]

    def look(self, look: Appearance) -> dict[str, Any]:
        return {}

    @staticmethod
    def _seen(unit: Array, look: Appearance, rng: np.random.Generator) -> Array:
        return look.expose(look.mean + look.deviation * unit, rng)


@dataclass(frozen=True)
class PowerSpectrum(_Field):
    """The one "length" is the exponent. The variance depends on the side of the images."""

    side: int

    def bounds(self, block: int, side: int) -> Array:
        return _EXPONENTS[None, [0, -1]]

    def width(self, lengths: Array) -> float:
        return math.inf

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        distances, logs = _power_variograms(min(self.side, _LARGEST_FIELD))
        return 1 - np.interp(distance, distances, np.append(0, np.exp(logs(lengths[0]))))

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        return {"exponent": lengths[0]}

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        side = max(min(self.side, _LARGEST_FIELD), *size)
        whole = catalog.model(self.name, self.keys(lengths, look)).sample((side, side), rng)
        return self._seen(whole["image"][: size[0], : size[1]], look, rng)


@lru_cache(maxsize=2)
def _power_variograms(side: int) -> tuple[Array, Any]:
    """Distances, and the log of the variogram beyond the first as a function of the exponent."""
    steps = np.arange(side + 1)
    radius = np.hypot(steps, steps[:, None])
    node, distances = by_distance(radius)
    radius[0, 0] = math.inf
    logs = []
    for exponent in _EXPONENTS:
        covariance = scipy.fft.dctn(radius**-exponent, type=1)
        means = np.bincount(node, covariance.ravel()) / np.bincount(node)
        logs.append(np.log(1 - means[1:] / means[0]))
    return distances, scipy.interpolate.CubicSpline(_EXPONENTS, logs)


@dataclass(frozen=True)
class Process(_Field):
    """A Gaussian process with the correlation exp(-(d / length)^power)."""

    power: int

    def cameras(self, mean_filters: tuple[int, ...]) -> list[Camera]:
        """A Gaussian correlation only grows longer under blur."""
        return [SHARP, BLURRED] if self.power == 1 else [SHARP]

    def bounds(self, block: int, side: int) -> Array:
        return np.array([[0.1, min(side / 2, _LONGEST)]])

    def width(self, lengths: Array) -> float:
        return 2 * lengths[0]

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        return np.exp(-((distance / lengths[0]) ** self.power))

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        return {"length": lengths[0]}

    def look(self, look: Appearance) -> dict[str, Any]:
        correlation = "exponential" if self.power == 1 else "gaussian"
        return {
            "correlation": correlation,
            "mean": look.mean,
            "variance": look.deviation**2,
        }

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        field = _wrapped_process(max(size), float(lengths[0]), self.power)
        return self._seen(field.sample(size, rng), look, rng)


@lru_cache(maxsize=2)
def _wrapped_process(side: int, length: float, power: int) -> Field:
    """On a torus that is far smaller than the model's own, and nearly as exact."""
    torus = scipy.fft.next_fast_len(int(max(side, 4 * length) + 4 * length) + 1, real=True)
    steps = np.abs(np.fft.fftfreq(torus, 1 / torus))
    spectrum = scipy.fft.rfft2(np.exp(-((np.hypot(steps, steps[:, None]) / length) ** power))).real
    return Field((torus, torus), np.sqrt(np.maximum(spectrum, 0)).astype(np.float32))


@dataclass(frozen=True)
class Cascade(_Field):
    """ln Q for log-normal multipliers on disks. The lengths are inner and outer / inner."""

    of_light: bool
    """Whether the user's images hold Q, of which the logarithm was taken for this family."""

    def bounds(self, block: int, side: int) -> Array:
        """Pulses finer than a pixel are white noise."""
        return np.array([[1, side / 2], [1.5, 4096]])

    def correlation(self, distance: Array, lengths: Array, levels: GreyLevels) -> Array:
        return shared_disks(distance, lengths[0], lengths[0] * lengths[1])

    def geometry(self, lengths: Array, look: Appearance) -> dict[str, float]:
        """If ln W has variance v, ln Q has v + v²/4 for each unit of ln(outer / inner)."""
        each = (look.deviation * look.unit) ** 2 / math.log(max(lengths[1], 1.01))
        tau2 = -math.expm1(min(2 * math.sqrt(1 + each) - 2, 1))
        sizes = {"inner": lengths[0], "outer": lengths[0] * lengths[1]}
        return {"tau2": float(np.clip(tau2, *TAU2))} | sizes

    def look(self, look: Appearance) -> dict[str, Any]:
        return {"log_contrast": not self.of_light}

    def draw(self, lengths: Array, look: Appearance, size: Size, rng: np.random.Generator) -> Array:
        keys = self.geometry(lengths, look)
        logs = catalog.model(self.name, keys | {"log_contrast": True}).sample(size, rng)["image"]
        variance = math.log1p(-keys["tau2"])
        spread = math.sqrt((variance + variance**2 / 4) * math.log(lengths[1]))
        return self._seen(logs / spread, look, rng)
