"""The exponents tau(q) of box averages, and extended self-similarity (Chainais 2005, Eqs. 2, 3)."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import slope
from leafmosaic.statistics.boxes import Boxes


def log_moments(sums: Sums) -> Array:
    """ln E (box average)^q, as (order, scale)."""
    return np.log(sums["moments"].T / sums["boxes"])


def exponents(statistic: Boxes, sums: Sums) -> Array:
    """tau(q) for each order."""
    fitted = statistic.fitted
    return slope(np.log(statistic.scales)[fitted], log_moments(sums)[:, fitted])


def tau(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: exponents(batches.statistic, sums))


def by_power(batches: Batches) -> dict[float, Batches]:
    """The sums of `BoxesOfPowers` as those of `Boxes`, for each power."""
    statistic, split = batches.statistic, {}
    for k in range(len(statistic.powers)):
        parts = [{key: sums[k] for key, sums in part.items()} for part in batches.parts]
        split[statistic.raised(k).power] = Batches(statistic.raised(k), parts, batches.samples)
    return split


def tau_of(batches: Batches, order: float) -> Estimate:
    return tau(batches)[order_index(batches.statistic, order)]


def mean(batches: Batches) -> Estimate:
    """The mean of the pixels, from boxes that were not normalised."""
    return batches.estimate(lambda s: np.exp(log_moments(s)))[order_index(batches.statistic, 1), 0]


def order_index(statistic: Boxes, order: float) -> int:
    if order not in statistic.orders:
        raise InputError(
            f"orders={list(statistic.orders)} of the box moments must include {order:g}"
        )
    return statistic.orders.index(order)


def self_similarity(batches: Batches, reference: float = 2) -> dict[str, Any]:
    """Eq. 3 over all scales that the images hold, with p = `reference`.

    Gives the "log_moments", the "exponents" H(p, q), and the "straightness" R² of each order
    against the moment of order p, beside its "plain_straightness" against the scale.
    """
    statistic = batches.statistic
    held, row = batches.total["boxes"] > 0, order_index(statistic, reference)

    def fit(sums: Sums) -> Array:
        moments = log_moments(sums)[:, held]
        if held.sum() < 3:
            return np.full((3, len(moments)), math.nan)
        squares = np.corrcoef(np.log(statistic.scales)[held], moments)[:, 1:] ** 2
        return np.array([slope(moments[row], moments), squares[1 + row], squares[0]])

    fitted = batches.estimate(fit)
    return {
        "orders": np.array(statistic.orders),
        "reference": row,
        "log_moments": batches.estimate(log_moments)[:, held],
        "exponents": fitted[0],
        "straightness": fitted[1],
        "plain_straightness": fitted[2],
    }


def curve(batches: Batches) -> dict[str, Any]:
    """What `plot.multifractal.exponents` draws."""
    return {"orders": np.array(batches.statistic.orders), "tau": tau(batches)}


def quantities(batches: Batches) -> dict[str, Estimate]:
    orders, found = batches.statistic.orders, tau(batches)
    return {f"tau{q}": found[orders.index(q)] for q in (2, 3) if q in orders}
