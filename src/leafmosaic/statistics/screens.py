"""Whether one leaf fills the largest circle within an image (Lee's Appendix B)."""

import numpy as np

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.reports import SHARE, Quantities, Quantity


class FilledScreen(Statistic):
    """Of "screens", how many are "filled": all pixels centred within the circle have one label."""

    kinds = frozenset({"labels"})
    needs_labels = True

    def measure(self, sample: Sample) -> Sums:
        labels = sample["labels"]
        y, x = np.ix_(*(np.arange(side) - (side - 1) / 2 for side in labels.shape))
        seen = labels[np.hypot(x, y) <= min(labels.shape) / 2]
        return {"screens": np.array(1), "filled": np.array(int((seen == seen[0]).all()))}

    def quantities(self, batches: Batches) -> Quantities:
        return {"filled_fraction": _filled(batches)}


class FrontLeaf(Statistic):
    """The same from independent disks, each of which that overlaps the circle may be the front one.

    It also counts the disks "over_centre", and those among them that are "small".
    """

    kinds = frozenset({"leaves"})

    small_radius: Positive

    def measure(self, sample: Sample) -> Sums:
        (x, y, radius), window = sample["germs"], sample["window"]
        distance, screen = np.hypot(x - window[0] / 2, y - window[1] / 2), window.min() / 2
        events = {
            "screens": distance < screen + radius,
            "filled": radius >= distance + screen,
            "over_centre": distance < radius,
            "small": (distance < radius) & (radius < self.small_radius),
        }
        return {key: np.array(np.count_nonzero(event)) for key, event in events.items()}

    def quantities(self, batches: Batches) -> Quantities:
        small = Quantity(batches.ratio("small", "over_centre"), SHARE, "of disks over the centre")
        return {"filled_fraction": _filled(batches), "small_fraction": small}


def _filled(batches: Batches) -> Quantity:
    return Quantity(batches.ratio("filled", "screens"), SHARE, "of circles that one leaf fills")
