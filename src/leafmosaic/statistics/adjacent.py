"""The sizes of cells that follow each other along a row (Schachter and Ahuja 1979, Sec. 3.2)."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.reports import Quantities, Quantity


class AdjacentSizes(Statistic):
    """Where a row passes from one cell to the next, `margin` or more inside the image.

    "width" and "area" each sum the outer product of (1, log size before, log size after). Widths
    are cut at `margin`, so that the image's border cuts none.
    """

    kinds = frozenset({"outlined"})
    needs_labels = True

    margin: Count

    def measure(self, sample: Sample) -> Sums:
        if "labels" not in sample:
            raise InputError("adjacent_sizes needs a label map, which this model does not have")
        labels, margin = sample["labels"], self.margin
        rows = labels[margin:-margin]
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        place = starts[1:] % labels.shape[1]
        inner = (place >= margin) & (place <= labels.shape[1] - margin)
        sizes = {
            "width": np.minimum(np.diff(starts, append=rows.size), margin),
            "area": np.bincount(labels.ravel())[rows.ravel()[starts]],
        }
        sums = {}
        for key, logs in ((key, np.log(each)) for key, each in sizes.items()):
            terms = np.array([np.ones(inner.sum()), logs[:-1][inner], logs[1:][inner]])
            sums[key] = terms @ terms.T
        return sums

    def quantities(self, batches: Batches) -> Quantities:
        meaning = "of the logarithms of the sizes on the two sides of a border"
        return {
            f"{size}_correlation": Quantity(correlation(batches, size), (-1, 1), meaning)
            for size in ("width", "area")
        }


def correlation(batches: Batches, size: str) -> Estimate:
    """Of the logarithms of the sizes on the two sides of a border."""

    def of(sums: Sums) -> Array:
        moments = sums[size] / sums[size][0, 0]
        spread = moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:])
        return spread[0, 1] / np.sqrt(spread[0, 0] * spread[1, 1])

    return batches.estimate(of)
