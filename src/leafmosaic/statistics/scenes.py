"""Where the classes of a labelled image lie, and the derivative well inside each kind of scene."""

import numpy as np
import scipy

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.derivative import GroupDerivative


class ClassPlaces(Statistic):
    """Sums "pixels" for each cell of a grid over the frame and each label, as `ClassCounts`."""

    kinds = frozenset({"scenes"})
    needs_labels = True

    grid: tuple[Count, Count]
    """Rows and columns."""

    def measure(self, sample: Sample) -> Sums:
        labels, shape = sample["labels"], (*self.grid, 256)
        rows, columns = (
            np.arange(n) * k // n for n, k in zip(labels.shape, self.grid, strict=True)
        )
        cells = np.ravel_multi_index((rows[:, None], columns, labels), shape)
        return {"pixels": np.bincount(cells.ravel(), minlength=np.prod(shape)).reshape(shape)}


class InnerDerivative(GroupDerivative):
    """The same without the pixels at a group's border, which hold some of its neighbour's light."""

    margin: Count
    """In pixels."""

    def measure(self, sample: Sample) -> Sums:
        groups, side = sample["groups"], 2 * self.margin + 1
        low, high = (
            extreme(groups, side)
            for extreme in (scipy.ndimage.minimum_filter, scipy.ndimage.maximum_filter)
        )
        return super().measure({**sample, "groups": np.where(low == high, groups, 0)})
