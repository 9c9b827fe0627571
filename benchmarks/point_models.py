"""How often the point models are rejected, and their intervals miss, where the truth is known.

Patterns lie in a square of side 200, or in the disk within it.
"""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic.statistics.measurement import Measurement

ONLY_BY_NAME = True

_SIDE = 200
_TURNS = np.linspace(0, 2 * math.pi, 360, endpoint=False)
_WINDOWS = {
    "box": (0, _SIDE, 0, _SIDE),
    "disk": _SIDE / 2 * (1 + np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])),
    "none": None,
}
_MODELS = ("poisson_points", "neyman_scott", "matern")


class World(NamedTuple):
    model: str
    keys: dict[str, float]
    trials: int
    window: str = "box"
    patterns: int = 1


def _clusters(parents: float, children: float, radius: float) -> tuple[str, dict[str, float]]:
    return "neyman_scott", {"intensity": parents / _SIDE**2, "children": children, "radius": radius}


WORLDS = {
    "Poisson, 80 points": World("poisson_points", {"intensity": 0.002}, 100),
    "Poisson, in a disk": World("poisson_points", {"intensity": 0.003}, 30, "disk"),
    "Poisson, 12 patterns of 6, no window": World(
        "poisson_points", {"intensity": 1.5e-4}, 30, "none", 12
    ),
    "30 clusters of 4, radius 7": World(*_clusters(30, 4, 7), 100),
    "8 clusters of 12, radius 12, no window": World(*_clusters(8, 12, 12), 50, "none"),
    "40 clusters of 3, radius 6, in a disk": World(*_clusters(40, 3, 6), 30, "disk"),
    "4 patterns of 30 clusters of 6, radius 9": World(*_clusters(30, 6, 9), 80, patterns=4),
    "80 clusters of 1.2, radius 16": World(*_clusters(80, 1.2, 16), 80),
    "12 clusters of 8, radius 45": World(*_clusters(12, 8, 45), 80),
    "Matérn, 90 points, radius 3.5": World("matern", {"intensity": 0.005, "radius": 3.5}, 150),
    "Matérn, 90 points, radius 1.6": World("matern", {"intensity": 0.0025, "radius": 1.6}, 100),
    "Poisson outside disks of radius 12": World(
        "doubly_stochastic", {"intensity": 0.004, "radius": 12, "coverage": 0.7}, 40
    ),
}


def _trial(world: World, rng: np.random.Generator) -> Measurement:
    model, patterns = catalog.model(world.model, world.keys), []
    while len(patterns) < world.patterns:
        points = model.sample((_SIDE, _SIDE), rng)["points"]
        if world.window == "disk":
            points = points[np.hypot(*(points - _SIDE / 2).T) < _SIDE / 2]
        if len(points) >= (3 if world.patterns == 1 else 1):
            patterns.append(points)
    return lm.measure_points(patterns, window=_WINDOWS[world.window], rng=int(rng.integers(2**31)))


def _coverage(ends: list[np.ndarray]) -> str:
    """The ends are over the truth."""
    low, high = np.transpose(ends)
    closed = np.isfinite(low) & np.isfinite(high)
    usual = [f"{np.median(end[closed]):.2f}" if closed.any() else "?" for end in (low, high)]
    missed = np.count_nonzero((low > 1) | (high < 1))
    return f"{missed} miss, {np.count_nonzero(~closed)} open, usually {' to '.join(usual)}"


def rows(name: str) -> list[tuple[str, str]]:
    world, rng = WORLDS[name], np.random.default_rng([2026, *name.encode()])
    exact = catalog.model(world.model, world.keys).theory
    counts: Counter[str] = Counter()
    ends = defaultdict(list)
    for _ in range(world.trials):
        found = _trial(world, rng)
        models = found.tests["models"]
        counts.update(model for model, own in models.items() if not own["fits"])
        counts["empty"] += any("empty" in note for note in found.notes)
        for key, own in models.get(world.model, {}).get("intervals", {}).items():
            ends[f"key {key}"].append(np.divide(own, world.keys[key]))
        k = [(own, exact.ripley(float(q[9:]))) for q, own in found.items() if q[:9] == "ripley_k_"]
        known = {"intensity": (found["intensity"], exact.intensity), "near K": k[1], "far K": k[-1]}
        for label, (own, truth) in known.items() if world.patterns == 1 else ():
            ends[label].append(np.array([own.low, own.high]) / truth)
    rejected = ", ".join(f"{model} {counts[model]}" for model in _MODELS)
    first = f"of {world.trials}, rejected: {rejected}; empty parts noted: {counts['empty']}"
    return [(name, first), *((f"{name}: {label}", _coverage(own)) for label, own in ends.items())]


def run() -> list[tuple[str, str]]:
    return [row for name in WORLDS for row in rows(name)]
