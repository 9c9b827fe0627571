"""Ripley's K and the pair correlation.

The intensity is pooled over all patterns, so a mixed Poisson process is told from a plain one.
"""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate


def _rises(sums: Sums, key: str = "pairs") -> Array:
    """What each ring adds to K."""
    return sums[key] * sums["patterns"] / sums["points"] ** 2


def intensity(batches: Batches) -> Estimate:
    return batches.ratio("points", "patterns")


def ripley_k(batches: Batches, *, corrected: bool = True) -> Estimate:
    """At the outer edge of each ring."""
    return batches.estimate(lambda s: _rises(s, "pairs" if corrected else "uncorrected").cumsum())


def pair_correlation(batches: Batches) -> Estimate:
    """The pair density over the squared intensity, in each ring."""
    return batches.estimate(_rises) * (1 / np.diff(np.pi * batches.statistic.edges**2))


def quantities(batches: Batches) -> dict[str, Estimate]:
    curve = ripley_k(batches)
    found = {f"ripley_k_{t:g}": curve[ring] for t, ring in batches.statistic.reported.items()}
    return {"intensity": intensity(batches)} | found
