"""What every statistic offers."""

from abc import abstractmethod
from typing import ClassVar, Literal

import numpy as np

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.parameters import Parameters


class Statistic(Parameters):
    """Turns a sample into sums, whose shapes depend on the parameters and not on the sample."""

    needs_labels: ClassVar[bool] = False

    @abstractmethod
    def measure(self, sample: Sample) -> Sums: ...


class ImageStatistic(Statistic):
    """A statistic of pixel values: as they are, as log-contrast, or as light.

    A sample holds light if it says "is_light", and otherwise the logarithm of light.
    """

    domain: Literal["values", "log", "light"]

    def pixels(self, sample: Sample) -> Array:
        """The grey image in `domain`: contiguous float32, NaN where masked."""
        image = sample["image"]
        if image.ndim == 3 and image.shape[-1] == 3:
            image = image.mean(axis=-1)
        image = np.ascontiguousarray(image, dtype=np.float32)
        if self.domain == "values" or (self.domain == "light") == ("is_light" in sample):
            return image
        return np.exp(image) if self.domain == "light" else np.log(image)
