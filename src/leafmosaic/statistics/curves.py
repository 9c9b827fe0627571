"""The curves of `leafmosaic measure`: those that it prints, and those that it draws."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics import (
    collapse,
    cooccurrence,
    covariance,
    distribution,
    haar,
    multifractal,
    needles,
    spectrum,
    variogram,
)
from leafmosaic.statistics.distribution import kurtosis, log_density, std
from leafmosaic.statistics.measurement import Curves, possible

_DEVIATIONS, _BINS = 8, 65
"""Densities reach this many standard deviations to either side, in this many bins."""

Curve = tuple[Array, Estimate]


def listed(measured: Mapping[str, Batches]) -> Curves:
    """Each statistic's curves, in the units of the data."""
    with np.errstate(all="ignore"):
        return {
            name: _LISTS[kind](batches)
            for name, batches in measured.items()
            if (kind := type(batches.statistic).__name__) in _LISTS
        }


def _some(curve: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: curve[key] for key in keys}


def _boxes(batches: Batches) -> dict[str, Any]:
    """Averaging lowers the moments above the first and raises those below."""
    curve = multifractal.curve(batches)
    above = curve["orders"] >= 1
    return curve | {
        "tau": curve["tau"].within(np.where(above, -np.inf, 0), np.where(above, 0, np.inf))
    }


def _contrast(batches: Batches) -> dict[str, Any]:
    deviation = np.sqrt(distribution.quantities(batches)["variance"].value)
    curve = log_density(batches.total["counts"], _DEVIATIONS * float(deviation), _BINS)
    return {"values": curve["x"], "log_density": curve["y"]}


def _cooccurrence(batches: Batches) -> dict[str, Any]:
    level, bins = cooccurrence.unwrapped(batches.total["joint"])
    step_level, steps = cooccurrence.unwrapped(batches.total["difference"])
    cells = bins % cooccurrence.BINS

    def joint(sums: Sums) -> Array:
        return sums["joint"][level][np.ix_(cells, cells)] / sums["joint"][level].sum()

    def difference(sums: Sums) -> Array:
        counts = sums["difference"][step_level]
        return counts[steps % cooccurrence.BINS] / counts.sum()

    return {
        "needle": batches.statistic.needle,
        "edges": np.append(bins, bins[-1] + 1) * cooccurrence.WIDTHS[level],
        "histogram": batches.estimate(lambda sums: joint(sums).sum(axis=1)),
        "matrix": batches.estimate(joint),
        "difference_edges": np.append(steps, steps[-1] + 1) * cooccurrence.WIDTHS[step_level],
        "difference": batches.estimate(difference),
    }


def _vector_needles(batches: Batches) -> dict[str, Any]:
    statistic = batches.statistic
    return {
        "lags": np.array(statistic.lags),
        "mean_square": batches.estimate(lambda s: np.einsum("dcc->d", s["products"]) / s["pairs"]),
        "products": batches.estimate(lambda s: s["products"] / s["pairs"][:, None, None]),
        "window": statistic.window,
        "colours": statistic.colours,
        "places": np.linspace(0, 1, statistic.probes),
        "near_colour": batches.ratio("histogram", "pixels"),
        "near_both": batches.ratio("cooccurrence", "needles"),
        "near_difference": batches.ratio("difference", "needles"),
    }


_LISTS: dict[str, Callable[[Batches], dict[str, Any]]] = {  # by the statistic's class
    "Derivative": lambda b: {
        "scales": np.array(b.statistic.scales),
        "std": b.estimate(std),
        "kurtosis": b.estimate(kurtosis),
    },
    "Variogram": lambda b: {
        "lags": np.array(b.statistic.lags),
        "mean_square": b.estimate(variogram.values),
    },
    "Spectrum": lambda b: _some(spectrum.curve(b), "frequency", "power"),
    "Boxes": _boxes,
    "Covariance": lambda b: _some(covariance.curve(b), "lags", "covariance"),
    "Collapse": lambda b: _some(collapse.curve(b), "scales", "variance", "skewness", "kurtosis"),
    "Contrast": _contrast,
    "Cooccurrence": _cooccurrence,
    "Needles": lambda b: {
        "lags": np.array(b.statistic.lags),
        "autocorrelation": needles.autocorrelation(b),
        "edge_value": needles.edge_value(b),
    },
    "VectorNeedles": _vector_needles,
    "TextureTiles": lambda b: {
        "lags": b.statistic.lags,
        "mean_square": b.estimate(lambda s: 2 * s["halves"].sum(0) / s["ring_pairs"].sum(0)),
    },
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
    curved = {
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
    named = {
        "variogram": "mean_square",
        "spectrum": "power",
        "same_object": "lambda",
        "blocks": "kurtosis",
    }
    return {key: (x, possible(named.get(key, key), y)) for key, (x, y) in curved.items()}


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
