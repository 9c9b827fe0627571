"""Fits the lengths in a correlation function to a variogram, with a free sill and noise."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic.arrays import Array, Sums
from leafmosaic.measure.texture import Rings

Correlation = Callable[[Array, Array], Array]
"""A function of distances and of a model's lengths."""

_NODES_PER_E = 60
_SHORT_LAG = 8
_PIXEL_NOISE = 1.5
"""Added to a ring's width in its weight: between narrow rings, pixel noise outweighs the slope."""


@dataclass(frozen=True)
class ScaleFit:
    """The variogram is noise + sill x (1 - correlation), seen through a mean filter."""

    lengths: Array
    sill: float
    noise: float
    """Negative if the pixels are averages over their area and have little noise."""
    misfit: float
    curve: Array
    at_bound: Array
    """Which lengths ended at a bound, where they have no interval."""


def _between_subpixels(lags: Array, weights: Array, supersample: int) -> tuple[Array, Array]:
    """Spread each short lag's weights over the lags between the two pixels' subpixels."""
    steps = np.arange(1 - supersample, supersample) / supersample
    offsets, along = (steps + 1j * steps[:, None]).ravel(), (1 - np.abs(steps)) / supersample
    short = np.abs(lags) <= _SHORT_LAG
    spread = np.kron(weights[:, short], np.outer(along, along).ravel())
    lags = np.append(lags[~short], np.add.outer(lags[short], offsets))
    return lags, np.hstack([weights[:, ~short], spread])


class VariogramFitter:
    """Weighted least squares on the rise from ring to ring, so that short lags count.

    The rises are far less correlated than the values, and the first few give the density of edges.
    """

    def __init__(
        self, rings: Rings, shape: tuple[int, ...], mean_filter: int, supersample: int = 1
    ) -> None:
        self.mean_filter, self._point_pixels = mean_filter, mean_filter == supersample == 1
        weights = rings.members * rings.pairs(shape)
        weights /= weights.sum(axis=(1, 2), keepdims=True)
        self.radii = (weights * np.abs(rings.lags)).sum(axis=(1, 2))
        # Variogram = covariance at lag 0 - covariance in the ring: one linear map for each ring.
        weights[:, rings.reach, rings.reach] -= 1
        rim = mean_filter - 1
        weights = np.pad(-weights, ((0, 0), (rim, rim), (rim, rim)))
        for _ in range(2 if rim else 0):
            weights = scipy.ndimage.uniform_filter(
                weights, mean_filter, mode="constant", axes=(1, 2)
            )
        lags, weights = (
            Rings(rings.reach + rim, rings.growth).lags.ravel(),
            weights.reshape(len(weights), -1),
        )
        self._noise = weights[:, len(lags) // 2]
        if supersample > 1:
            lags, weights = _between_subpixels(lags, weights, supersample)
        distance = np.abs(lags)
        node = np.round(_NODES_PER_E * np.log1p(distance))
        _, node = np.unique(node, return_inverse=True)
        self._distances = np.bincount(node, distance) / np.bincount(node)
        self._map = np.array([np.bincount(node, ring) for ring in weights])
        self._weights = 1 / (np.diff(self.radii, prepend=0) + _PIXEL_NOISE)

    def _rises(self, variogram: Array) -> Array:
        return np.diff(variogram, prepend=0) * self._weights

    def _solve(self, variogram: Array, correlation: Array) -> tuple[Array, Array, Array]:
        """The sill and noise, the curve that they give, and its weighted residuals."""
        curves = np.array([self._map @ correlation, self._noise])
        # A pixel that averages over its area lowers the whole curve, as negative noise would.
        least = -0.5 * curves[0, 0] if self._point_pixels else 0.0
        shift = np.array([[1, least], [0, 1]])
        amounts = (
            scipy.optimize.nnls(self._rises(shift @ curves).T, self._rises(variogram))[0] @ shift
        )
        return amounts, amounts @ curves, self._rises(amounts @ curves - variogram)

    def fit(
        self, sums: Sums, correlation: Correlation, bounds: Array, start: Array | None = None
    ) -> ScaleFit:
        """`bounds` has a row for each length. Without `start`, a grid between them is searched."""
        variogram = sums["halves"] / sums["pairs"]

        def solve(logs: Array) -> tuple[Array, Array, Array]:
            return self._solve(variogram, correlation(self._distances, np.exp(logs)))

        def residuals(logs: Array) -> Array:
            return 1e3 * solve(logs)[2]

        low, high = np.log(bounds).T
        if start is None:
            grid = np.linspace(low, high, 24 // len(low) ** 2 + 2)[1:-1]
            points = map(np.array, itertools.product(*grid.T))
            first = min(points, key=lambda logs: np.linalg.norm(residuals(logs)))
        else:
            first = np.clip(np.log(start), low, high)
        logs = scipy.optimize.least_squares(
            residuals, first, bounds=(low, high), diff_step=1e-4, xtol=1e-5, ftol=1e-6
        ).x
        (sill, noise), curve, left = solve(logs)
        misfit = np.linalg.norm(left) / np.linalg.norm(self._rises(variogram))
        at_bound = np.minimum(logs - low, high - logs) < 0.01
        return ScaleFit(np.exp(logs), sill, noise, float(misfit), curve, at_bound)
