"""The objects of a label map, and how often two pixels share one: P_same(x), or W(d)."""

from itertools import product
from typing import Annotated, ClassVar

import numpy as np
import scipy
from pydantic import Field, field_validator

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic._shared.power_law import offset_power_law
from leafmosaic.statistics import holes
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import Connectivity


class SameLabel(Statistic):
    """For each lag, the "pairs" of pixels along rows and columns, and how many are the "same".

    Uncovered ground, label 0, is one region like any other. Pixels that are not "known" are
    left out.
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
        labels, known = sample["labels"], sample.get("known")
        if labels.size and labels.min() >= 0 and labels.max() < 2**16:  # compared twice as fast
            labels = labels.astype(np.uint16)
        for axis, (k, lag) in product(range(labels.ndim), enumerate(self.lags)):
            here, there = ((*[slice(None)] * axis, cut) for cut in (slice(lag, None), slice(-lag)))
            equal = labels[here] == labels[there]
            if known is not None:
                equal = equal[known[here] & known[there]]
            same[k] += np.count_nonzero(equal)
            pairs[k] += equal.size
        return {"same": same, "pairs": pairs}


class Objects(Statistic):
    """The distinct labels other than 0, and their "regions": the connected parts of each."""

    needs_labels: ClassVar[bool] = True

    connectivity: Connectivity

    def measure(self, sample: Sample) -> Sums:
        from skimage.measure import label

        labels = sample["labels"]
        known = sample.get("known", np.ones((), bool))
        objects = np.count_nonzero(np.unique(labels[np.broadcast_to(known, labels.shape)]))
        if not known.all():  # a scattered hole takes the nearest label, so that it cuts no region
            nearest = scipy.ndimage.distance_transform_edt(~known, None, False, True)
            labels = np.where(holes.wide(~known) & ~known, 0, labels[tuple(nearest)])
        regions = label(labels, return_num=True, connectivity=self.connectivity // 4)[1]
        return {"objects": np.array(objects), "regions": np.array(regions), "maps": np.array(1)}


def p_same(batches: Batches) -> Estimate:
    """At each lag. It is NaN where the images are too small for the lag."""
    return batches.ratio("same", "pairs")


def eta(batches: Batches) -> Estimate:
    def fitted(sums: Sums) -> float:
        statistic = batches.statistic
        shares = sums["same"] / sums["pairs"]
        return offset_power_law(statistic.lags, shares, statistic.fit_range).eta

    return batches.estimate(fitted)


def quantities(batches: Batches) -> dict[str, Estimate]:
    """p_same_X at the lags that are powers of two, and eta."""
    shares, lags = p_same(batches), batches.statistic.lags
    reported = {f"p_same_{lag}": shares[k] for k, lag in enumerate(lags) if lag.bit_count() == 1}
    return reported | {"eta": eta(batches)}


def object_quantities(batches: Batches) -> dict[str, Estimate]:
    """Counts are per map."""
    return {key: batches.ratio(key, "maps") for key in ("objects", "regions")}


def screen_quantities(batches: Batches) -> dict[str, Estimate]:
    return {"filled_fraction": batches.ratio("filled", "screens")}
