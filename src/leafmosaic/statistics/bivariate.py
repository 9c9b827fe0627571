"""The joint histogram of two pixels in a row (Lee's Eq. 14)."""

from typing import Self

import numpy as np
from pydantic import model_validator

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.bins import Lengths

_MOST_CELLS = 2**20


class Bivariate(ImageStatistic):
    """Sums "counts" (lag, a, b) on a grid centred on zero, and all unmasked "pairs" at each lag.

    The data are symmetrised as in Sec. 3.5: each pair counts as (a, b) and as (-a, -b). So only
    the rows with a >= 0 are kept.
    """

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
