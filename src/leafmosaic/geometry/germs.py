"""Poisson germs whose shapes can meet a window: the sampler that all germ-grain models share.

A shape that reaches c r from its centre can meet a W x H window from an area (W + 2cr)(H + 2cr).
Weighting a power law by that polynomial gives a mixture of power laws, which is sampled exactly.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.geometry.sizes import PowerLaw

BATCH = 2**15


class Germs:
    """Germs around the box from the origin to `window`, whose sides are given as (x, y, ...)."""

    def __init__(self, window: Sequence[float], sizes: PowerLaw, reach: float = 1.0) -> None:
        self.window = np.array(window, dtype=float)
        self.reach = reach
        terms = reduce(np.convolve, [np.array([side, 2 * reach]) for side in window])
        masses = np.array([term * sizes.moment(order) for order, term in enumerate(terms)])
        self.measure = float(masses.sum())
        """The expected number of germs at one germ per unit area."""
        self._laws = [sizes.weighted(order) for order in range(len(terms))]
        self._thresholds = np.cumsum(masses / self.measure)[:-1]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Independent germs: a row for each coordinate, then a row of sizes."""
        germs = rng.random((len(self.window) + 1, count))
        uniform, choice = germs[-1], rng.random(count)
        sizes = self._laws[0].quantile(uniform)
        chosen = np.arange(count)
        for threshold, law in zip(self._thresholds, self._laws[1:], strict=True):
            chosen = chosen[choice[chosen] >= threshold]
            sizes[chosen] = law.quantile(uniform[chosen])
        margin = self.reach * sizes
        germs[:-1] *= self.window[:, None] + 2 * margin
        germs[:-1] -= margin
        germs[-1] = sizes
        return germs

    def poisson(self, rng: np.random.Generator, intensity: float) -> Iterator[Array]:
        """All the germs of a Poisson process, in batches that keep memory flat."""
        remaining = rng.poisson(intensity * self.measure)
        while remaining:
            count = min(remaining, BATCH)
            remaining -= count
            yield self.draw(rng, count)
