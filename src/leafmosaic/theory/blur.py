"""What blur does to the scaling of a field whose power spectrum is exactly 1/f^2."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array

_WIDTHS = np.geomspace(1e-3, 8, 80)
"""Standard deviations of the Gaussian blur, in blocks."""


@cache
def _log_stds() -> Array:
    """log std(D) at _WIDTHS, up to a constant. Against log f, 1/f^2 has equal power everywhere."""
    frequency = np.geomspace(1e-4, 30, 500)[:, None]
    angles = (np.arange(48) + 0.5) * math.pi / 96
    across, down = frequency * np.cos(angles), frequency * np.sin(angles)
    passed = np.square(np.sinc(across) * np.sinc(down) * np.sin(math.pi * across)).mean(axis=1)
    return np.log(passed @ np.exp(-np.square(2 * math.pi * frequency * _WIDTHS))) / 2


def derivative_std(scales: ArrayLike, width: float) -> Array:
    """std(D) at each scale N under a Gaussian blur of `width` pixels, over that without blur."""
    logs = np.interp(np.log(width / np.asarray(scales)), np.log(_WIDTHS), _log_stds())
    return np.exp(logs - _log_stds()[0])


def width_for(rise: float) -> float:
    """The blur with which std(D) at N = 2 is `rise` times that at N = 1. NaN if it is too wide."""
    rises = np.interp(np.log(_WIDTHS / 2), np.log(_WIDTHS), _log_stds()) - _log_stds()
    return float(np.exp(np.interp(np.log(rise), rises, np.log(_WIDTHS), right=math.nan)))
