"""The law of coarse-grained log-contrast at several scales (Chainais 2005, Eq. 10)."""

import numpy as np

from leafmosaic.arrays import Sample, Sums
from leafmosaic.measure import blocks
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.measure.bins import Lengths
from leafmosaic.measure.distribution import stacked, tally


class Collapse(ImageStatistic):
    """The "counts" and "moments" of block means at each scale, less the image's mean.

    A block with a masked pixel is left out.
    """

    scales: Lengths

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image = self.pixels(sample)
            valid = np.isfinite(image)
            kept = image if valid.all() else image[valid]
            image = image - np.float32(kept.sum(dtype=float) / max(kept.size, 1))
            return stacked([tally(level) for level in blocks.pyramid(image, self.scales)])
