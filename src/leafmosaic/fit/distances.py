"""Distances between the statistics of independent ensembles, with intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit.batches import Batches


@dataclass(frozen=True)
class Features:
    """A vector from the pooled sums, and from the sums without each batch in turn."""

    pooled: Array
    rests: list[Array]
    samples: int

    @classmethod
    def of(cls, batches: Batches, vector: Callable[[Sums], ArrayLike]) -> "Features":
        found: list[Array] = []

        def record(sums: Sums) -> Array:
            found.append(np.atleast_1d(np.asarray(vector(sums), dtype=float)))
            return found[-1]

        batches.estimate(record)
        return cls(found[0], found[1:], batches.samples)

    @property
    def estimate(self) -> Estimate:
        error = np.sqrt(_jackknife_variance(self.rests)) + 0 * self.pooled
        return Estimate(self.pooled, error, max(len(self.rests) - 1, 1), self.samples)

    @property
    def spread(self) -> float:
        """The root-mean-square distance of one sample from the pooled vector, to first order."""
        return math.sqrt(self.samples * np.mean(_jackknife_variance(self.rests)))


def _jackknife_variance(rests: list[Array] | list[float]) -> Array:
    return (len(rests) - 1) * np.var(rests, axis=0) if rests else np.array(math.nan)


def rms(first: Array, second: Array) -> float:
    return math.sqrt(np.mean((first - second) ** 2))


def estimate(quantity: Callable[..., float], *ensembles: Features) -> Estimate:
    """A function of a vector from each ensemble. The ensembles' jackknife variances add."""
    pooled, variance = [features.pooled for features in ensembles], 0.0
    for k, features in enumerate(ensembles):
        rests = [quantity(*pooled[:k], rest, *pooled[k + 1 :]) for rest in features.rests]
        variance += float(_jackknife_variance(rests))
    freedom = max(min(len(features.rests) for features in ensembles) - 1, 1)
    return Estimate(np.array(quantity(*pooled)), np.array(math.sqrt(variance)), freedom)
