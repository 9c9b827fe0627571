"""A Poisson process of nuclei in and around an image, of which any part can be drawn."""

import math
from itertools import product

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.models.pieces.base import Streams

_MEAN, _MOST = 100, 256
"""Nuclei in a block. More than the most has a chance under 1e-38."""
_BEYOND = 16
"""Blocks on each side of the image. No cell depends on anything so far away."""


class Nuclei:
    """Rows of (x, y, birth). Each square block has a stream for each period of time."""

    def __init__(
        self, size: Size, rate: float, period: float, rng: np.random.Generator, padding: int
    ) -> None:
        self._streams, self._period = Streams(rng), period
        self._side = math.sqrt(_MEAN / (rate * period))
        self._beyond = _BEYOND + math.ceil(padding / self._side)
        self._blocks = [math.ceil(side / self._side) + 2 * self._beyond for side in size]
        self.numbers_per_period = math.prod(self._blocks) * _MOST

    def near(
        self, corner: Array, window: tuple[float, float], margin: float, until: float
    ) -> tuple[Array, Array]:
        """Those born before `until` within `margin` of a window, seen from its corner (x, y).

        With them comes a number for each, from 1, that no other nucleus has.
        """
        low, high = corner - margin, corner + window + margin
        columns, rows = map(
            range, (low // self._side).astype(int), (high // self._side).astype(int) + 1
        )
        parts, numbers, (down, across) = [], [], self._blocks
        for period, row, column in product(range(math.ceil(until / self._period)), rows, columns):
            block = (period * down + row + self._beyond) * across + column + self._beyond
            rng = self._streams(block)
            parts.append(rng.random((rng.poisson(_MEAN), 3)) + np.array([column, row, period]))
            numbers.append(block * _MOST + 1 + np.arange(len(parts[-1])))
        points = np.vstack(parts) * [self._side, self._side, self._period]
        inside = ((points >= [*low, 0]) & (points < [*high, until])).all(axis=1)
        return points[inside] - [*corner, 0], np.concatenate(numbers)[inside]
