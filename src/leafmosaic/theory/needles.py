"""The grey levels of any mosaic with white Gaussian noise (Schachter and Ahuja 1979, Sec. 5)."""

from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array

_TINY = 1e-30


def _bin_chances(edges: Array, means: Array, variances: Array) -> Array:
    """Of normal laws, along a new last axis. The outer bins reach to infinity."""
    spreads = np.sqrt(variances[..., None]) + _TINY
    below = scipy.special.ndtr((edges[1:-1] - 1e-12 - means[..., None]) / spreads)
    return np.diff(below, prepend=0, append=1)


@dataclass(frozen=True)
class Greys:
    """The share of the plane, the mean and the noise variance of each colour.

    `pairs`[..., i, j] is the chance that a needle, of any length above 0, joins colours i and j.
    Cell and coverage models differ in nothing else.
    """

    shares: Array
    means: Array
    variances: Array

    @property
    def mean(self) -> float:
        return float(self.shares @ self.means)

    @property
    def noise(self) -> float:
        return float(self.shares @ self.variances)

    @property
    def variance(self) -> float:
        return float(self.shares @ (self.means - self.mean) ** 2) + self.noise

    @property
    def _steps(self) -> tuple[Array, Array]:
        """The mean and variance of the difference from colour i to colour j."""
        return self.means - self.means[:, None], self.variances + self.variances[:, None]

    def histogram(self, edges: Array) -> Array:
        return self.shares @ _bin_chances(edges, self.means, self.variances)

    def cooccurrence(self, pairs: Array, edges: Array) -> Array:
        chances = _bin_chances(edges, self.means, self.variances)
        return chances.T @ pairs @ chances

    def difference(self, pairs: Array, edges: Array) -> Array:
        return np.tensordot(pairs, _bin_chances(edges, *self._steps))

    def variogram(self, pairs: Array) -> Array:
        """The mean squared difference. The noise counts inside a cell too."""
        means, variances = self._steps
        return np.tensordot(pairs, means**2 + variances)

    def autocorrelation(self, pairs: Array) -> Array:
        return 1 - self.variogram(pairs) / (2 * self.variance)

    def edge_value(self, pairs: Array) -> Array:
        """The mean absolute difference."""
        means, variances = self._steps
        width = np.sqrt(2 * variances) + _TINY
        folded = width / np.sqrt(np.pi) * np.exp(-((means / width) ** 2))
        return np.tensordot(pairs, folded + means * scipy.special.erf(means / width))
