"""The radial power spectrum and its slope."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.lines import log_slope
from leafmosaic.statistics.spectrum import Spectrum, hann, padded


def rings(sums: Sums, ends: Sequence[float] = (0, 0.5)) -> tuple[Array, Array]:
    """The mean frequency and power of the rings that hold a mode and lie between `ends`."""
    filled = sums["modes"] > 0
    modes = sums["modes"][filled]
    frequency = np.exp(sums["log_frequency"][filled] / modes)
    chosen = (frequency >= ends[0] * (1 - 1e-9)) & (frequency <= ends[1] * (1 + 1e-9))
    return frequency[chosen], (sums["power"][filled] / modes)[chosen]


def exponent(sums: Sums, ends: Sequence[float]) -> float:
    """The log-log slope, with equal weight for each ring. NaN with under three rings."""
    frequency, power = rings(sums, ends)
    return float(log_slope(frequency, power)) if len(frequency) > 2 else math.nan


def slope(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: exponent(sums, batches.statistic.fit_range))


def curve(batches: Batches) -> dict[str, Any]:
    """What `plot.spectrum` draws: "frequency", "power", and the "slope" over "fit_range"."""
    return {
        "frequency": rings(batches.total)[0],
        "power": batches.ratio("power", "modes")[batches.total["modes"] > 0],
        "slope": slope(batches),
        "fit_range": list(batches.statistic.fit_range),
    }


def expected(
    statistic: Spectrum, size: Size, reach: float, covariance: Callable[[Sequence[Array]], Array]
) -> Sums:
    """The mean sums of a field whose covariance ends at `reach`, with window and aliasing."""
    spans = [min(int(reach), side - 1) for side in size]
    offsets = np.ix_(*(np.arange(-span, span + 1) for span in spans))
    tapered, torus = covariance(offsets), padded(size)
    for offset, side in zip(offsets, size, strict=True):
        overlap = np.correlate(hann(side), hann(side), "full")
        tapered = tapered * overlap[offset + side - 1] / overlap[side - 1]
    wrapped = np.zeros(torus)
    np.add.at(wrapped, offsets, tapered)
    return statistic.in_rings(scipy.fft.rfftn(wrapped).real, size)


def quantities(batches: Batches) -> dict[str, Estimate]:
    return {"spectrum_slope": slope(batches)}
