"""A law F of the angle of a shape's long axis (Schachter and Ahuja 1979, Sec. 4)."""

from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array

_DEVIATIONS = np.linspace(-5, 5, 401)


@dataclass(frozen=True)
class Orientations:
    """One of `angles`, chosen by weight, plus a normal deviation. In radians from x towards y."""

    angles: tuple[float, ...]
    weights: tuple[float, ...]
    spread: float = 0.0

    @property
    def _chances(self) -> Array:
        return np.array(self.weights) / sum(self.weights)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        chosen = rng.choice(self.angles, count, p=self._chances)
        return chosen + self.spread * rng.standard_normal(count)

    def nodes(self) -> tuple[Array, Array]:
        """Angles and weights for a mean over the law."""
        deviations = _DEVIATIONS if self.spread else np.zeros(1)
        density = np.exp(-(deviations**2) / 2)
        angles = np.add.outer(self.angles, self.spread * deviations)
        return angles.ravel(), np.outer(self._chances, density / density.sum()).ravel()
