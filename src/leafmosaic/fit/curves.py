"""The curves of `leafmosaic measure`: those that it prints, and those that it draws."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit import collapse, covariance, haar, multifractal, spectrum, variogram
from leafmosaic.fit.batches import Batches
from leafmosaic.fit.distribution import kurtosis, log_density, std

_DEVIATIONS, _BINS = 8, 65
"""Densities reach this many standard deviations to either side, in this many bins."""

Curve = tuple[Array, Estimate]


def listed(measured: Mapping[str, Batches]) -> dict[str, dict[str, Any]]:
    """Each statistic's curve, in the units of the images."""
    derivative, differences = measured["derivative"], measured["variogram"]
    with np.errstate(all="ignore"):
        power, blocks = spectrum.curve(measured["spectrum"]), collapse.curve(measured["collapse"])
        lagged = covariance.curve(measured["covariance"])
    return {
        "derivative": {
            "scales": np.array(derivative.statistic.scales),
            "std": derivative.estimate(std),
            "kurtosis": derivative.estimate(kurtosis),
        },
        "variogram": {
            "lags": np.array(differences.statistic.lags),
            "mean_square": differences.estimate(variogram.values),
        },
        "spectrum": {key: power[key] for key in ("frequency", "power")},
        "boxes": multifractal.curve(measured["boxes"]),
        "covariance": {key: lagged[key] for key in ("lags", "covariance")},
        "collapse": {key: blocks[key] for key in ("scales", "variance", "skewness", "kurtosis")},
    }


def log_contrast(measured: Mapping[str, Batches]) -> float:
    """The standard deviation of the logarithm of light within an image."""
    return float(measured["collapse"].estimate(std).value[0])


def comparable(measured: Mapping[str, Batches], found: Mapping[str, Estimate]) -> dict[str, Curve]:
    """Curves without the images' unit, so that images and models share their axes."""
    curves, lags = listed(measured), measured["bivariate"].statistic.lags
    derivative, differences = measured["derivative"], measured["variogram"]
    scales = curves["derivative"]["scales"]
    at = derivative.statistic.scales.index(derivative.statistic.alpha_scale)
    filled = measured["spectrum"].total["modes"] > 0
    power = measured["spectrum"].joined(differences)
    deviations = curves["derivative"]["std"].value
    return {
        "contrast": _density(measured["collapse"].total["counts"][0], log_contrast(measured)),
        "derivative": _density(derivative.total["counts"][at], deviations[at]),
        "std": (scales, _over_first(derivative, std)),
        "kurtosis": (scales, curves["derivative"]["kurtosis"]),
        "variogram": (curves["variogram"]["lags"], _over_first(differences, variogram.values)),
        "spectrum": (
            curves["spectrum"]["frequency"],
            power.estimate(lambda s: s["power"] / s["modes"] / variogram.values(s)[0])[filled],
        ),
        "same_object": (np.array(lags), _stacked([found[f"lambda_{lag}"] for lag in lags])),
        "tau": (curves["boxes"]["orders"], curves["boxes"]["tau"]),
        "covariance": (
            curves["covariance"]["lags"],
            _over_first(measured["covariance"], lambda s: covariance.by_direction(s).mean(axis=0)),
        ),
        "blocks": (curves["collapse"]["scales"], curves["collapse"]["kurtosis"]),
    }


def _over_first(batches: Batches, curve: Callable[[Sums], Array]) -> Estimate:
    return batches.estimate(lambda sums: curve(sums) / curve(sums)[0])


def haar_density(measured: Mapping[str, Batches]) -> dict[str, Array]:
    """The joint log density of the horizontal and vertical Haar responses."""
    return haar.log_densities(measured["haar"].total)[0]


def _density(counts: Array, deviation: float) -> Curve:
    curve = log_density(counts, _DEVIATIONS, _BINS, deviation)
    return curve["x"], Estimate.exact(curve["y"])


def _stacked(estimates: list[Estimate]) -> Estimate:
    values, errors = np.array([(each.value, each.error) for each in estimates]).T
    return Estimate(values, errors, estimates[0].freedom, estimates[0].samples)
