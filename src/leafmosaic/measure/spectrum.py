"""The power spectrum, averaged over rings that do not depend on the image's size."""

from functools import lru_cache, reduce
from typing import Annotated

import numpy as np
import scipy
from pydantic import Field, field_validator

from leafmosaic.arrays import Array, Sample, Size, Sums
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.parameters import Positive

_OCTAVES = 14
_FEWEST_CYCLES = 2
"""Across the shortest side. The window mixes slower waves with the mean."""


class Spectrum(ImageStatistic):
    """Periodograms under a Hann window, scaled so that white noise gives its variance.

    Masked pixels get no weight. Each ring sums "power", "log_frequency" and "modes".
    """

    rings_per_octave: Annotated[int, Field(ge=1, le=64)]
    fit_range: tuple[Positive, Positive]
    """In cycles per pixel."""

    @field_validator("fit_range")
    @classmethod
    def _check_range(cls, ends: tuple[float, float]) -> tuple[float, float]:
        if not ends[0] < ends[1] <= 0.5:
            raise ValueError("give a lower and a higher frequency, up to 0.5 cycles per pixel")
        return ends

    @property
    def edges(self) -> Array:
        """Of the rings, in cycles per pixel. A ring holds its upper edge."""
        return _edges(self.rings_per_octave)

    def measure(self, sample: Sample) -> Sums:
        image = self.pixels(sample)
        window, valid = _window(image.shape), np.isfinite(image)
        if not valid.all():
            window, image = window * valid, np.where(valid, image, 0)
        if not window.any():
            return {key: 0 * sums for key, sums in self.in_rings(np.zeros(()), image.shape).items()}
        tapered = image - image.flat[valid.argmax()]  # a flat image has no power at all
        tapered -= (tapered * window).sum() / window.sum()
        tapered *= window
        power = np.abs(scipy.fft.rfftn(tapered, padded(image.shape))).astype(float)
        power *= power
        sums = self.in_rings(power, image.shape)
        return sums | {"power": sums["power"] / float(np.square(window).sum())}

    def in_rings(self, power: Array, size: Size) -> Sums:
        """The sums of a periodogram in the layout of rfftn, for an image of `size`."""
        rings, copies, geometry = _rings(size, self.rings_per_octave)
        weights = np.broadcast_to(power * copies, rings.shape).ravel()
        return {"power": _ring_sums(rings, weights, self.rings_per_octave), **geometry}


def padded(size: Size) -> Size:
    """The size of the transform: zeros are added up to a length with small factors."""
    return tuple(scipy.fft.next_fast_len(side, real=True) for side in size)


def hann(length: int) -> Array:
    return np.sin(np.pi * (np.arange(length) + 0.5) / length) ** 2


def _edges(per_octave: int) -> Array:
    return 0.5 * 2.0 ** (np.arange(-_OCTAVES * per_octave, 1) / per_octave)


def _ring_sums(rings: Array, weights: Array, per_octave: int) -> Array:
    return np.bincount(rings.ravel(), weights.ravel(), _OCTAVES * per_octave + 2)[1:-1]


@lru_cache(maxsize=2)
def _window(size: Size) -> Array:
    return reduce(np.multiply.outer, [hann(side).astype(np.float32) for side in size])


@lru_cache(maxsize=2)
def _rings(size: Size, per_octave: int) -> tuple[Array, Array, Sums]:
    """Each mode's ring, how often a full transform has each column, and the rings' fixed sums."""
    *others, last = padded(size)
    columns = np.fft.rfftfreq(last)
    axes = np.ix_(*map(np.fft.fftfreq, others), columns)
    frequency = np.sqrt(sum(axis**2 for axis in axes))
    rings = np.searchsorted(_edges(per_octave) * (1 + 1e-9), frequency)
    shortest = min((side for side in size if side > 1), default=1)
    rings[frequency < _FEWEST_CYCLES / shortest - 1e-12] = 0
    copies = np.where((columns == 0) | (columns > 0.5 - 1e-12), 1.0, 2.0)
    frequency.flat[0] = 1  # in no ring
    terms = {
        "modes": np.broadcast_to(copies, rings.shape),
        "log_frequency": copies * np.log(frequency),
    }
    return rings, copies, {key: _ring_sums(rings, term, per_octave) for key, term in terms.items()}
