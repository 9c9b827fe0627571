"""The theory that a sweep draws beside its measurements, under the same names.

Each function takes a model, the image size, and the measured statistics by name.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.curve_fits import offset_power_law
from leafmosaic.geometry.fragments import filter_margin
from leafmosaic.theory import pixels
from leafmosaic.theory.components import CoveredPixels
from leafmosaic.theory.covariogram import along_axes, overlap
from leafmosaic.theory.coverage import Coverage
from leafmosaic.theory.dead_leaves import p_same
from leafmosaic.theory.mosaics import of_bombing

Statistics = Mapping[str, Any]
Curve = Callable[[Array], Array]


def _of_labels(same: Curve, size: Size, statistics: Statistics) -> dict[str, float]:
    if not (statistic := statistics.get("same_label")):
        return {}
    lags = np.array([lag for lag in statistic.lags if lag < max(size)])
    shares = same(lags)
    known = {f"p_same_{lag}": float(share) for lag, share in zip(lags, shares, strict=True)}
    return known | {"eta": offset_power_law(lags, shares, statistic.fit_range).eta}


def _of_greys(
    model: Any, covariance: Curve, weights: Array, noise: float, statistics: Statistics
) -> dict[str, float]:
    """White noise of variance `noise` is added to each pixel."""
    if len(along_axes(model.outline)) > 1 or not pixels.of_values(statistics):
        return {}
    shape = pixels.extent(statistics)
    table = pixels.filtered(covariance, weights, model.supersample, shape)
    if table is None:
        return {}
    table[0, 0] += noise
    return pixels.second_order(table, statistics)


def dead_leaves(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    def same(distance: Array) -> Array:
        return p_same(distance, model.radii(), model.outline)

    known = _of_labels(same, size, statistics)
    if model.colours is not None or not pixels.of_values(statistics):
        return known
    (mean, variance), step = model.grey_moments(), model.supersample
    weights = np.ones(step)
    if model.filter == "gaussian":
        taps = step + 2 * filter_margin(step, model.filter_sigma)
        exponents = ((np.arange(taps) - (taps - 1) / 2) / step / model.filter_sigma) ** 2 / 2
        weights = np.exp(exponents.min() - exponents)
    greys = _of_greys(model, lambda x: variance * same(x), weights, model.noise**2, statistics)
    return known | greys | {"mean": mean}


def additive(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    """By Campbell's theorem."""
    mean, variance = model.grey_moments()

    def covariance(distance: Array) -> Array:
        return (variance + mean**2) * overlap(model.outline, model.radii(), distance)

    known = _of_greys(model, covariance, np.ones(model.supersample), model.noise**2, statistics)
    return known | {"mean": mean * math.sqrt(model.depth)} if pixels.of_values(statistics) else {}


def gaussian(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    if not pixels.of_values(statistics):
        return {}
    frequencies = np.fft.rfftfreq(model.torus_side(size))
    power = np.hypot(frequencies[:, None], frequencies)
    np.power(power, -model.exponent, out=power, where=power > 0)
    copies = np.where(np.isclose(frequencies, 0.5) | (frequencies == 0), 1, 2)
    down, across = (
        copies * np.cos(2 * np.pi * np.outer(np.arange(side), frequencies))
        for side in pixels.extent(statistics)
    )
    table = down @ power @ across.T / (copies @ power @ copies)
    known = pixels.second_order(table, statistics)
    if "derivative" in statistics:
        known |= {f"kurtosis_{side}": 3.0 for side in statistics["derivative"].scales}
    return known | {"mean": 0.0, "alpha": 2.0, "spectrum_slope": -model.exponent}


def bombing(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    bombs, palette = Coverage.of(model), model.palette()

    def same(distance: Array) -> Array:
        turns = along_axes(bombs.shape)
        return np.mean(
            [bombs.same_bomb(distance, t) + bombs.both_bare(distance, t) for t in turns], 0
        )

    known = _of_labels(same, size, statistics) | {"area_fraction": bombs.covered}
    known["particle_area"] = bombs.depth * math.prod(size)
    if bombs.radii.low * bombs.shape.aspect[0] >= 1:  # thinner bombs fall apart on the grid
        grid = CoveredPixels.of(bombs)
        known["perimeter"] = grid.border_pixels_in(size)
        if "components" in statistics and statistics["components"].connectivity == 8:
            known["euler_number"] = grid.euler_number_in(size)
    if not pixels.of_values(statistics):
        return known
    mean = float(bombs.colours(model.shares) @ palette.means.mean(axis=1))
    greys = of_bombing(model).quantities(mean, statistics) if bombs.shape.isotropic else {}
    return known | greys | {"mean": mean}
