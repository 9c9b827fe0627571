"""The mean squared difference of two pixels in a row (Lee's Eq. 26)."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Range
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.bins import Lengths

_ROWS = 32
"""Rows that are summed in single precision, and stay in cache for all lags."""


class Variogram(ImageStatistic):
    """Sums "squares" and "pairs" at each lag. Pairs with a masked pixel are left out."""

    lags: Lengths
    fit_range: Range
    """The lags that the slope of dV/dx is fitted over."""

    def measure(self, sample: Sample) -> Sums:
        image = np.require(blocks.plane(self.pixels(sample)), requirements="W")
        squares, pairs = np.zeros(len(self.lags)), np.zeros(len(self.lags), np.int64)
        columns = np.empty(image.shape[1], np.float32)
        _sum_squares(image, np.array(self.lags), columns, squares, pairs)
        return {"squares": squares, "pairs": pairs}


@kernel
def _sum_squares(image: Array, lags: Array, columns: Array, squares: Array, pairs: Array) -> None:
    """Each column has a sum of its own, so that the inner loop is vectorised without fast-math."""
    for top in range(0, len(image), _ROWS):
        for k in range(len(lags)):
            width, count, total = max(len(columns) - lags[k], 0), 0, 0.0
            for j in range(width):
                columns[j] = 0
            for i in range(top, min(top + _ROWS, len(image))):
                left, right = image[i], image[i, lags[k] :]
                for j in range(width):
                    square = (right[j] - left[j]) * (right[j] - left[j])
                    valid = square < np.float32(np.inf)
                    columns[j] += square if valid else np.float32(0)
                    count += valid
            for j in range(width):
                total += columns[j]
            squares[k] += total
            pairs[k] += count
