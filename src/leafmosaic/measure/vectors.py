"""Sec. 5 of Schachter and Ahuja (1979) for vector colours: RGB at the two ends of a needle."""

from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.base import Statistic
from leafmosaic.measure.needles import needle_ends
from leafmosaic.settings.parameters import Count, Positive

_Colour = tuple[float, float, float]


class VectorNeedles(Statistic):
    """Products of the channels at each lag, and the laws of colours at the lag `needle`.

    Bins in three and six dimensions would be nearly empty. So each law is smoothed: a colour x
    counts exp(-|x - c|^2 / 2 window^2) towards each probe c.
    """

    lags: Annotated[tuple[Count, ...], Field(min_length=1)]
    needle: Count
    line: tuple[_Colour, _Colour]
    """The probes are evenly spaced from the first colour to the second."""
    probes: Annotated[int, Field(ge=2, le=64)]
    window: Positive

    @property
    def colours(self) -> Array:
        return np.linspace(*self.line, self.probes)

    @property
    def differences(self) -> Array:
        """The probes of the difference between the ends: the same line, moved to start at 0."""
        return self.colours - self.colours[0]

    def _near(self, values: Array, probes: Array) -> Array:
        exponents = values @ probes.T.astype(np.float32)
        exponents -= np.einsum("...c,...c", values, values)[..., None] / 2
        exponents -= np.square(probes, dtype=np.float32).sum(axis=1) / 2
        exponents *= 1 / self.window**2
        return np.exp(np.maximum(exponents, -40, out=exponents), out=exponents)  # no denormals

    def measure(self, sample: Sample) -> Sums:
        image = sample["image"]
        if image.ndim != 3 or image.shape[-1] != 3 or not np.isfinite(image).all():
            raise InputError("vector needles need an RGB image with no masked pixels")
        pairs, products = np.zeros(len(self.lags)), np.zeros((len(self.lags), 3, 3))
        for k, lag in enumerate(self.lags):
            for first, second in needle_ends(image, lag):
                steps = (second - first).reshape(-1, 3)
                pairs[k] += len(steps)
                products[k] += steps.T @ steps
        near, count = self._near(image, self.colours), self.probes
        joint = [
            [end.reshape(-1, count) for end in ends] for ends in needle_ends(near, self.needle)
        ]
        steps = np.vstack([(b - a).reshape(-1, 3) for a, b in needle_ends(image, self.needle)])
        return {
            "pixels": np.array(image.size // 3),
            "needles": np.array(len(steps)),
            "pairs": pairs,
            "products": products,
            "histogram": np.einsum("yxp->p", near).astype(float),
            "cooccurrence": np.sum([a.T @ b for a, b in joint], axis=0, dtype=float),
            "difference": np.einsum("np->p", self._near(steps, self.differences)).astype(float),
        }
