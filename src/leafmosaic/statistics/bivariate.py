"""The joint histogram of two pixels in a row (Lee's Eq. 14), and his mixture (Eq. 32).

The mixture of "different objects" and "same object" is fitted at least KL distance. On the grid of
(a, b), a cell has the probability (1 - lambda) q(a) q(b) + lambda h(u) g(v), with u = a + b and
v = b - a. u and v are both even or both odd, so h g is normalised for each parity apart, and the
parities' shares are free. The data are symmetrised, so q, h and g are even, and a cell is known by
|u| and |v|.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.reports import SHARE, Quantities, Quantity

_MOST_CELLS = 2**20
_BIAS = 2
"""Standard errors by which lambda may be too low."""
_GAUSSIAN = 3.5
"""The kurtosis that differences must pass at some lag, to show a narrow law beside a wide one."""


class Bivariate(ImageStatistic):
    """Sums "counts" (lag, a, b) on a grid centred on zero, and all unmasked "pairs" at each lag.

    The data are symmetrised as in Sec. 3.5: each pair counts as (a, b) and as (-a, -b). So only
    the rows with a >= 0 are kept.
    """

    kinds = FIELDS

    lags: Lengths
    width: Positive
    """Of a bin."""
    limit: Positive
    """The centre of the last bin. Pairs that reach beyond it are in "pairs" only."""
    remove_mean: bool
    """Of each image. A photograph's log-contrast has none."""

    @model_validator(mode="after")
    def _check_grid(self) -> Self:
        ratio = self.limit / self.width
        if not 2 <= ratio < _MOST_CELLS or len(self.lags) * (2 * ratio + 1) ** 2 > _MOST_CELLS:
            raise ValueError(
                "limit must be at least twice width, and lags x (2 limit / width + 1)^2 "
                f"at most {_MOST_CELLS}"
            )
        return self

    @property
    def reach(self) -> int:
        """The number of bins on either side of the central one."""
        return round(self.limit / self.width)

    def measure(self, sample: Sample) -> Sums:
        image, reach = blocks.plane(self.pixels(sample)), self.reach
        if self.remove_mean and (valid := np.isfinite(image)).any():
            image = image - np.float32(image.mean(where=valid, dtype=float))
        side = 2 * reach + 1
        cells = np.empty(image.shape, np.uint16)
        _quantise(np.require(image, requirements="W").reshape(-1), self.width, reach, cells.ravel())
        counts = np.empty((len(self.lags), reach + 1, side), np.int64)
        pairs = np.empty(len(self.lags), np.int64)
        for k, lag in enumerate(self.lags):
            table = np.zeros((side + 2, side + 2), np.uint32)
            _count_pairs(cells, lag, table)
            np.add(table[reach:side, :side], table[reach::-1, side - 1 :: -1], out=counts[k])
            pairs[k] = table[:-1, :-1].sum()
        return {"counts": counts, "pairs": pairs}

    def quantities(self, batches: Batches) -> Quantities:
        pooled = dict(enumerate(mixtures(batches)))
        same = estimate(batches, pooled, lambda fits, _: [mixture.same for mixture in fits])
        same = with_room_for_bias(same)
        if not any(_kurtosis_of_differences(own) > _GAUSSIAN for own in batches.total["counts"]):
            same = same.without_interval(Doubt.NO_MIXTURE)
        meaning = "weight of the same object, so many pixels apart"
        return Quantity(same, SHARE, meaning).series("lambda_", self.lags, headline=4)


@kernel
def _quantise(values: Array, width: float, reach: int, cells: Array) -> None:
    """Two cells follow those of the grid: one for values beyond it, and one for masked pixels."""
    for k in range(len(values)):
        steps = np.rint(values[k] / width)
        beyond = 2 * reach + 1 if abs(steps) < np.inf else 2 * reach + 2
        cells[k] = steps + reach if abs(steps) <= reach else beyond


@kernel
def _count_pairs(cells: Array, lag: int, table: Array) -> None:
    for i in range(len(cells)):
        left, right = cells[i], cells[i, lag:]
        for j in range(len(right)):
            table[left[j], right[j]] += 1


