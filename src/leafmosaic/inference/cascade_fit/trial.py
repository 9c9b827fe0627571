"""How sets of a cascade's own samples scatter: the weights of the features, and the test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.cascade_fit.measured import Measured
from leafmosaic.inference.cascade_fit.observed import Observed
from leafmosaic.inference.cascade_fit.search import Search, Solution

_SETS = 1999
_SHRINKAGE = 0.1
"""Steadies a covariance that rests on few rows: this much of its diagonal per feature per row."""
_SHORE_TOLERANCE, _SHORE_LEEWAY = 0.15, 1.4
"""The shores are to catch a gross misfit. They share the keys' errors, and have long tails."""
_RIDGE = 0.3
"""Keeps a key that the data cannot fix from swinging by more than a few units."""


def _floor(data: Observed, leeway: float = 0.0) -> Array:
    """How far each feature may be off, besides its noise."""
    features = data.increments.features
    sizes = np.abs(data.measured.table) @ np.abs(features) / np.abs(features).sum(axis=0)
    leeway += data.settings.tolerance + data.settings.dry_tolerance * math.sqrt(data.dry)
    return leeway * sizes + 1e-5


def whitener(
    data: Observed, sources: Sequence[Measured], shrinkage: float = 0.0, leeway: float = 0.0
) -> Array:
    """(entry, feature), from the mean scatter of the sources' strips. It may be rough."""
    features = data.increments.features
    scaled = [each.influences * math.sqrt(len(each.sums) / len(data.pieces)) for each in sources]
    rows = np.vstack(scaled) @ features
    scatter = rows.T @ rows / len(sources)
    steadying = shrinkage + _SHRINKAGE * len(scatter) / len(rows)
    scatter += np.diag(steadying * np.diag(scatter) + _floor(data, leeway) ** 2)
    return scipy.linalg.solve_triangular(np.linalg.cholesky(scatter), features.T, lower=True).T


@dataclass
class Trial:
    """Sets as large as the data, resampled from new samples of the best cascade."""

    data: Observed
    search: Search
    samples: Measured
    rng: np.random.Generator

    @cached_property
    def _picks(self) -> Array:
        """(set, piece). A dry piece is stood for only by the samples that are as dry."""
        count, pieces = len(self.samples.sums), len(self.data.pieces)
        if not self.data.dry:
            return self.rng.integers(count, size=(_SETS, pieces))
        return self.rng.integers(count // pieces, size=(_SETS, pieces)) * pieces + np.arange(pieces)

    def _sums(self, rows: Array) -> Array:
        """Of each set, less their expectation."""
        groups = rows.reshape(-1, len(self.data.pieces) if self.data.dry else 1, rows.shape[1])
        centred = (groups - groups.mean(axis=0)) * math.sqrt(len(groups) / (len(groups) - 1))
        times = np.zeros((_SETS, len(rows)))
        np.add.at(times, (np.arange(_SETS)[:, None], self._picks), 1)
        return times @ centred.reshape(rows.shape)

    @property
    def _own_noise(self) -> float:
        """The factor on a gap's noise if the samples give the expectation too."""
        return math.sqrt(1 + len(self.data.pieces) / len(self.samples.sums))

    @cached_property
    def gaps(self) -> Array:
        """(set, feature): the sets' features less their expectation, whitened as the data's are."""
        data, whitener = self.data, self.search.whitener
        counts = np.maximum(self.samples.counts.sum(axis=(0, 1)), 1)
        counts = counts * len(data.pieces) / len(self.samples.sums)
        gaps = self._sums(self.samples.deviations.sum(axis=1)) / counts @ whitener
        floor = _floor(data)
        allowed = self.rng.standard_normal((_SETS, len(floor))) * floor
        unmixed = np.linalg.lstsq(data.increments.features, whitener)[0]
        return gaps * (self._own_noise if data.dry else 1) + allowed @ unmixed

    def response(self, solution: Solution) -> tuple[Array, Array]:
        """The slopes of the features, and the map from a gap to the change of the free keys."""
        slopes = self.search.slopes(solution.point)
        normal = slopes.T @ slopes + _RIDGE**2 * np.eye(slopes.shape[1])
        return slopes, np.linalg.solve(normal, slopes.T)

    def misfits(self, solution: Solution) -> Array:
        """Of each set, once the keys have been fitted to it."""
        slopes, response = self.response(solution)
        return np.sum((self.gaps - self.gaps @ response.T @ slopes.T) ** 2, axis=1)

    def distances(self, solution: Solution) -> Array:
        """Of the data and then of each set: the worse of the features' and the shores'.

        The measured tau(2) has no part in it, as one peak can treble that of a true cascade.
        """
        misfits = self.misfits(solution)
        distances = np.append(solution.misfit, misfits) / np.quantile(misfits, 0.95)
        own, drawn = self.data.measured.shores, self.samples.shores
        if not drawn.any():
            return distances
        gaps = self._sums(drawn[:, None])[:, 0] / len(own)
        gaps += _SHORE_TOLERANCE * drawn.mean() * self.rng.standard_normal(_SETS)
        gaps = np.append(own.mean() - drawn.mean(), gaps * self._own_noise) ** 2
        return np.maximum(distances, gaps / np.quantile(gaps[1:], 0.95) / _SHORE_LEEWAY**2)

    def lag(self, other: Solution, best: Solution) -> float:
        """How far `other` is behind: at most about z squared, for a normal z, if it is true."""
        way = other.residuals - best.residuals
        variance = np.mean((self.gaps @ way) ** 2) / max(way @ way, 1e-12)
        return (other.misfit - best.misfit) / max(variance, 0.5) * (1 - self.data.dry) ** 2
