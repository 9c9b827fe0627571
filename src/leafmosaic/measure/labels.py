"""How often two pixels carry the same label: Lee's P_same(x), and Schachter's W(d)."""

from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field, field_validator

from leafmosaic.arrays import Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.base import Statistic
from leafmosaic.parameters import Count


class SameLabel(Statistic):
    """For each lag, the "pairs" of pixels along rows and columns, and how many are the "same".

    Uncovered ground, label 0, is one region like any other.
    """

    needs_labels: ClassVar[bool] = True

    lags: Annotated[tuple[Count, ...], Field(min_length=1)]
    fit_range: tuple[Count, Count]
    """The lags over which A + B x^-eta is fitted."""

    @field_validator("lags", "fit_range")
    @classmethod
    def _check_order(cls, lags: tuple[int, ...]) -> tuple[int, ...]:
        if (np.diff(lags) <= 0).any():
            raise ValueError("give them in rising order")
        return lags

    def measure(self, sample: Sample) -> Sums:
        if "labels" not in sample:
            raise InputError("same_label needs a label map, which this model does not have")
        same, pairs = np.zeros((2, len(self.lags)), np.int64)
        for axis in range(sample["labels"].ndim):
            labels = np.moveaxis(sample["labels"], axis, 0)
            for k, lag in enumerate(self.lags):
                equal = labels[lag:] == labels[:-lag]
                same[k] += np.count_nonzero(equal)
                pairs[k] += equal.size
        return {"same": same, "pairs": pairs}
