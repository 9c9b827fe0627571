"""The kurtosis of D within single images. Pooling images of unequal contrast raises it."""

import math

import numpy as np

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic.statistics.derivative import Derivative
from leafmosaic.statistics.distribution import kurtosis
from leafmosaic.statistics.references import GaussianField, Lists
from leafmosaic.statistics.reports import Curve, Quantities, Quantity


class OwnKurtosis(Derivative):
    """Sums the "logs" of the kurtosis at each scale, over the "images" that have one."""

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            logs = np.log(kurtosis(super().measure(sample)))
        known = np.isfinite(logs)
        return {"logs": np.where(known, logs, 0), "images": known.astype(np.int64)}

    def quantities(self, batches: Batches) -> Quantities:
        found = batches.estimate(lambda sums: np.exp(sums["logs"] / sums["images"]))
        meaning = "of D within an image: the geometric mean"
        return Quantity(found, (1, math.inf), meaning).series("own_kurtosis_", self.scales)

    def curves(self, batches: Batches) -> list[Curve]:
        return []

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return {} if reference.of_light else {f"own_kurtosis_{n}": 3 for n in self.scales}
