"""The pixels of cell mosaics, Gaussian processes and Brownian surfaces, given their models."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array, Size
from leafmosaic.theory import pixels
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.needles import Greys

Statistics = Mapping[str, Any]


@dataclass(frozen=True)
class Surface:
    """An isotropic field, averaged over subpixels, with white noise added, and then filtered."""

    covariance: Callable[[Array], Array]
    noise: float = 0.0
    supersample: int = 1
    mean_filter: int = 1

    def table(self, shape: Size) -> Array | None:
        """See `theory.pixels`."""
        blur, weights = self.mean_filter, np.ones(self.supersample * self.mean_filter)
        table = pixels.filtered(self.covariance, weights, self.supersample, shape)
        shared = (np.maximum(blur - np.arange(side), 0) / blur**2 for side in shape)
        return None if table is None else table + self.noise * np.outer(*shared)

    def along_row(self, longest: int) -> Array:
        """The covariance of pixels at lags from 0 to `longest`; NaN if it is too much work."""
        table = self.table((1, longest + 1))
        return np.full(longest + 1, math.nan) if table is None else table[0]

    def quantities(self, mean: float, statistics: Statistics) -> dict[str, float]:
        """Nothing if a statistic takes the pixels for logarithms of light."""
        names = statistics.keys() & {"contrast", "derivative", "variogram"}
        if any(statistics[name].domain == "light" for name in names):
            return {}
        table = self.table(pixels.extent(statistics))
        return {"mean": mean} | ({} if table is None else pixels.second_order(table, statistics))


def _grey_variances(palette: Any) -> Array:
    return np.square(palette.roots.mean(axis=2)).sum(axis=1)


def greys_of(model: Any) -> Greys:
    """A mosaic's colours as statistics see them: the mean of red, green and blue."""
    palette = model.palette()
    return Greys(model.shares, palette.means.mean(axis=1), _grey_variances(palette))


def same_cell(model: Any, distance: ArrayLike) -> Array:
    """W(d) of a cell model."""
    cells = CELLS[model.structure]
    return cells.same_cell(distance, getattr(model, cells.key))


def of_mosaic(model: Any) -> Surface:
    """For any colouring but drawn borders."""
    greys = greys_of(model)
    noise = greys.noise if model.colouring == "palette" else 0.0
    sill = greys.variance - noise
    return Surface(
        lambda d: sill * same_cell(model, d), noise, model.supersample, model.mean_filter
    )


def of_gaussian_process(model: Any) -> Surface:
    variance = float(_grey_variances(model.palette())[0])
    if not model.length:
        return Surface(np.zeros_like, variance)
    power = {"exponential": 1, "gaussian": 2}[model.correlation]
    return Surface(lambda d: variance * np.exp(-((d / model.length) ** power)))


def brownian_variogram(model: Any, size: Size, distance: Array) -> Array:
    return (distance / math.hypot(*size)) ** (2 * model.hurst)


def predict_mosaic(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    lags = statistics["same_label"].lags if "same_label" in statistics else ()
    known = {f"p_same_{lag}": float(same_cell(model, lag)) for lag in lags if lag < max(size)}
    if model.colouring == "borders":
        return known
    known["area_fraction"] = 1 - float(model.shares[0])
    return known | of_mosaic(model).quantities(greys_of(model).mean, statistics)


def _with_normal_shape(known: dict[str, float]) -> dict[str, float]:
    scales = [
        name.removeprefix("std_") for name in known if name.startswith("std_") and known[name]
    ]
    return known | {f"kurtosis_{n}": 3.0 for n in scales} | ({"alpha": 2.0} if scales else {})


def predict_gaussian_process(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    mean = float(np.mean(model.mean))
    return _with_normal_shape(of_gaussian_process(model).quantities(mean, statistics))


def predict_brownian(model: Any, size: Size, statistics: Statistics) -> dict[str, float]:
    """The surface has no covariance, but minus half its variogram serves for all differences."""
    known = Surface(lambda d: -brownian_variogram(model, size, d) / 2).quantities(0.0, statistics)
    return _with_normal_shape({name: value for name, value in known.items() if name != "variance"})
