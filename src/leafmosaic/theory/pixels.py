"""Second moments of the pixels of cell mosaics, Gaussian processes and Brownian surfaces."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Size
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.needles import Greys

_FINEST = 512
"""Subpixels across a filter beyond which fewer of them stand for each pixel."""


@dataclass(frozen=True)
class Pixels:
    """An isotropic field, averaged over subpixels, with white noise added, and then filtered."""

    covariance: Callable[[Array], Array]
    noise: float = 0.0
    supersample: int = 1
    mean_filter: int = 1

    def _variance_of(self, across: Array, down: Array) -> float:
        """Of the sum of the pixels with the outer product of these weights."""
        box = np.ones(self.mean_filter) / self.mean_filter
        weights = [np.convolve(side, box) for side in (across, down)]
        step = max(min(self.supersample, _FINEST // len(weights[1])), 1)
        x, y = (np.correlate(w, w, "full") for w in (np.repeat(w, step) / step for w in weights))
        dx, dy = (np.arange(len(side)) - len(side) // 2 for side in (x, y))
        field = x @ self.covariance(np.hypot.outer(dx, dy) / step) @ y
        return float(field + self.noise * math.prod(w @ w for w in weights))

    @property
    def variance(self) -> float:
        return self._variance_of(np.ones(1), np.ones(1))

    def variogram(self, lags: Iterable[int]) -> Array:
        """The mean squared difference along a row."""
        needles = (np.r_[-1, np.zeros(lag - 1), 1] for lag in lags)
        return np.array([self._variance_of(needle, np.ones(1)) for needle in needles])

    def autocorrelation(self, lags: Iterable[int]) -> Array:
        return 1 - self.variogram(lags) / (2 * self.variance)

    def derivative(self, statistic: Any) -> dict[str, float]:
        """The deviation of the difference of adjacent block means, and its scaling exponent."""
        scales = np.array(statistic.scales)
        variances = [self._variance_of(np.repeat([-1, 1], n) / n, np.ones(n) / n) for n in scales]
        stds = np.sqrt(np.maximum(variances, 0))
        found = {f"std_{n}": float(std) for n, std in zip(scales, stds, strict=True)}
        fitted = (statistic.fit_range[0] <= scales) & (scales <= statistic.fit_range[1])
        if fitted.sum() > 1 and stds.all():
            found["scaling_exponent"] = np.polyfit(*np.log([scales, stds])[:, fitted], 1)[0]
        return found


def greys_of(model: Any) -> Greys:
    """A mosaic's colours as statistics see them: the mean of red, green and blue."""
    palette = model.palette()
    return Greys(model.shares, palette.means.mean(axis=1), _grey_variances(palette))


def _grey_variances(palette: Any) -> Array:
    return np.square(palette.roots.mean(axis=2)).sum(axis=1)


def same_cell(model: Any, distance: Any) -> Array:
    """W(d) of a cell model."""
    cells = CELLS[model.structure]
    return cells.same_cell(distance, getattr(model, cells.key))


def of_mosaic(model: Any) -> Pixels:
    """For any colouring but drawn borders."""
    greys = greys_of(model)
    noise = greys.noise if model.colouring == "palette" else 0.0
    sill = greys.variance - noise
    return Pixels(lambda d: sill * same_cell(model, d), noise, model.supersample, model.mean_filter)


def of_gaussian_process(model: Any) -> Pixels:
    variance = float(_grey_variances(model.palette())[0])
    if not model.length:
        return Pixels(np.zeros_like, variance)
    power = {"exponential": 1, "gaussian": 2}[model.correlation]
    return Pixels(lambda d: variance * np.exp(-((d / model.length) ** power)))


def of_brownian(model: Any, size: Size) -> Pixels:
    """The surface has no variance, but this covariance is right for all differences."""
    return Pixels(lambda d: -((d / math.hypot(*size)) ** (2 * model.hurst)) / 2)


def predict_mosaic(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    lags = statistics["same_label"].lags
    found = {f"p_same_{lag}": w for lag, w in zip(lags, same_cell(model, lags), strict=True)}
    if model.colouring == "borders":
        return found
    pixels = of_mosaic(model)
    found |= {"mean": greys_of(model).mean, "variance": pixels.variance}
    found["area_fraction"] = 1 - model.shares[0]
    return found | pixels.derivative(statistics["derivative"])


def _gaussian_derivative(pixels: Pixels, statistic: Any) -> dict[str, float]:
    shapes = {f"kurtosis_{n}": 3.0 for n in statistic.scales}
    return pixels.derivative(statistic) | shapes | {"alpha": 2.0}


def predict_gaussian_process(
    model: Any, size: Size, statistics: Mapping[str, Any]
) -> dict[str, float]:
    pixels = of_gaussian_process(model)
    found = {"mean": float(np.mean(model.mean)), "variance": pixels.variance}
    return found | _gaussian_derivative(pixels, statistics["derivative"])


def predict_brownian(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    found = _gaussian_derivative(of_brownian(model, size), statistics["derivative"])
    return found | {"dv_slope": 2 * model.hurst - 1}
