"""The intensity, pair density and Ripley's K of the point processes (Schachter's Sec. 2)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.theory.quadrature import gauss


@dataclass(frozen=True)
class SecondOrder:
    """Points per unit area, and K(t): the other points within t of one, over that intensity."""

    intensity: float
    ripley: Callable[[ArrayLike], Array]

    def pair_correlation(self, edges: Array) -> Array:
        """The paper's pair density g(t) over the squared intensity, as a mean over each ring."""
        return np.diff(self.ripley(edges)) / np.diff(math.pi * edges**2)


def _over_ring(function: Callable[[Array], Array], inner: float, outer: ArrayLike) -> Array:
    """The integral of a function of the distance from the centre."""
    nodes, weights = gauss(64)
    width = np.maximum(np.asarray(outer, dtype=float) - inner, 0)
    distance = inner + width[..., None] * nodes
    return 2 * math.pi * width * (function(distance) * distance @ weights)


def _with_excess(excess: Callable[[Array], Array], reach: float) -> Callable[[ArrayLike], Array]:
    """K, where the pair correlation is 1 + `excess` up to `reach` and 1 beyond."""
    return lambda t: math.pi * np.square(t) + _over_ring(excess, 0, np.minimum(t, reach))


def poisson(intensity: float, variation: float = 0) -> SecondOrder:
    """With `variation`, the mixed process: the intensity's standard deviation over its mean."""
    return SecondOrder(intensity, lambda t: (1 + variation**2) * math.pi * np.square(t))


def grid(intensity: float) -> SecondOrder:
    """K is the number of other grid points within t."""

    def ripley(t: ArrayLike) -> Array:
        last = int(np.max(t))
        room = np.square(t, dtype=float)[..., None] - np.arange(-last, last + 1) ** 2
        return ((2 * np.floor(np.sqrt(np.abs(room))) + 1) * (room >= 0)).sum(axis=-1) - 1

    return SecondOrder(-math.expm1(-intensity), ripley)


def neyman_scott(parents: float, children: float, radius: float) -> SecondOrder:
    """Each parent has a Poisson number of children, uniform in a disk."""
    depth = parents * math.pi * radius**2
    ripley = _with_excess(lambda t: disk_overlap(t / radius) / depth, 2 * radius)
    return SecondOrder(parents * children, ripley)


def matern(before: float, radius: float) -> SecondOrder:
    """Two points survive if the union of their disks of twice the `radius` holds no third."""
    core, depth = 2 * radius, 4 * math.pi * before * radius**2

    def excess(t: Array) -> Array:
        return np.expm1(depth * disk_overlap(t / core))

    def ripley(t: ArrayLike) -> Array:
        ring = math.pi * np.maximum(np.square(t) - core**2, 0)
        return ring + _over_ring(excess, core, np.minimum(t, 2 * core))

    return SecondOrder(before * math.exp(-depth), ripley)


def doubly_stochastic(intensity: float, radius: float, coverage: float) -> SecondOrder:
    """Poisson points on the ground that disk bombs leave bare."""
    depth = -math.log1p(-coverage)
    ripley = _with_excess(lambda t: np.expm1(depth * disk_overlap(t / radius)), 2 * radius)
    return SecondOrder(intensity, ripley)


def predict(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    exact: SecondOrder = model.theory
    distances = statistics["ripley"].reported if "ripley" in statistics else []
    known = {f"ripley_k_{t:g}": float(exact.ripley(t)) for t in distances}
    return {"intensity": exact.intensity} | known
