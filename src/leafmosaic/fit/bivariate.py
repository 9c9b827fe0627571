"""Lee's mixture of "different objects" and "same object" (Eq. 32), at least KL distance.

On the grid of (a, b), a cell has the probability (1 - lambda) q(a) q(b) + lambda h(u) g(v), with
u = a + b and v = b - a. u and v are both even or both odd, so h g is normalised for each parity
apart, and the parities' shares are free. The data are symmetrised, so q, h and g are even, and a
cell is known by |u| and |v|.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit.batches import Batches

_TOLERANCE, _REFIT_TOLERANCE = 1e-13, 1e-11
"""The gain in log likelihood for each pair at which a search ends. Near a Gaussian it is slow."""
_MOST_ROUNDS = 5000
_FLOOR = 1e-100
_LEAST_INSIDE = 0.99
"""The share of pairs that the grid must hold."""


def joint(counts: Array) -> Array:
    """The probabilities of all cells (a, b), from the half that is measured."""
    whole = np.concatenate([counts[:0:-1, ::-1], counts])
    return whole / max(whole.sum(), 1)


@dataclass(frozen=True)
class Mixture:
    """Weights at |a|, |u| and |v|, in bins, scaled so that a cell has q(a) q(b) + h(u) g(v)."""

    q: Array
    h: Array
    g: Array

    @property
    def same(self) -> float:
        """lambda."""
        return float(self.h @ _copies(len(self.h)))

    def joint(self) -> Array:
        a = np.arange(1 - len(self.q), len(self.q))[:, None]
        return self.q[abs(a)] * self.q[abs(a.T)] + self.h[abs(a + a.T)] * self.g[abs(a - a.T)]

    def laws(self) -> dict[str, Array]:
        """The probabilities of a, of u / 2 and of v, in bins centred on zero."""
        side, parity = len(self.h), np.arange(len(self.h)) % 2
        shares = np.bincount(parity, self.h * _copies(side))
        halves = {"q": self.q, "h": self.h, "g": self.g * shares[parity]}
        laws = {name: np.concatenate([half[:0:-1], half]) for name, half in halves.items()}
        laws["h"] = np.convolve(laws["h"], [1, 2, 1], "same")[::2]  # an odd u lies between two bins
        return {name: law / law.sum() for name, law in laws.items()}


def _copies(length: int) -> Array:
    """How many signed values each absolute value stands for."""
    return np.minimum(np.arange(length) + 1, 2)


class _Cells:
    """The filled cells of a histogram, and the EM step on log q, log h and log g end to end."""

    def __init__(self, probabilities: Array) -> None:
        self.side = side = len(probabilities)
        a = np.arange(side)[:, None] - side // 2
        folded = np.bincount((abs(a + a.T) * side + abs(a - a.T)).ravel(), probabilities.ravel())
        self.shares = folded[folded > 0]
        filled = np.flatnonzero(folded)
        self.u, self.v = filled // side, filled % side
        self.a, self.b = (self.u + self.v) // 2, abs(self.u - self.v) // 2
        self._copies, self._parity = _copies(side), np.arange(side) % 2

    def mixture(self, logs: Array) -> Mixture:
        weights, side = np.exp(logs), self.side
        return Mixture(weights[: -2 * side], weights[-2 * side : -side], weights[-side:])

    def maximise(self, same: Array) -> Array:
        """The best parameters, given how much of each cell's share is on the same object."""
        different, side, half = self.shares - same, self.side, self.side // 2 + 1
        q = np.bincount(self.a, different, half) + np.bincount(self.b, different, half)
        h, g = np.bincount(self.u, same, side), np.bincount(self.v, same, side)
        q = q / (2 * math.sqrt(max(different.sum(), _FLOOR)) * self._copies[:half])
        g = g / (np.maximum(np.bincount(self._parity, g), _FLOOR)[self._parity] * self._copies)
        return np.log(np.maximum(np.concatenate([q, h / self._copies, g]), _FLOOR))

    def step(self, logs: Array) -> tuple[Array, float]:
        """Better parameters, and the log likelihood of the given ones."""
        m = self.mixture(logs)
        same = m.h[self.u] * m.g[self.v]
        both = same + m.q[self.a] * m.q[self.b]
        return self.maximise(self.shares * (same / both)), self.shares @ np.log(both)


