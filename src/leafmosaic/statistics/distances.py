"""Distances between the statistics of independent ensembles, with intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import of_batches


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
        batches = int(estimate.freedom) + 1 if math.isfinite(estimate.freedom) else 0
        return cls(estimate, found[1 : 1 + batches])

    def estimate_of(self, quantity: Callable[[Array], Array]) -> Estimate:
        """A function of the vector, with its interval."""
        rests = list(map(quantity, self.rests))
        return _from_rests(quantity(self.pooled), rests, self.estimate.samples)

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
    pooled = [features.pooled for features in ensembles]
    value = np.array(quantity(*pooled))
    parts = [Estimate.exact(value)]
    for k, features in enumerate(ensembles):
        rests = [quantity(*pooled[:k], rest, *pooled[k + 1 :]) for rest in features.rests]
        parts.append(_from_rests(value, rests, 1) - value)
    return Estimate.sum(parts)


def _from_rests(value: Array, rests: list[Any], samples: int) -> Estimate:
    if not rests:
        return Estimate(value, np.full_like(value, math.nan), samples=samples)
    with np.errstate(all="ignore"):
        return Estimate.of_spread(value, of_batches(value, np.array(rests)), samples)
