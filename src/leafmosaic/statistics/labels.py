"""The objects of a label map, and how often two pixels share one: P_same(x), or W(d)."""

import math
from itertools import product

import numpy as np
import scipy

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import offset_power_law
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Range
from leafmosaic.statistics import holes
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.bins import Rising
from leafmosaic.statistics.components import Connectivity
from leafmosaic.statistics.references import LineMosaic, Lists
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Axis, Curve, Quantities, Quantity


class SameLabel(Statistic):
    """For each lag, the "pairs" of pixels along rows and columns, and how many are the "same".

    Uncovered ground, label 0, is one region like any other. Pixels that are not "known" are
    left out.
    """

    kinds = frozenset({"labels"})
    needs_labels = True

    lags: Rising
    fit_range: Range
    """The lags over which A + B x^-eta is fitted."""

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

    def quantities(self, batches: Batches) -> Quantities:
        """p_same_X at the lags that are powers of two, and eta."""
        same = Quantity(p_same(batches), SHARE, "chance that pixels so far apart have one label")
        every = same.series("p_same_", self.lags).items()
        meaning = "exponent of the power law in that chance"
        needs = "a P_same(x) above 0 that falls as a power over fit_range"
        found = {name: own for name, own in every if int(own.place or 0).bit_count() == 1}
        return found | {"eta": Quantity(eta(batches), meaning=meaning, needs=needs)}

    def curves(self, batches: Batches) -> list[Curve]:
        lags = Axis("lags", np.array(self.lags), "distance d (pixels)", logarithmic=True)
        return [Curve("p_same", p_same(batches).within(0, 1), lags)]

    def reference_values(self, batches: Batches, curves: Lists, reference: LineMosaic) -> Lists:
        if math.isnan(reference.step):
            return {}
        chance = 0 if reference.are_cells else reference.shares @ reference.shares
        w = reference.step ** curves["lags"]
        same = chance + (1 - chance) * w
        each = {f"p_same_{lag}": p for lag, p in zip(self.lags, same, strict=True)}
        return each | {"p_same": same, "w": w}


class Objects(Statistic):
    """The distinct labels other than 0, and their "regions": the connected parts of each."""

    kinds = frozenset({"labels"})
    needs_labels = True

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

    def quantities(self, batches: Batches) -> Quantities:
        """Counts are per map."""
        objects, regions = (batches.ratio(key, "maps") for key in ("objects", "regions"))
        return {
            "objects": Quantity(objects, NOT_NEGATIVE, "distinct labels other than 0"),
            "regions": Quantity(regions, NOT_NEGATIVE, "connected parts of single labels"),
        }


def p_same(batches: Batches) -> Estimate:
    """At each lag. It is NaN where the images are too small for the lag."""
    return batches.ratio("same", "pairs")


def eta(batches: Batches) -> Estimate:
    def fitted(sums: Sums) -> float:
        statistic = batches.statistic
        shares = sums["same"] / sums["pairs"]
        return offset_power_law(statistic.lags, shares, statistic.fit_range).eta

    return batches.estimate(fitted)
