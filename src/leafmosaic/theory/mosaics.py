"""The pixels of cell mosaics, Gaussian processes and Brownian surfaces, given their models."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.theory import pixels
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.colours import Pairs, correlation
from leafmosaic.theory.covariogram import along_axes
from leafmosaic.theory.coverage import Coverage
from leafmosaic.theory.needles import Greys
from leafmosaic.theory.transects import pair_chances

Statistics = Mapping[str, Any]


@dataclass(frozen=True)
class Surface:
    """An isotropic field, averaged over subpixels, with noise on each pixel, then filtered."""

    covariance: Callable[[Array], Array]
    noise: float = 0.0
    supersample: int = 1
    mean_filter: int = 1
    correlated: Callable[[Array], Array] | None = None
    """The covariance of the noise. Without it the noise is white, of variance `noise`."""
    is_blurred: bool = False
    """Theory gives no covariance under a Gaussian blur."""

    def table(self, shape: Size) -> Array | None:
        """See `theory.pixels`."""
        if self.is_blurred:
            return None
        blur, weights = self.mean_filter, np.ones(self.supersample * self.mean_filter)
        table = pixels.filtered(self.covariance, weights, self.supersample, shape)
        if self.correlated:
            noise = pixels.filtered(self.correlated, np.ones(blur), 1, shape)
            return None if table is None or noise is None else table + noise
        shared = (np.maximum(blur - np.arange(side), 0) / blur**2 for side in shape)
        return None if table is None else table + self.noise * np.outer(*shared)

    def along_row(self, longest: int) -> Array:
        """The covariance of pixels at lags from 0 to `longest`; NaN if it is too much work."""
        table = self.table((1, longest + 1))
        return np.full(longest + 1, math.nan) if table is None else table[0]

    def quantities(self, mean: float, statistics: Statistics) -> dict[str, float]:
        """Nothing if a statistic takes the pixels for logarithms of light."""
        if not pixels.of_values(statistics):
            return {}
        table = self.table(pixels.extent(statistics))
        return {"mean": mean} | ({} if table is None else pixels.second_order(table, statistics))


def greys_of(model: Any, shares: Array | None = None) -> Greys:
    """A model's colours as statistics see them: the mean of red, green and blue.

    `shares` are those of the plane, if they are not the model's own.
    """
    palette = model.palette()
    variances = np.square(palette.roots.mean(axis=2)).sum(axis=1)
    return Greys(model.shares if shares is None else shares, palette.means.mean(axis=1), variances)


def same_cell(model: Any, distance: ArrayLike) -> Array:
    """W(d) of a cell model."""
    cells = CELLS[model.structure]
    return cells.same_cell(distance, getattr(model, cells.key))


def pairs_in_cells(model: Any, distance: Array) -> Pairs:
    same = same_cell(model, distance)
    joint, together = pair_chances(model.shares, same), np.multiply.outer(same, model.shares)
    return Pairs.of(model, distance, joint, together)


def pairs_on_bombs(model: Any, distance: Array) -> Pairs:
    """Along rows and columns. The ground is one region."""
    bombs, joint, together = Coverage.of(model), [], []
    for turn in along_axes(bombs.shape):
        joint.append(bombs.joint(model.shares, distance, turn))
        on_one = np.multiply.outer(bombs.same_bomb(distance, turn), model.shares)
        together.append(np.concatenate([joint[-1][..., 0, :1], on_one], axis=-1))
    return Pairs.of(model, distance, np.mean(joint, axis=0), np.mean(together, axis=0))


def of_mosaic(model: Any) -> Surface:
    """For any colouring but drawn borders."""
    greys = greys_of(model)
    noise = greys.noise if model.colouring == "palette" else 0.0
    sill = greys.variance - noise
    pairs = partial(pairs_in_cells, model)
    return _with_noise(model, lambda d: sill * same_cell(model, d), noise, pairs)


def of_bombing(model: Any) -> Surface:
    """For isotropic bombs."""
    bombs = Coverage.of(model)
    greys = greys_of(model, bombs.colours(model.shares))
    levels = greys.means - greys.mean

    def covariance(distance: Array) -> Array:
        return bombs.joint(model.shares, distance) @ levels @ levels

    return _with_noise(model, covariance, greys.noise, partial(pairs_on_bombs, model))


def _with_noise(
    model: Any, covariance: Callable[[Array], Array], noise: float, pairs: Callable[[Array], Pairs]
) -> Surface:
    def correlated(distance: Array) -> Array:
        return pairs(distance).noise_covariance(model.palette()).mean(axis=(-2, -1))

    law = correlated if model.noise_length else None
    return Surface(covariance, noise, model.supersample, model.mean_filter, law, model.blur > 0)


def of_gaussian_process(model: Any) -> Surface:
    variance = greys_of(model, np.ones(1)).noise
    if not model.length:
        return Surface(np.zeros_like, variance)
    return Surface(lambda d: variance * correlation(model.correlation, model.length, d))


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
