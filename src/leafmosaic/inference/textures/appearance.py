"""All that a fit says about a texture apart from its geometry: the grey levels and the camera."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.textures.levels import ExactLevels, GreyLevels

NUDGES = 5
"""How many signs `Appearance.nudged` takes."""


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
    exact: ExactLevels | None = None
    """If the texture has only these, they replace `levels` and `histogram`."""

    def colours(self) -> tuple[Array, Array, Array]:
        """The probabilities, means and noise variances."""
        if self.exact:
            return self.exact.shares, self.exact.values, np.zeros(len(self.exact.values))
        levels, probabilities = self.levels.colours()
        means = self.mean + self.deviation * levels
        return probabilities, means, self.noise * self.levels.noise_shares()

    def greys(self) -> list[Array]:
        """The histogram, with this mean and deviation."""
        if self.exact:
            return self.exact.histogram()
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
        if exact := self.exact:
            tilted = exact.shares * np.exp(-0.1 * skewness * np.tanh(exact.values))
            exact = replace(exact, shares=tilted / tilted.sum())
        return replace(
            self,
            exact=exact,
            deviation=self.deviation * (1 + 0.06 * deviation),
            noise=self.noise * (1 + 0.15 * grain),
            levels=replace(levels, skewness=levels.skewness + 0.2 * skewness, excess=excess),
            histogram=(np.append(0, widths.cumsum()), shares),
            camera=replace(self.camera, blur=self.camera.blur * (1 + 0.08 * blur)),
        )