_TOLERANCE, _REFIT_TOLERANCE = 1e-13, 1e-11
"""The gain in log likelihood for each pair at which a search ends. Near a Gaussian it is slow."""
ROUGH = 1e-7
"""A tolerance for controls, whose lambda is often not determined at all."""
_MOST_ROUNDS = 5000
_FLOOR = 1e-100
_GOLDEN = (math.sqrt(5) - 1) / 2
_LEAST_INSIDE = 0.99
"""The share of pairs that the grid must hold."""


def joint(counts: Array) -> Array:
    """The probabilities of all cells (a, b), from the half that is measured."""
    whole = np.concatenate([counts[:0:-1, ::-1], counts])
    return whole / max(whole.sum(), 1)


def fold(probabilities: Array) -> Array:
    """The probabilities of (|u|, |v|), from those of (a, b)."""
    side = len(probabilities)
    return np.bincount(_folding(side), probabilities.ravel(), side**2).reshape(side, side)


@lru_cache(maxsize=2)
def _folding(side: int) -> Array:
    a = np.arange(side)[:, None] - side // 2
    return (abs(a + a.T) * side + abs(a - a.T)).ravel()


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
    """The filled cells of a histogram, and the EM step on q, h and g end to end."""

    def __init__(self, probabilities: Array) -> None:
        self.side = side = len(probabilities)
        folded = fold(probabilities).ravel()
        filled = np.flatnonzero(folded > 0)
        # Shuffled, so that an addition seldom waits for the one before it.
        filled = filled[np.argsort(filled * _GOLDEN % 1)]
        self.shares, half = folded[filled], side // 2 + 1
        u, self.v = np.divmod(filled, side)
        places = [(u + self.v) // 2, abs(u - self.v) // 2, half + u, half + side + self.v]
        self._places = np.array(places, np.uint32)
        self._both, self._logs = np.empty((2, len(filled)))
        self._count = half + 2 * side

    def mixture(self, weights: Array) -> Mixture:
        side = self.side
        return Mixture(weights[: -2 * side], weights[-2 * side : -side], weights[-side:])

    def maximise(self, same: Array) -> Array:
        """The best weights, given how much of each cell's share is on the same object."""
        parts = np.concatenate([self.shares - same] * 2 + [same] * 2)
        weights = np.bincount(self._places.ravel(), parts, self._count)
        _normalise(weights, self.side)
        return weights

    def step(self, weights: Array) -> Array:
        better = np.zeros(self._count)
        _step(weights, self._places, self.shares, self._both, better)
        _normalise(better, self.side)
        return better

    def likelihood(self) -> float:
        """The log likelihood of the weights that `step` was last given."""
        return float(self.shares.dot(np.log(self._both, out=self._logs)))


@kernel
def _step(weights: Array, places: Array, shares: Array, both: Array, sums: Array) -> None:
    for k in range(len(shares)):
        a, b, u, v = places[0, k], places[1, k], places[2, k], places[3, k]
        together = weights[u] * weights[v]
        both[k] = whole = together + weights[a] * weights[b]
        same = shares[k] * (together / whole)
        different = shares[k] - same
        sums[a] += different
        sums[b] += different
        sums[u] += same
        sums[v] += same


@kernel
def _normalise(sums: Array, side: int) -> None:
    """Turn the shares that fall on each |a|, |u| and |v| into weights."""
    h, g = side // 2 + 1, side // 2 + 1 + side
    twice_different = even = odd = _FLOOR
    for k in range(h):
        twice_different += sums[k]
    for k in range(side):
        even += sums[g + k] * (1 - (k & 1))
        odd += sums[g + k] * (k & 1)
    root = math.sqrt(2 * twice_different)
    sums[0], sums[h], sums[g] = 2 * sums[0], 2 * sums[h], 2 * sums[g]  # 0 has no mirror image
    for k in range(len(sums)):
        total = root if k < h else 1.0 if k < g else odd if (k - g) & 1 else even
        weight = sums[k] / (2 * total)
        sums[k] = weight if weight > _FLOOR else _FLOOR


def fit(probabilities: Array, start: Mixture | None = None, tolerance: float = 0) -> Mixture:
    """The nearest mixture. The distance can have several minima, so there are two starts."""
    cells = _Cells(probabilities)
    if start is None:
        starts = [cells.maximise(cells.shares * same) for same in (0.9 / (1 + cells.v), 0.5)]
    else:
        starts = [np.concatenate([start.q, start.h, start.g])]
    tolerance = tolerance or (_TOLERANCE if start is None else _REFIT_TOLERANCE)
    with np.errstate(all="ignore"):
        weights, _ = max((_climb(cells, each, tolerance) for each in starts), key=lambda t: t[1])
    return cells.mixture(weights)


def _climb(cells: _Cells, weights: Array, tolerance: float) -> tuple[Array, float]:
    """EM with squared extrapolation (SQUAREM): the weights and their log likelihood."""
    best = -math.inf
    for _ in range(_MOST_ROUNDS):
        once, likelihood = cells.step(weights), cells.likelihood()
        if likelihood - best < tolerance:
            break
        twice, best = cells.step(once), likelihood
        weights = _extrapolated(cells, (weights, once, twice), cells.likelihood())
    return weights, best


def _extrapolated(cells: _Cells, path: tuple[Array, Array, Array], reached: float) -> Array:
    """The longest leap along `path` that is no worse than `reached`, on the weights' roots."""
    first, second, third = map(np.sqrt, path)
    change = second - first
    bend = third - second - change
    length = min(np.sqrt(change.dot(change) / bend.dot(bend)), 1e4)
    length = 2 ** np.floor(np.log2(length))  # or the path would magnify a processor's rounding
    while length > 1:
        roots = first + 2 * length * change + length**2 * bend
        after = cells.step(cells.step(np.maximum(roots * roots, _FLOOR)))
        if cells.likelihood() >= reached:
            return after
        length /= 4
    return path[2]


def distance(probabilities: Array, model: Array) -> float:
    """The Kullback-Leibler distance, in nats."""
    filled = probabilities > 0
    return float(probabilities[filled] @ np.log(probabilities[filled] / model[filled]))


def _fit_at(sums: Sums, index: int, start: Mixture | None, tolerance: float) -> Mixture:
    """All NaN if there are no pairs, or if the grid is too small or too coarse for them."""
    counts = sums["counts"][index]
    inside = counts.sum() - counts[0].sum() / 2
    if inside <= _LEAST_INSIDE * sums["pairs"][index] or not counts[1:].any():
        half, side = counts.shape
        return Mixture(*(np.full(size, math.nan) for size in (half, side, side)))
    return fit(joint(counts), start if start and math.isfinite(start.same) else None, tolerance)


def mixtures(
    batches: Batches, indices: Sequence[int] | None = None, tolerance: float = 0
) -> list[Mixture]:
    """The fits to the pooled sums at these places in the list of lags, or at all."""
    places = indices or range(len(batches.statistic.lags))
    return [_fit_at(batches.total, k, None, tolerance) for k in places]


def estimate(
    batches: Batches,
    pooled: Mapping[int, Mixture],
    quantity: Callable[[list[Mixture], Sums], ArrayLike],
    tolerance: float = 0,
) -> Estimate:
    """A quantity of some `mixtures`, by their places. Each refit starts from the pooled fit."""
    return batches.estimate(
        lambda sums: quantity([_fit_at(sums, k, fit, tolerance) for k, fit in pooled.items()], sums)
    )


def with_room_for_bias(same: Estimate) -> Estimate:
    """The free law q takes up the grey levels of single large objects, which lowers lambda.

    That bias fades about as slowly as the error does, so leaving out a batch hardly shows it.
    """
    return same.reaching(_BIAS * same.error).within(0, 1)


def _kurtosis_of_differences(counts: Array) -> float:
    if not counts.any():
        return math.nan
    shares = joint(counts)
    squares = np.subtract(*np.indices(shares.shape, float)) ** 2
    return float((shares * squares**2).sum() / max((shares * squares).sum() ** 2, _FLOOR))
