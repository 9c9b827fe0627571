"""The law of the number of contacts, from the counts of `measure.contacts`."""

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics.contacts import MOST

_NUMBERS = np.arange(MOST + 1)


def _shares(sums: Sums) -> Array:
    return sums["counts"] / sums["counts"].sum()


def shares(batches: Batches) -> Estimate:
    return batches.estimate(_shares)


def mean(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: _shares(sums) @ _NUMBERS)


def dispersion(batches: Batches) -> Estimate:
    """The variance over the mean, which is 1 for a Poisson law."""

    def ratio(sums: Sums) -> Array:
        first, second = _shares(sums) @ _NUMBERS, _shares(sums) @ _NUMBERS**2
        return second / first - first

    return batches.estimate(ratio)


def isolation(batches: Batches, kept: ArrayLike = 1.0) -> Estimate:
    """The chance of no contact, if each bomb is `kept` with that chance to lower the intensity."""
    all_lost = (1 - np.asarray(kept, dtype=float))[..., None] ** _NUMBERS
    return batches.estimate(lambda sums: all_lost @ _shares(sums))


def quantities(batches: Batches) -> dict[str, Estimate]:
    """Of disks on a pattern's points, or of probes among them."""
    found = {"contacts": mean, "dispersion": dispersion, "isolated": isolation}
    return {f"{batches.statistic.noun}_{name}": of(batches) for name, of in found.items()}
