"""Poisson germs whose shapes can meet a window: the sampler that all germ-grain models share.

A shape that reaches c r from its centre can meet a W x H window from an area (W + 2cr)(H + 2cr).
Weighting a power law by that polynomial gives a mixture of power laws, which is sampled exactly.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.sizes import PowerLaw

BATCH = 2**15


class Germs:
    """Germs around the box from the origin to `window`, whose sides are given as (x, y, ...)."""

    def __init__(self, window: Sequence[float], sizes: PowerLaw, reach: float = 1.0) -> None:
        self.window = np.array(window, dtype=float)
        self.sizes, self.reach = sizes, reach
        terms = reduce(np.convolve, [np.array([side, 2 * reach]) for side in window])
        masses = np.array([term * sizes.moment(order) for order, term in enumerate(terms)])
        self.measure = float(masses.sum())
        """The expected number of germs at one germ per unit area."""
        self._laws = [sizes.weighted(order) for order in range(len(terms))]
        self._thresholds = np.cumsum(masses / self.measure)[:-1]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Independent germs: a row for each coordinate, then a row of sizes."""
        numbers = fill_uniform(rng, np.empty((len(self.window) + 2, count)))
        germs, sizes, choice = numbers[:-1], numbers[-2], numbers[-1]
        others = np.flatnonzero(choice >= self._thresholds[0])
        uniform, choice = sizes[others], choice[others]
        to_sizes(sizes, self._laws[0])
        for threshold, law in zip(self._thresholds, self._laws[1:], strict=True):
            if not len(others):
                break
            if threshold > self._thresholds[0]:
                kept = np.flatnonzero(choice >= threshold)
                others, uniform, choice = others[kept], uniform[kept], choice[kept]
            sizes[others] = law.quantile(uniform)
        _spread(germs, self.window, float(self.reach))
        return germs

    def poisson(self, rng: np.random.Generator, intensity: float) -> Iterator[Array]:
        """All the germs of a Poisson process, in batches that keep memory flat."""
        remaining = rng.poisson(intensity * self.measure)
        while remaining:
            count = min(remaining, BATCH)
            remaining -= count
            yield self.draw(rng, count)


def to_sizes(uniform: Array, law: PowerLaw) -> None:
    """`law.quantile` in place. A kernel gives the same bits faster for the cubic law."""
    span = math.log(law.high / law.low)
    if law.exponent == 3 and span > 1e-7:
        _to_cubic(uniform, float(law.low), math.expm1(-2 * span))
    else:
        uniform[:] = law.quantile(uniform)


@kernel
def _to_cubic(uniform: Array, low: float, slope: float) -> None:
    for k in range(len(uniform)):
        uniform[k] = low / math.sqrt(1 + uniform[k] * slope)


@kernel
def _spread(germs: Array, window: Array, reach: float) -> None:
    """Turn uniform numbers into places from which a germ of the last row's size can reach."""
    sizes = germs[len(window)]
    for axis in range(len(window)):
        places, side = germs[axis], window[axis]
        for k in range(len(sizes)):
            margin = reach * sizes[k]
            places[k] = places[k] * (side + 2 * margin) - margin
