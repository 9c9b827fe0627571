"""Fits Schachter's Poisson, cluster and inhibition models to Ripley's K, and judges them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.theory import points as exact

LEVEL = 0.05
"""A model is rejected if its p-value is no larger."""
_FEWEST_CHILDREN = 0.1
_STARTS = 5
_DEEPEST = 3
"""Thinning that leaves under exp(-_DEEPEST) of the points is not tried."""


class PointFit(NamedTuple):
    parameters: dict[str, float]
    """The keys of the model, in the units of the data."""
    law: exact.SecondOrder


def least_distance(patterns: Iterable[Array]) -> float:
    """Between any two points of one pattern."""
    gaps = (scipy.spatial.KDTree(p).query(p, k=[2])[0].min() for p in patterns if len(p) > 1)
    return float(min(gaps))


def fitted(
    radii: Array, k: Array, intensity: float, gap: float, area: float
) -> dict[str, PointFit]:
    """Each model that the data allow, with their intensity. `gap` is their least distance."""
    fits = {
        "poisson_points": PointFit({"intensity": intensity}, exact.poisson(intensity)),
        "neyman_scott": _clusters(radii, k, intensity, area),
    }
    return fits | ({"matern": _inhibition(radii, k, intensity, gap)} if gap > 0 else {})


def _misfit(law: exact.SecondOrder, radii: Array, k: Array) -> Array:
    """Diggle's contrast: the fourth root steadies the variance of K among clusters."""
    step = max(len(radii) // 128, 1)
    return law.ripley(radii[step - 1 :: step]) ** 0.25 - k[step - 1 :: step] ** 0.25


def _clusters(radii: Array, k: Array, intensity: float, area: float) -> PointFit:
    def law(logs: Array) -> exact.SecondOrder:
        return exact.neyman_scott(
            math.exp(logs[0]), intensity / math.exp(logs[0]), math.exp(logs[1])
        )

    unit = math.sqrt(radii[-1])
    bounds = np.log([[0.5 / area, radii[0] / 2], [intensity / _FEWEST_CHILDREN, radii[-1]]])
    searches = (
        scipy.optimize.least_squares(
            lambda logs: _misfit(law(logs), radii, k) / unit,
            (bounds[:, 0].mean(), start),
            bounds=bounds,
        )
        for start in np.linspace(bounds[0, 1], bounds[1, 1], _STARTS + 2)[1:-1]
    )
    logs = min(searches, key=lambda search: search.cost).x
    parents, radius = np.exp(logs).tolist()
    return PointFit(
        {"intensity": parents, "children": intensity / parents, "radius": radius}, law(logs)
    )


def _inhibition(radii: Array, k: Array, intensity: float, gap: float) -> PointFit:
    """The least distance is twice the radius, unless thinning cannot leave so many points.

    Light and heavy thinning leave the same number, and K decides between them.
    """
    crowding = min(math.pi * gap**2 * intensity, (1 - 1e-9) / math.e)
    radius = math.sqrt(crowding / math.pi / intensity) / 2
    depths = [-scipy.special.lambertw(-crowding, branch).real for branch in (0, -1)]
    befores = [float(intensity * math.exp(depth)) for depth in depths if depth < _DEEPEST]
    before = min(befores, key=lambda b: np.square(_misfit(exact.matern(b, radius), radii, k)).sum())
    return PointFit({"intensity": before, "radius": radius}, exact.matern(before, radius))


def p_value(k: Array, simulated: Array) -> float:
    """Of the largest distance of L = sqrt(K / pi) from its mean, among the data and simulations."""
    curves = np.sqrt(np.vstack([k, *simulated]))
    distances = np.abs(curves - curves.mean(axis=0)).max(axis=1)
    return float(np.mean(distances >= distances[0]))


def best(models: Mapping[str, Mapping[str, Any]]) -> str | None:
    """Poisson if it is not rejected, as the others include it; else the likeliest that is not."""
    kept = [name for name, model in models.items() if model["fits"]]
    if "poisson_points" in kept:
        return "poisson_points"
    return max(kept, key=lambda name: models[name]["p"], default=None)
