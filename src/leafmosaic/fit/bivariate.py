"""Lee's mixture of "different objects" and "same object" (Eq. 32), at least KL distance.

On the grid of (a, b), a cell has the probability (1 - lambda) q(a) q(b) + lambda h(u) g(v), with
u = a + b and v = b - a. u and v are both even or both odd, so h g is normalised for each parity
apart, and the parities' shares are free. The data are symmetrised, so q, h and g are even, and a
cell is known by |u| and |v|.
"""

import math
from dataclasses import dataclass

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit.batches import Batches

_TOLERANCE = 1e-11
"""The gain in log likelihood for each pair at which the search ends."""
_MOST_ROUNDS = 400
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

    def densities(self, width: float) -> dict[str, dict[str, Array]]:
        """q, h and g as curves ("x", "y") of unit area."""
        parity = np.arange(len(self.h)) % 2
        shares = np.bincount(parity, self.h * _copies(len(self.h)))
        curves = {}
        for name, half in {"q": self.q, "h": self.h, "g": self.g * shares[parity]}.items():
            steps = np.arange(1 - len(half), len(half))
            y = half[abs(steps)]
            if name == "h":  # even and odd sums alternate as their shares do
                y = np.convolve(y, [1, 2, 1], "same")
            curves[name] = {"x": steps * width, "y": y / y.sum() / width}
        return curves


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
        self.u, self.v = np.divmod(np.flatnonzero(folded), side)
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
        q /= 2 * math.sqrt(max(different.sum(), _FLOOR)) * self._copies[:half]
        g /= np.maximum(np.bincount(self._parity, g), _FLOOR)[self._parity] * self._copies
        return np.log(np.maximum(np.concatenate([q, h / self._copies, g]), _FLOOR))

    def step(self, logs: Array) -> tuple[Array, float]:
        """Better parameters, and the log likelihood of the given ones."""
        m = self.mixture(logs)
        same = m.h[self.u] * m.g[self.v]
        both = same + m.q[self.a] * m.q[self.b]
        return self.maximise(self.shares * (same / both)), self.shares @ np.log(both)


def fit(probabilities: Array, start: Mixture | None = None) -> Mixture:
    """EM, accelerated by Varadhan and Roland's squared extrapolation.

    It starts by giving the cells near the diagonal to the same object, unless `start` is given.
    """
    cells = _Cells(probabilities)
    if start is None:
        logs = cells.maximise(cells.shares * 0.9 / (1 + cells.v))
    else:
        logs = np.log(np.concatenate([start.q, start.h, start.g]))
    best = -math.inf
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            once, likelihood = cells.step(logs)
            if likelihood - best < _TOLERANCE:
                break
            (twice, reached), best = cells.step(once), likelihood
            logs = _extrapolated(cells, (logs, once, twice), reached)
    return cells.mixture(logs)


def _extrapolated(cells: _Cells, path: tuple[Array, Array, Array], reached: float) -> Array:
    """The longest leap along `path` that is no worse than `reached`, on the weights' roots."""
    first, second, third = (np.exp(logs / 2) for logs in path)
    change, bend = second - first, third - 2 * second + first
    length = min(np.sqrt((change @ change) / (bend @ bend)), 1e4)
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


def _on_grid(sums: Sums, k: int) -> bool:
    counts = sums["counts"][k]
    return bool(counts.sum() - counts[0].sum() / 2 > _LEAST_INSIDE * sums["pairs"][k])


def mixtures(sums: Sums, starts: list[Mixture | None] | None = None) -> list[Mixture | None]:
    """The fit at each lag, or None where there are no pairs or too many lie beyond the grid."""
    return [
        fit(joint(counts), starts[k] if starts else None) if _on_grid(sums, k) else None
        for k, counts in enumerate(sums["counts"])
    ]


def same_object(batches: Batches) -> Estimate:
    """lambda at each lag."""
    pooled = mixtures(batches.total)
    return batches.estimate(
        lambda sums: [m.same if m else math.nan for m in mixtures(sums, pooled)]
    )


def quantities(batches: Batches) -> dict[str, Estimate]:
    estimate = same_object(batches)
    return {f"lambda_{lag}": estimate[k] for k, lag in enumerate(batches.statistic.lags)}
