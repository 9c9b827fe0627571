"""Takes a model's image as a photograph is taken, so that the two compare like with like."""

from typing import Annotated

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.bulk_random import fill_normal
from leafmosaic._shared.parameters import NonNegative, Parameters
from leafmosaic.models.base import Sampler
from leafmosaic.models.drawing import draw


class Camera(Parameters):
    """With no keys it only takes the logarithm of light, less its mean: log-contrast."""

    blur: Annotated[float, Field(ge=0, le=64)] = 0
    """The standard deviation of a Gaussian blur of light, in pixels."""
    noise: NonNegative = 0
    """That of white noise in log-contrast."""
    step: NonNegative = 0
    """Log-contrast is rounded to multiples of this."""

    def log_contrast(self, logs: Array, rng: np.random.Generator) -> Array:
        """From the logarithm of the light that falls on the lens."""
        logs = np.asarray(logs, np.float32)
        if self.blur:
            logs = np.log(scipy.ndimage.gaussian_filter(np.exp(logs - logs.max()), self.blur))
        if self.noise:
            white = fill_normal(rng, np.empty(logs.shape, np.float32))
            logs = logs + np.float32(self.noise) * white
        if self.step:
            logs = np.float32(self.step) * np.rint(logs / np.float32(self.step))
        return logs - np.float32(logs.mean(dtype=float))

    def photograph(
        self, model: Sampler, size: Size, rng: np.random.Generator, *, labels: bool = False
    ) -> Sample:
        sample = dict(draw(model, size, rng, labels=labels))
        is_light = sample.pop("is_light", None) is not None
        logs = np.log(sample["image"]) if is_light else sample["image"]
        return sample | {"image": self.log_contrast(logs, rng)}
