"""The laws G of a cascade, through psi(q) = ln E exp(q M) for a set of unit measure.

Each has one parameter. Multipliers W of the compound Poisson laws have mean 1, but for the
constant one. The gamma and stable laws jump downwards only, so all positive moments exist.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array

STABLE_INDEX = 1.5


@dataclass(frozen=True)
class Law:
    """`psi(q, parameter)`, and the parameters from the weakest cascade to the strongest."""

    psi: Callable[[Array, float], Array]
    weakest: float
    strongest: float
    meaning: str


def _uniform(q: Array, half_width: float) -> Array:
    ends = (1 + half_width) ** (q + 1) - (1 - half_width) ** (q + 1)
    return ends / (2 * half_width * (q + 1)) - 1


def _pareto(q: Array, index: float) -> Array:
    with np.errstate(divide="ignore"):
        return (1 - 1 / index) ** q / np.maximum(1 - q / index, 0) - 1


LAWS = {
    "log_poisson": Law(lambda q, w: w**q - 1, 1 - 1e-6, 1e-12, "the multiplier"),
    "log_normal": Law(lambda q, s: np.expm1(s * s * q * (q - 1) / 2), 1e-6, 5, "the std of ln W"),
    "uniform": Law(_uniform, 1e-4, 1 - 1e-12, "the half-width of W about 1"),
    "pareto": Law(_pareto, 1e6, 1 + 1e-6, "the tail index of W"),
    "normal": Law(lambda q, s: (s * q) ** 2 / 2, 1e-6, 20, "the std per unit measure"),
    "gamma": Law(lambda q, s: -np.log1p(s * q), 1e-6, 1e3, "the scale of the jumps"),
    "stable": Law(
        lambda q, s: math.gamma(-STABLE_INDEX) * (s * q) ** STABLE_INDEX,
        1e-8,
        20,
        "the scale of the jumps",
    ),
}
"""Lévy densities of jumps -s x: exp(-x) / x for gamma, and x^(-1 - STABLE_INDEX) for stable."""
