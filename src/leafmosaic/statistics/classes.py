"""How many pixels each class of a labelled image has (Lee's Table 1)."""

import numpy as np

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic.statistics.base import Statistic

GROUPS = {
    "vegetation": ("vegetation", "bounding_object"),
    "man_made": ("building", "road_sign", "telegraph_pole", "car"),
    "sky": ("sky",),
    "road": ("road",),
}
"""The groupings of Sec. 3.2.3, in the order of Fig. 6."""


class ClassCounts(Statistic):
    """Sums "pixels" for each label of `io.datasets.labelled`, where 0 is unlabelled."""

    kinds = frozenset({"scenes"})
    needs_labels = True

    def measure(self, sample: Sample) -> Sums:
        return {"pixels": np.bincount(sample["labels"].ravel(), minlength=256)}
