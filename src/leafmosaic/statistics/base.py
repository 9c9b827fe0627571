"""What every statistic offers."""

from abc import abstractmethod
from typing import ClassVar, Literal

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.parameters import Parameters


class Statistic(Parameters):
    """Turns a sample into sums, whose shapes depend on the parameters and not on the sample."""

    needs_labels: ClassVar[bool] = False

    @abstractmethod
    def measure(self, sample: Sample) -> Sums: ...


class ImageStatistic(Statistic):
    """A statistic of pixel values: as they are, as log-contrast, or as light.

    A sample holds light if it says "is_light", and otherwise the logarithm of light. Pixels with
    no light have no logarithm and are masked, but as light they count: "black" marks them.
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
        if self.domain == "log":
            return np.log(image)
        light = np.exp(image)
        if "black" in sample:
            light[sample["black"]] = 0
        return light
