"""The global envelope test of a fitted model, and the choice among the models."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic.inference.points.fits import CLUSTERS, POISSON

LEVEL = 0.05
"""A model is rejected if its p-value is no larger."""
_ALLOWANCE = 1.08
"""Widens the envelope of clusters. Their deviations depend on the keys, which are only estimated,
and without it true clusters are rejected nearly 6% of the time."""


class Envelope(NamedTuple):
    """The data's K leaves it at some distance if and only if `p` is at most `LEVEL`."""

    low: Array
    high: Array
    p: float


def global_envelope(model: str, k: Array, own_fits: Array, pairs_per_k: float) -> Envelope:
    """Ranks the largest scaled deviation of sqrt(K) from its own fit. The first row is the data's.

    A fit follows its pattern, so the data are only comparable with simulations that were fitted
    again. The scale is the root of the deviations' spread: none loses power at short distances,
    and the whole spread loses it at long ones. It is never below that of counting pairs.
    """
    deviations = np.sqrt(k) - np.sqrt(own_fits)
    bias = deviations.mean(axis=0)
    scale = np.sqrt(np.maximum(deviations.std(axis=0), 0.5 / np.sqrt(pairs_per_k)))
    largest = np.abs((deviations - bias) / scale).max(axis=1)
    largest[1:] *= _ALLOWANCE if model == CLUSTERS else 1
    critical = np.sort(largest[1:])[-max(int(LEVEL * len(k)), 1)]
    middle = np.sqrt(own_fits[0]) + bias
    low, high = (np.maximum(middle + side * critical * scale, 0) ** 2 for side in (-1, 1))
    return Envelope(low, high, float(np.mean(largest >= largest[0])))


def pointwise(curves: Array) -> dict[str, Array]:
    """At each distance, one more simulation falls outside with a chance of at most 5%."""
    rank, ordered = max(int((len(curves) + 1) * (1 - CONFIDENCE) / 2), 1), np.sort(curves, axis=0)
    return {"envelope_low": ordered[rank - 1], "envelope_high": ordered[-rank]}


def best(models: Mapping[str, Mapping[str, Any]]) -> str | None:
    """Poisson if it is not rejected, as the others include it; else the likeliest that is not."""
    kept = [name for name, model in models.items() if model["fits"]]
    if POISSON in kept:
        return POISSON
    return max(kept, key=lambda name: models[name]["p"], default=None)
