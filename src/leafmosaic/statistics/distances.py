"""Distances between the statistics of independent ensembles, with intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Batches, Estimate


@dataclass(frozen=True)
class Features:
    """A vector from the pooled sums, and from the sums without each batch in turn."""

    estimate: Estimate
    rests: list[Array]

    @classmethod
    def of(cls, batches: Batches, vector: Callable[[Sums], ArrayLike]) -> "Features":
        return cls.recorded(lambda keep: batches.estimate(lambda sums: keep(vector(sums))))

    @classmethod
    def recorded(cls, jackknife: Callable[[Callable[[ArrayLike], Array]], Estimate]) -> "Features":
        """From a call of `Batches.estimate` that passes each of its vectors through a function."""
        found: list[Array] = []

        def keep(vector: ArrayLike) -> Array:
            found.append(np.atleast_1d(np.asarray(vector, dtype=float)))
            return found[-1]

        estimate = jackknife(keep)
        return cls(estimate, found[1:])

    @property
    def pooled(self) -> Array:
        return self.estimate.value

    @property
    def error(self) -> float:
        """The root-mean-square distance that sampling alone puts between it and the truth."""
        return math.sqrt(np.mean(self.estimate.error**2))

    @property
    def spread(self) -> float:
        """The root-mean-square distance of one sample from the pooled vector, to first order."""
        return math.sqrt(self.estimate.samples) * self.error


def rms(first: Array, second: Array) -> float:
    return math.sqrt(np.mean((first - second) ** 2))


def estimate(quantity: Callable[..., float], *ensembles: Features) -> Estimate:
    """A function of a vector from each ensemble. The ensembles' jackknife variances add."""
    pooled, variance = [features.pooled for features in ensembles], 0.0
    for k, features in enumerate(ensembles):
        rests = [quantity(*pooled[:k], rest, *pooled[k + 1 :]) for rest in features.rests]
        variance += (len(rests) - 1) * float(np.var(rests)) if rests else math.nan
    freedom = min(features.estimate.freedom for features in ensembles)
    return Estimate(np.array(quantity(*pooled)), np.array(math.sqrt(variance)), freedom)
