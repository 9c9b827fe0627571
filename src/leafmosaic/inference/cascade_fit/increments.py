"""The features that a cascade is fitted to: characteristic functions of differences of ln Q.

They are bounded, so no law's tails can upset them, and their expectations are known for every law
and kernel. First differences show the sizes of the jumps, and second differences their sign.
"""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.models.multipliers import measure_of
from leafmosaic.theory import cascade_increments as exact
from leafmosaic.theory.cascade import Cascade, Kernel
from leafmosaic.theory.laws import LAWS

STRIPS = 8
_FREQUENCIES = 4
"""At each lag. Each is twice the last."""
_LOWEST = 0.4
"""The first of them, times the typical size of a difference."""
_LEAST_PAIRS = 24
_DIRECTED_LAGS = 5
_BENDS = 3
"""A second difference gives sines at the second and third frequency, and the third's cosine."""


class NothingToFitError(InputError):
    """The data have too few differences of logarithms."""


class Increments:
    """The lags and frequencies that suit some pieces of ln Q, which are NaN where masked or dry.

    A "table" has the means of 1 - cos(t x first difference) by lag, direction and frequency t, and
    then those of the second differences by lag and axis. The features are linear in it.
    """

    def __init__(self, pieces: Sequence[Array]) -> None:
        self.dimensions = pieces[0].ndim
        self.side = int(np.median([min(piece.shape) for piece in pieces]))
        axes = np.eye(self.dimensions, dtype=int)
        diagonals = [axes[-1] + sign * axes[-2] for sign in (1, -1) if self.dimensions > 1]
        self._directions = np.array([*axes, *diagonals])
        lags, sizes = [], []
        for lag in 2 ** np.arange(int(math.log2(self.side))):
            steps = [
                np.concatenate([_differences(p, lag * way, 1)[0].ravel() for p in pieces[:16]])
                for way in self._directions
            ]
            known = np.abs(np.concatenate(steps))
            known = known[~np.isnan(known)]
            if min(np.count_nonzero(~np.isnan(each)) for each in steps) < _LEAST_PAIRS:
                break
            lags.append(lag)
            sizes.append((known.mean() / (np.sqrt(known).mean() or 1)) ** 2)
        if len(lags) < 3:
            raise NothingToFitError(
                "too few neighbouring values are wet and unmasked to fit a cascade"
            )
        if not max(sizes) > 0:
            raise NothingToFitError(
                "the values that are not 0 are all equal, so they are no cascade"
            )
        self.lags = np.array(lags)
        typical = np.where(sizes, sizes, max(sizes))
        self._rungs = np.round(exact.PER_OCTAVE * np.log2(_LOWEST / typical)).astype(int)
        self._offsets = np.multiply.outer(self.lags, self._directions)
        self._psi = lru_cache(maxsize=8)(self._psi_of)
        self._measures = lru_cache(maxsize=8)(self._measures_of)

    @property
    def frequencies(self) -> Array:
        """(lag, frequency)."""
        return np.outer(2.0 ** (self._rungs / exact.PER_OCTAVE), 2.0 ** np.arange(_FREQUENCIES))

    def measure(self, logs: Array) -> tuple[Array, Array]:
        """The sums behind the table and their counts, each as (strip, entry)."""
        sums, counts = [], []
        bounds = np.linspace(0, len(logs), STRIPS + 1)
        for order, ways in ((1, self._offsets), (2, self._offsets[:-1, : self.dimensions])):
            for offsets, lowest in zip(ways, self.frequencies[:, 0], strict=False):
                for offset in offsets:
                    steps, centres = _differences(logs, offset, order)
                    terms = _terms(steps * np.float32(lowest), order)
                    rows = terms.sum(axis=tuple(range(2, terms.ndim)), dtype=float)
                    running = np.zeros((len(rows), len(centres) + 1))
                    np.cumsum(rows, axis=1, out=running[:, 1:])
                    count, *own = np.diff(running[:, np.searchsorted(centres, bounds)])
                    sums += own
                    counts += [count] * len(own)
        return np.transpose(sums), np.transpose(counts)

    def expected(self, cascade: Cascade, inner: float, outer: float) -> Array:
        """The table of what the model draws, if nothing is dry."""
        psi = self._psi(cascade.law, cascade.parameter)
        rising, _, up, down = self._measures(cascade.kernel, inner, outer)
        up, down = up[:-1, : self.dimensions], down[:-1, : self.dimensions]
        first = np.exp(2 * cascade.density * rising @ psi.real)
        second = np.exp(cascade.density * (up @ psi[:-1, :, 1:3] + down @ psi[:-1, :, 1:3].conj()))
        return np.append(1 - first, np.concatenate([second.imag, 1 - second.real[..., 1:]], -1))

    def _psi_of(self, law: str, parameter: float) -> Array:
        """psi(i t v), as (lag, value, frequency). All t v lie on one ladder."""
        values = np.arange(1 - len(exact.VALUES), 1)[:, None]
        rungs = self._rungs[:, None, None] + values + exact.PER_OCTAVE * np.arange(_FREQUENCIES)
        q = 1j * 2.0 ** (np.arange(rungs.min(), rungs.max() + 1) / exact.PER_OCTAVE)
        with np.errstate(all="ignore"):
            ideal = LAWS[law].psi(q, parameter)
            drawn = ideal + measure_of(law, parameter).excess(q)
        is_sound = np.isfinite(drawn) & (drawn.real <= 0)  # the series fails far beyond the cut
        return np.where(is_sound, drawn, ideal)[rungs - rungs.min()]

    def _measures_of(self, kernel: Kernel, inner: float, outer: float) -> Array:
        return exact.measures(kernel, self._offsets, inner, outer)

    def split(self, table: Array) -> tuple[Array, Array]:
        """As (..., lag, direction, frequency) and (..., lag, axis, kind)."""
        shape, front = (*self._offsets.shape[:2], _FREQUENCIES), table.shape[:-1]
        first, second = np.split(table, [math.prod(shape)], axis=-1)
        return first.reshape(*front, *shape), second.reshape(*front, -1, self.dimensions, _BENDS)

    @cached_property
    def features(self) -> Array:
        """(entry, feature): means over the axes, and a few contrasts between directions."""
        axes, lags = self.dimensions, len(self.lags)
        entries = lags * len(self._directions) * _FREQUENCIES + (lags - 1) * axes * _BENDS
        first, second = self.split(np.eye(entries))
        parts = [first[:, :, :axes].mean(axis=2), second.mean(axis=2)]
        directed = first[:, :_DIRECTED_LAGS, :, 2]
        parts.append(np.diff(directed, axis=2))
        return np.hstack([part.reshape(entries, -1) for part in parts])


