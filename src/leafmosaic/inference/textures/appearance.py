"""All that a fit says about a texture apart from its geometry: the grey levels and the camera."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sums

_TO_ZERO = np.array([3.0, -3.0, 1.0])
"""Extrapolates crosses with arms of 1, 2 and 3 steps to one that no edge cuts."""
_LEAST_EXCESS = 0.04
"""Below this a third colour cannot be told from the error of that extrapolation."""
_FARTHEST = 4.0
"""Bounds in standard deviations, which keep an outlier from becoming a colour."""
NUDGES = 5
"""How many signs `Appearance.nudged` takes."""


def _central(moments: Array) -> Array:
    """The moments from the first up, taken about the mean."""
    orders = np.arange(len(moments) + 1)
    shifts = (-moments[0]) ** np.maximum(orders[:, None] - orders, 0)
    return (scipy.special.binom(orders[:, None], orders) * shifts @ np.append(1, moments))[1:]


@dataclass(frozen=True)
class GreyLevels:
    """The law of the noise-free grey level, scaled to mean 0 and variance 1."""

    skewness: float
    excess: float
    """Kurtosis - skewness² - 1, which is 0 for two colours and 2 for a normal law."""
    tilt: float
    """The last entry of the Jacobi matrix, which the fifth moment fixes."""
    noise: tuple[float, ...]
    """The noise variance's mean, and its means times the level and the level's square."""

    @classmethod
    def unknown(cls) -> "GreyLevels":
        """Two equally likely colours with equal noise."""
        return cls(0.0, 0.0, 0.0, (1.0, 0.0, 1.0))

    @classmethod
    def of(cls, sums: Sums) -> "GreyLevels":
        """From the cross moments of images whose mean is near 0."""
        if not sums["crosses"].all():
            return cls.unknown()
        distinct, squared = (
            _TO_ZERO @ (sums[k] / sums["crosses"]) for k in ("distinct", "squared")
        )
        noise, distinct = squared - distinct[1:4], _central(distinct)
        if not distinct[1] > 0:
            return cls.unknown()
        units = math.sqrt(distinct[1]) ** np.arange(1, 6)
        third, fourth, fifth = (distinct / units)[2:]
        noise = noise / units[1:4]
        excess = fourth - third**2 - 1
        tilt = (fifth - 2 * third * fourth + third**3) / max(excess, _LEAST_EXCESS)
        third, tilt = np.clip([third, tilt], -_FARTHEST * 2, _FARTHEST * 2)
        excess = min(excess, _FARTHEST**2) if excess > _LEAST_EXCESS else 0.0
        return cls(third, excess, tilt, tuple(noise))

    def colours(self) -> tuple[Array, Array]:
        """Two or three levels, rising, and their probabilities: the law's Gauss quadrature."""
        count = 3 if self.excess else 2
        diagonal, beside = [0, self.skewness, self.tilt], [1, math.sqrt(self.excess)]
        levels, vectors = scipy.linalg.eigh_tridiagonal(diagonal[:count], beside[: count - 1])
        return levels, vectors[0] ** 2

    def noise_shares(self) -> Array:
        """Each colour's noise variance, over the mean of them."""
        levels, probabilities = self.colours()
        powers = levels ** np.arange(len(levels))[:, None]
        variances, _ = scipy.optimize.nnls(powers * probabilities, self.noise[: len(levels)])
        mean = variances @ probabilities
        return variances / mean if mean > 0 else np.ones_like(levels)


@dataclass(frozen=True)
class Camera:
    """How a scene becomes pixels. The default takes it at points."""

    blur: float = 0.0
    """The standard deviation of a Gaussian blur, which comes before the noise."""
    mean_filter: int = 1
    """The side of Schachter and Ahuja's filter, which comes after the noise."""
    supersample: int = 1

    @property
    def width(self) -> int:
        """Pixels this far apart see nearly nothing of the scene in common."""
        return max(self.mean_filter, round(2.5 * self.blur))


@dataclass(frozen=True)
class Appearance:
    mean: float
    deviation: float
    """The standard deviation without blur or noise."""
    noise: float
    """The variance of the noise."""
    unit: float
    """What 1 stands for in the user's images."""
    levels: GreyLevels
    histogram: tuple[Array, Array]
    """The edges and counts of the smoothed grey level."""
    camera: Camera

    def colours(self) -> tuple[Array, Array, Array]:
        """The probabilities, means and noise variances."""
        levels, probabilities = self.levels.colours()
        means = self.mean + self.deviation * levels
        return probabilities, means, self.noise * self.levels.noise_shares()

    def greys(self) -> list[Array]:
        """The histogram, with this mean and deviation."""
        edges, shares = self.histogram
        middles = (edges[1:] + edges[:-1]) / 2
        mean = shares @ middles
        variance = shares @ ((middles - mean) ** 2 + np.diff(edges) ** 2 / 12)
        return [self.mean + self.deviation * (edges - mean) / math.sqrt(variance), shares]

    def expose(self, scene: Array, rng: np.random.Generator) -> Array:
        """Blur, then noise."""
        if self.camera.blur:
            scene = scipy.ndimage.gaussian_filter(scene, self.camera.blur)
        return scene + math.sqrt(self.noise) * rng.standard_normal(scene.shape, dtype=np.float32)

    def nudged(self, signs: Array) -> "Appearance":
        """Moved up or down by about as much as a fit may be off."""
        deviation, grain, skewness, tails, blur = signs
        levels, (edges, shares) = self.levels, self.histogram
        excess = max(levels.excess + tails * (0.1 + 0.25 * levels.excess), 0.0)
        bends = np.exp(0.35 * skewness * np.tanh(edges) + 0.6 * tails * np.tanh(edges**2 / 3))
        widths = np.diff(edges) * (bends[1:] + bends[:-1])
        return replace(
            self,
            deviation=self.deviation * (1 + 0.06 * deviation),
            noise=self.noise * (1 + 0.15 * grain),
            levels=replace(levels, skewness=levels.skewness + 0.2 * skewness, excess=excess),
            histogram=(np.append(0, widths.cumsum()), shares),
            camera=replace(self.camera, blur=self.camera.blur * (1 + 0.08 * blur)),
        )
