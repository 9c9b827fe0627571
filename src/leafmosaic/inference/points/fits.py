"""Fits the models to Ripley's K: to that of the data, and in the same way to each simulation's."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.theory import points as exact

POISSON, CLUSTERS, INHIBITION = "poisson_points", "neyman_scott", "matern"
LAWS: dict[str, Callable[..., exact.SecondOrder]] = {
    POISSON: exact.poisson,
    CLUSTERS: exact.neyman_scott,
    INHIBITION: exact.matern,
}

_FEWEST_CHILDREN = 0.1
_DEEPEST = 3
"""Thinning that leaves under exp(-_DEEPEST) of the points is not tried."""
_FITTED_RADII = 128
_STARTS = 32
_STEPS, _SETTLED = 100, 1e-9


class Summaries(NamedTuple):
    """What the fits need, with a row for the data or for each simulation of them."""

    k: Array
    intensity: Array
    gap: Array
    """The least distance between two points of one pattern."""


class Fits(NamedTuple):
    keys: dict[str, Array]
    """Of the model, in the units of the data, for each row of the summaries."""
    k: Array
    """What the model gives with them."""


def fitted(model: str, radii: Array, found: Summaries, area: float, patterns: int) -> Fits:
    """The model has the intensity that was found. `area` is that of all the patterns."""
    if model == CLUSTERS:
        return _clusters(radii, found, area / patterns)
    if model == INHIBITION:
        return _inhibition(radii, found, area)
    return Fits({"intensity": found.intensity}, np.broadcast_to(math.pi * radii**2, found.k.shape))


def _chosen(radii: Array) -> slice:
    step = max(len(radii) // _FITTED_RADII, 1)
    return slice(step - 1, None, step)


def _root(k: Array) -> Array:
    """Diggle's contrast: the fourth root steadies the variance of K among clusters."""
    return np.sqrt(np.sqrt(k))


@functools.cache
def _siblings() -> tuple[Array, Array, Array]:
    """Distances, the chance that two children in a unit disk are nearer, and its slope in logs."""
    distances = np.linspace(0, 2, 2049)
    nearer = exact.neyman_scott(1, 1, 1).ripley(distances) - math.pi * distances**2
    return distances, nearer, 2 * distances**2 * disk_overlap(distances)


def cluster_k(radii: Array, logs: Array) -> Array:
    """For rows of the logarithms of the parents' intensity and of the radius."""
    parents, radius = np.exp(logs).T[..., None]
    return math.pi * radii**2 + np.interp(radii / radius, *_siblings()[:2]) / parents


def cluster_limits(radii: Array, intensity: float, area: float) -> Array:
    """The least and the greatest logarithms of the parents' intensity and radius that are tried."""
    return np.log(
        [[0.5 / area, radii[0] / 2], [max(intensity, 1 / area) / _FEWEST_CHILDREN, radii[-1]]]
    )


def _clusters(radii: Array, found: Summaries, area: float) -> Fits:
    """The best of a grid, refined by Levenberg and Marquardt's steps for all rows at once."""
    at, target = radii[_chosen(radii)], _root(found.k[:, _chosen(radii)])
    low, high = cluster_limits(radii, float(found.intensity.mean()), area)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, _STARTS).T), axis=-1).reshape(-1, 2)
    curves = _root(cluster_k(at, grid))
    logs = grid[(np.square(curves).sum(axis=1) - 2 * target @ curves.T).argmin(axis=1)]
    damping, rows = np.full(len(logs), 1e-3), np.arange(len(logs))
    distances, _, slope = _siblings()
    for _ in range(_STEPS):
        now = logs[rows]
        k, (parents, radius) = cluster_k(at, now), np.exp(now).T[..., None]
        misfit = _root(k) - target[rows]
        falls = [k - math.pi * at**2, np.interp(at / radius, distances, slope) / parents]
        jacobian = -np.stack(falls, axis=1) * (_root(k) / k / 4)[:, None]
        gradient = (jacobian @ misfit[..., None])[..., 0]
        free = np.where(gradient > 0, now > low, now < high)
        normal = jacobian @ jacobian.transpose(0, 2, 1)
        ridge = damping[rows] * np.trace(normal, axis1=1, axis2=2)
        normal = normal * free[:, None] * free[..., None] + ridge[:, None, None] * np.eye(2)
        tried = (now - np.linalg.solve(normal, (gradient * free)[..., None])[..., 0]).clip(
            low, high
        )
        cost = np.square(misfit).sum(axis=1)
        gain = cost - np.square(_root(cluster_k(at, tried)) - target[rows]).sum(axis=1)
        logs[rows[gain > 0]] = tried[gain > 0]
        damping[rows] = np.maximum(damping[rows] * np.where(gain > 0, 0.2, 10), 1e-9)
        if not len(rows := rows[np.abs(gain) > _SETTLED * cost]):
            break
    parents, radius = np.exp(logs).T
    keys = {"intensity": parents, "children": found.intensity / parents, "radius": radius}
    return Fits(keys, cluster_k(radii, logs))


def thinning_depths(crowding: Array) -> Array:
    """Light and heavy thinning that leave so many points within the core of each, at most 1/e."""
    capped = np.minimum(crowding, (1 - 1e-9) / math.e)
    return np.array([-scipy.special.lambertw(-capped, branch).real for branch in (0, -1)])


def inhibited_k(radii: Array, core: float, depth: float) -> Array:
    """Matérn's K, from a few values of the theory. No points are nearer than the `core`."""
    knots = np.linspace(1, 2, 17)
    excess = exact.matern(depth / math.pi, 0.5).ripley(knots) - math.pi * knots**2
    return np.maximum(math.pi * radii**2 + core**2 * np.interp(radii / core, knots, excess), 0)


def _inhibition(radii: Array, found: Summaries, area: float) -> Fits:
    """The least distance is twice the radius, unless thinning cannot leave so many points.

    Light and heavy thinning leave the same number, and K decides between them. A true pattern
    near the densest packing often has more points by chance, so its K is given the core that
    two standard errors of the count allow.
    """
    cores = np.minimum(found.gap, np.sqrt((1 - 1e-9) / math.e / math.pi / found.intensity))
    cores = cores.clip(1e-12 * radii[0])  # rounding may have joined two simulated points
    both = thinning_depths(math.pi * cores**2 * found.intensity).T
    allowed = np.clip(found.gap, cores, cores * np.sqrt(1 + 2 / np.sqrt(found.intensity * area)))
    chosen, depths, curves = _chosen(radii), np.empty(len(cores)), np.empty(found.k.shape)
    for row, (core, k) in enumerate(zip(allowed, found.k, strict=True)):
        tried = [inhibited_k(radii, core, depth) for depth in both[row] if depth < _DEEPEST]
        best = np.square(_root(np.array(tried)[:, chosen]) - _root(k[chosen])).sum(axis=1).argmin()
        depths[row], curves[row] = both[row, best], tried[best]
    return Fits({"intensity": found.intensity * np.exp(depths), "radius": cores / 2}, curves)