def _differences(logs: Array, offset: Array, order: int) -> tuple[Array, Array]:
    """On a grid that thins as the lag grows. Also their middles' places along the first axis."""
    stride = 2 ** (int(np.abs(offset).max()).bit_length() - 1 >> 1)
    spans = [order * int(step) for step in offset]

    def moved(times: int) -> Array:
        starts = (max(-span, 0) + times * span // order for span in spans)
        room = (max(side - abs(span), 0) for side, span in zip(logs.shape, spans, strict=True))
        return logs[tuple(slice(s, s + n, stride) for s, n in zip(starts, room, strict=True))]

    steps = moved(1) - moved(0) if order == 1 else (moved(0) + moved(2)) / 2 - moved(1)
    return steps, stride * np.arange(len(steps)) + abs(spans[0]) / 2


def _terms(phases: Array, order: int) -> Array:
    """1 where a difference is known, then its terms in the table, which are 0 elsewhere."""
    terms = np.empty((1 + (_FREQUENCIES if order == 1 else _BENDS), *phases.shape), np.float32)
    terms[0] = known = ~np.isnan(phases)
    phases[~known] = 0
    if order == 1:
        terms[1] = 2 * np.sin(phases / 2) ** 2
        for k in range(2, len(terms)):  # 1 - cos of twice the angle
            terms[k] = 2 * terms[k - 1] * (2 - terms[k - 1])
    else:
        terms[1] = sine = np.sin(2 * phases)
        terms[2], terms[3] = np.sin(4 * phases), 2 * sine**2
    return terms
