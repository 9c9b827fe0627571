"""From the covariance of a field in the plane to the second-order statistics of its pixels.

A table holds the covariance of two pixels at each offset (rows, columns) from 0.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.curve_fits import log_slope, midpoints

_MOST_OFFSETS = 2**23
_NODES = 4000
"""The covariance is interpolated between so many distances, in geometric progression."""


def of_values(statistics: Mapping[str, Any]) -> bool:
    """Whether the statistics that `second_order` serves take simulated pixels as they are."""
    served = (own for own in statistics.values() if getattr(own, "has_covariance_theory", False))
    return all(own.domain != "light" for own in served)


def extent(statistics: Mapping[str, Any]) -> Size:
    """The shape of the table that `second_order` needs."""
    block = max(statistics["derivative"].scales) if "derivative" in statistics else 1
    lag = _fitted_lags(statistics["variogram"]).max(initial=0) if "variogram" in statistics else 0
    return block, max(2 * block, int(lag) + 1)


def _fitted_lags(statistic: Any) -> Array:
    low, high = statistic.fit_range
    return np.array([lag for lag in statistic.lags if low <= lag <= high], int)


def filtered(
    covariance: Callable[[Array], Array], weights: Array, supersample: int, shape: Size
) -> Array | None:
    """The table of an isotropic field whose subpixels are averaged with `weights` on each axis.

    It is None if that would take too many subpixels.
    """
    spread = len(weights) - 1
    reaches = [(side - 1) * supersample + spread + 1 for side in shape]
    if max(reaches) * max(*shape, min(reaches)) > _MOST_OFFSETS:
        return None
    overlaps = np.correlate(weights, weights, "full") / weights.sum() ** 2
    down, across = (np.zeros(sides) for sides in zip(shape, reaches, strict=True))
    for matrix in (down, across):
        pixels = np.arange(len(matrix))[:, None]
        offsets = np.abs(pixels * supersample + np.arange(-spread, spread + 1))
        np.add.at(matrix, (pixels, offsets), overlaps)
    distances = np.hypot.outer(*map(np.arange, reaches))
    logs = np.linspace(0, math.log(distances.max() + 1), _NODES)
    nodes = np.append(0, np.exp(logs))
    return down @ np.interp(distances, nodes, covariance(nodes / supersample)) @ across.T


def _derivative_variance(table: Array, side: int) -> float:
    """Of the difference between the means of two adjacent blocks."""
    folded = []
    for weights in (np.ones(side), np.repeat([-1.0, 1.0], side)):
        overlaps = np.correlate(weights, weights, "full")[len(weights) - 1 :] / side**2
        folded.append(np.append(overlaps[0], 2 * overlaps[1:]))
    return max(float(folded[0] @ table[:side, : 2 * side] @ folded[1]), 0.0)


def second_order(table: Array, statistics: Mapping[str, Any]) -> dict[str, float]:
    """The variance, std_N, scaling_exponent and dv_slope, as the statistics fit them."""
    known = {"variance": float(table[0, 0])}
    with np.errstate(all="ignore"):
        if statistic := statistics.get("derivative"):
            scales, (low, high) = np.array(statistic.scales), statistic.fit_range
            stds = np.sqrt([_derivative_variance(table, side) for side in scales])
            known |= {f"std_{side}": float(std) for side, std in zip(scales, stds, strict=True)}
            fitted = (low <= scales) & (scales <= high)
            known["scaling_exponent"] = float(log_slope(scales[fitted], stds[fitted]))
        if statistic := statistics.get("variogram"):
            lags = _fitted_lags(statistic)
            rises = -np.diff(table[0, lags]) / np.diff(lags)
            known["dv_slope"] = float(log_slope(midpoints(lags), rises))
    return {name: value for name, value in known.items() if math.isfinite(value)}
