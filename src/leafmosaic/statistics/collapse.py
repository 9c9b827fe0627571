"""The law of coarse-grained log-contrast at several scales (Chainais 2005, Eq. 10)."""

import numpy as np

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.distribution import stacked, tally


class Collapse(ImageStatistic):
    """The "counts" and "moments" of block means at each scale, less the image's mean.

    `holes.pyramid` deals with masks.
    """

    scales: Lengths

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image = self.pixels(sample)
            image = image - np.float32(blocks.finite_mean(image))
            levels = holes.pyramid(image, self.scales)
            return stacked([tally(level.means, level.noise) for level in levels])
