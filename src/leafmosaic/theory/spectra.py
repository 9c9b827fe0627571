"""From the covariance of an isotropic field to what its power spectrum rests on."""

from collections.abc import Callable

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.theory import pixels

Curve = Callable[[Array], Array]

_DISTANCES = np.geomspace(1e-9, 1e7, 4096)
_TAPER = 1e6
"""A covariance need not die out, so it is tapered at this distance."""
_NEAR = 16
"""Pixels further apart than this have the covariance of their centres."""
_NODES = 1000


def radial(covariance: Curve, frequency: Array) -> Array:
    """The power spectrum of the continuous field, by Hankel's transform. Frequencies are cycles."""
    step = np.log(_DISTANCES[1] / _DISTANCES[0])
    offset = scipy.fft.fhtoffset(step, mu=0)
    tapered = _DISTANCES * covariance(_DISTANCES) * np.exp(-((_DISTANCES / _TAPER) ** 2))
    waves = np.exp(offset) / _DISTANCES[::-1]
    times_waves = scipy.fft.fht(tapered, step, mu=0, offset=offset) * waves
    return np.interp(2 * np.pi * frequency, waves, times_waves) / (2 * np.pi * frequency**2)


def of_block_means(covariance: Curve, supersample: int, size: Size) -> Array:
    """The table of `theory.pixels` at every offset within an image. NaN if it is too much work."""
    nodes = np.geomspace(1, np.linalg.norm(size), _NODES)
    table = np.interp(np.hypot.outer(*map(np.arange, size)), nodes, covariance(nodes))
    near = table[:_NEAR, :_NEAR]
    averaged = pixels.filtered(covariance, np.ones(supersample), supersample, near.shape)
    near[...] = np.nan if averaged is None else averaged
    return table
