"""Draws the random measure of each cascade law: Poisson jumps, and perhaps a Gaussian part.

The gamma and stable laws have infinitely many small jumps. Those below a cut are replaced by a
Gaussian of the same variance (Asmussen and Rosiński 2001), which alters the third and higher
cumulants alone. `Measure.excess` is that error.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.models.base import Draw
from leafmosaic.theory.laws import LAWS, STABLE_INDEX

_CUTS = {"gamma": 0.1, "stable": 0.4}
"""In units of the law's scale."""
_LARGEST_CUT = 0.08
"""In ln W, so that a strong cascade is drawn as closely as a weak one."""
_ORDERS = np.arange(1, 60)


@dataclass(frozen=True)
class Measure:
    """Jumps ln W at `rate` per unit measure, plus a Gaussian with `variance` per unit measure."""

    rate: float
    jumps: Draw
    variance: float = 0.0
    dropped: Array | None = None
    """The terms of psi that the small jumps give and the Gaussian does not: q, q^2, ..."""

    def excess(self, q: Array) -> Array:
        """psi(q) of what is drawn, less psi(q) of the law."""
        return 0 * q if self.dropped is None else -(q[..., None] ** _ORDERS) @ self.dropped


def _gamma_jumps(cut: float, rng: np.random.Generator, count: int) -> Array:
    """Density exp(-x) / x above the cut, by rejection from 1 / x up to 1 and exp(-x) beyond."""
    below, beyond = -math.log(cut), math.exp(-1)
    kept = np.empty(0)
    while len(kept) < count:
        position, trial = rng.random((2, int(1.5 * (count - len(kept))) + 16))
        position *= below + beyond
        x, tail = cut * np.exp(position), np.flatnonzero(position > below)
        chance = np.exp(-x)
        x[tail] = far = -np.log(below + beyond - position[tail])
        chance[tail] = 1 / far
        kept = np.append(kept, np.compress(trial < chance, x))
    return kept[:count]


def _stable_jumps(cut: float, rng: np.random.Generator, count: int) -> Array:
    return cut * np.exp(rng.standard_exponential(count) / STABLE_INDEX)


def _truncated(scale: float, rate: float, jumps: Draw, small_moments: Array) -> Measure:
    terms = (-scale) ** _ORDERS * small_moments / scipy.special.factorial(_ORDERS)
    dropped = np.where(_ORDERS == 2, 0, terms)
    return Measure(rate, lambda rng, n: -scale * jumps(rng, n), 2 * terms[1], dropped)


def measure_of(law: str, parameter: float) -> Measure:
    """How the law of that name in `LAWS` is drawn."""
    cut = min(_CUTS.get(law, 0), _LARGEST_CUT / parameter)
    if law == "gamma":
        moments = scipy.special.gammainc(_ORDERS, cut) * scipy.special.gamma(_ORDERS)
        return _truncated(parameter, scipy.special.exp1(cut), partial(_gamma_jumps, cut), moments)
    if law == "stable":  # the first moment, continued past its pole, is the law's centring
        moments = cut ** (_ORDERS - STABLE_INDEX) / (_ORDERS - STABLE_INDEX)
        rate = cut**-STABLE_INDEX / STABLE_INDEX
        return _truncated(parameter, rate, partial(_stable_jumps, cut), moments)
    if law == "normal":
        return Measure(
            0, lambda _, n: np.zeros(n), 2 * float(LAWS[law].psi(np.ones(()), parameter))
        )
    jumps: dict[str, Draw] = {
        "log_poisson": lambda _, n: np.full(n, math.log(parameter)),
        "log_normal": lambda rng, n: parameter * (rng.standard_normal(n) - parameter / 2),
        "uniform": lambda rng, n: np.log1p(rng.uniform(-parameter, parameter, n)),
        "pareto": lambda rng, n: (
            rng.standard_exponential(n) / parameter + math.log1p(-1 / parameter)
        ),
    }
    return Measure(1, jumps[law])
