"""Lee's joint histogram in the frame that nested leaves are fitted in."""

from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.bivariate import Bivariate
from leafmosaic.statistics.crops import Crops


class CropPairs(Bivariate):
    """The pairs within crops, so that a photograph and a smaller image lose their means alike."""

    kinds = frozenset({"image"})

    side: Count
    most: Count

    def measure(self, sample: Sample) -> Sums:
        crops, whole = Crops(side=self.side, most=self.most), super().measure
        return add_up(whole({"image": crop}) for crop in crops.cut(self.pixels(sample)))
