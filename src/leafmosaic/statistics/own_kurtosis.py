"""The kurtosis of D within single images. Pooling images of unequal contrast raises it."""

import numpy as np

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic.statistics.derivative import Derivative


class OwnKurtosis(Derivative):
    """Sums the "logs" of the kurtosis at each scale, over the "images" that have one."""

    def measure(self, sample: Sample) -> Sums:
        count, _, second, _, fourth = super().measure(sample)["moments"].T
        with np.errstate(all="ignore"):
            logs = np.log(fourth * count / second**2)
        known = np.isfinite(logs)
        return {"logs": np.where(known, logs, 0), "images": known.astype(np.int64)}
