"""How many pixels each class of a labelled image has (Lee's Table 1)."""

from typing import ClassVar

import numpy as np

from leafmosaic.arrays import Sample, Sums
from leafmosaic.measure.base import Statistic


class ClassCounts(Statistic):
    """Sums "pixels" for each label of `io.labelled`, where 0 is unlabelled."""

    needs_labels: ClassVar[bool] = True

    def measure(self, sample: Sample) -> Sums:
        return {"pixels": np.bincount(sample["labels"].ravel(), minlength=256)}