def fit(probabilities: Array, start: Mixture | None = None) -> Mixture:
    """The nearest mixture. The distance can have several minima, so there are two starts."""
    cells = _Cells(probabilities)
    if start is None:
        starts = [cells.maximise(cells.shares * same) for same in (0.9 / (1 + cells.v), 0.5)]
    else:
        starts = [np.log(np.concatenate([start.q, start.h, start.g]))]
    tolerance = _TOLERANCE if start is None else _REFIT_TOLERANCE
    with np.errstate(all="ignore"):
        logs, _ = max((_climb(cells, logs, tolerance) for logs in starts), key=lambda top: top[1])
    return cells.mixture(logs)


def _climb(cells: _Cells, logs: Array, tolerance: float) -> tuple[Array, float]:
    """EM with squared extrapolation (SQUAREM): the parameters and their log likelihood."""
    best = -math.inf
    for _ in range(_MOST_ROUNDS):
        once, likelihood = cells.step(logs)
        if likelihood - best < tolerance:
            break
        (twice, reached), best = cells.step(once), likelihood
        logs = _extrapolated(cells, (logs, once, twice), reached)
    return logs, best


def _extrapolated(cells: _Cells, path: tuple[Array, Array, Array], reached: float) -> Array:
    """The longest leap along `path` that is no worse than `reached`, on the weights' roots."""
    first, second, third = (np.exp(logs / 2) for logs in path)
    change, bend = second - first, third - 2 * second + first
    length = min(np.sqrt((change @ change) / (bend @ bend)), 1e4)
    length = 2 ** np.floor(np.log2(length))  # or the path would magnify a processor's rounding
    while length > 1:
        roots = first + 2 * length * change + length**2 * bend
        settled, _ = cells.step(np.log(np.maximum(roots**2, _FLOOR)))
        after, likelihood = cells.step(settled)
        if likelihood >= reached:
            return after
        length /= 4
    return path[2]


def distance(probabilities: Array, model: Array) -> float:
    """The Kullback-Leibler distance, in nats."""
    filled = probabilities > 0
    return float(probabilities[filled] @ np.log(probabilities[filled] / model[filled]))


def explained(probabilities: Array, mixture: Mixture) -> float:
    """The share of the two pixels' mutual information that the mixture accounts for."""
    independent = np.outer(probabilities.sum(axis=1), probabilities.sum(axis=0))
    left, whole = (distance(probabilities, model) for model in (mixture.joint(), independent))
    return 1 - left / whole if whole > 0 else math.nan


def _fit_at(sums: Sums, index: int, start: Mixture | None = None) -> Mixture:
    """All NaN if there are no pairs, or if the grid is too small or too coarse for them."""
    counts = sums["counts"][index]
    inside = counts.sum() - counts[0].sum() / 2
    if inside <= _LEAST_INSIDE * sums["pairs"][index] or not counts[1:].any():
        half, side = counts.shape
        return Mixture(*(np.full(size, math.nan) for size in (half, side, side)))
    return fit(joint(counts), start if start and math.isfinite(start.same) else None)


def mixtures(batches: Batches, indices: Sequence[int] | None = None) -> list[Mixture]:
    """The fits to the pooled sums at these places in the list of lags, or at all."""
    return [_fit_at(batches.total, k) for k in indices or range(len(batches.statistic.lags))]


def estimate(
    batches: Batches,
    pooled: Mapping[int, Mixture],
    quantity: Callable[[list[Mixture], Sums], ArrayLike],
) -> Estimate:
    """A quantity of some `mixtures`, by their places. Each refit starts from the pooled fit."""
    return batches.estimate(
        lambda sums: quantity([_fit_at(sums, k, start) for k, start in pooled.items()], sums)
    )


def quantities(batches: Batches) -> dict[str, Estimate]:
    pooled = dict(enumerate(mixtures(batches)))
    same = estimate(batches, pooled, lambda fits, _: [mixture.same for mixture in fits])
    return {f"lambda_{lag}": same[k] for k, lag in enumerate(batches.statistic.lags)}
