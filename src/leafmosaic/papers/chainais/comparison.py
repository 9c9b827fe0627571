"""All the models against natural images: is occlusion needed?"""

from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
import scipy
from pydantic import Field

from leafmosaic.arrays import Array, Sums
from leafmosaic.errors import InputError
from leafmosaic.fit import bivariate, distances, distribution, haar, multifractal, spectrum
from leafmosaic.fit.batches import Batches
from leafmosaic.fit.distances import Features, rms
from leafmosaic.fit.lines import log_slope
from leafmosaic.measure.bins import Lengths
from leafmosaic.papers.chainais import comparison_figure, gradient, shapes
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES = {
    "natural": "natural images",
    "generic": "dead leaves",
    "additive_sparse": "additive, sparse",
    "additive_dense": "additive, dense",
    "log_cascade": "cascade",
    "grey_mosaic": "Voronoi mosaic",
    "gaussian": "Gaussian field",
}
_WITHOUT_OCCLUSION = ("additive_sparse", "additive_dense", "log_cascade", "gaussian")
_COLUMNS = ("model", "statistic", "distance", "low", "high", "natural_error", "natural_spread")


def _scale_of_d(derivative: Batches) -> int:
    statistic = derivative.statistic
    if statistic.alpha_scale not in statistic.scales:
        raise InputError("measure.derivative.scales must include alpha_scale")
    return int(statistic.scales.index(statistic.alpha_scale))


def _contrast(ensemble: Ensemble) -> float:
    derivative = ensemble["derivative"]
    return float(distribution.std(derivative.total)[_scale_of_d(derivative)])


def _scaling_exponent(derivative: Batches, sums: Sums) -> Array:
    scales, (low, high) = np.array(derivative.statistic.scales), derivative.statistic.fit_range
    chosen = (low <= scales) & (scales <= high)
    return log_slope(scales[chosen], distribution.std(sums)[chosen])


def _tau_at_gain(batches: Batches, gain: float, sums: Sums) -> Array:
    """tau(q) / power^2 varies slowly, and is interpolated in ln power. NaN beyond the powers."""
    statistic = batches.statistic
    raised = [statistic.raised(k) for k in range(len(statistic.powers))]
    reduced = np.array(
        [
            multifractal.exponents(boxes, {key: sums[key][k] for key in sums}) / boxes.power**2
            for k, boxes in enumerate(raised)
        ]
    )
    if len(raised) < 2 or not np.isfinite(reduced).all():
        return np.full(reduced.shape[1], np.nan)
    logs = np.log([boxes.power for boxes in raised])
    curve = scipy.interpolate.PchipInterpolator(logs, reduced, extrapolate=False)
    return curve(np.log(gain)) * gain**2


def _same_object(batches: Batches, rows: list[int]) -> Features:
    pooled = dict(zip(rows, bivariate.mixtures(batches, rows), strict=True))
    return Features.recorded(
        lambda keep: bivariate.estimate(
            batches, pooled, lambda fits, _: keep([mixture.same for mixture in fits])
        )
    )


class Comparison(Item):
    lags: Lengths
    levels: Annotated[tuple[float, ...], Field(min_length=1)]

    def _features(self, ensemble: Ensemble, gain: float) -> dict[str, Features]:
        derivative, power, boxes = (
            ensemble[k] for k in ("derivative", "spectrum", "contrast_powers")
        )
        scale, ends = _scale_of_d(derivative), power.statistic.fit_range
        pairs = ensemble["bivariate"]
        if not set(self.lags) <= set(pairs.statistic.lags):
            raise InputError("chainais.comparison.lags must be among measure.bivariate.lags")
        rows = [pairs.statistic.lags.index(lag) for lag in self.lags]
        return {
            "derivative": Features.of(derivative, lambda sums: shapes.derivative(sums, scale)),
            "scaling": Features.of(derivative, lambda sums: _scaling_exponent(derivative, sums)),
            "spectrum": Features.of(power, lambda sums: spectrum.exponent(sums, ends)),
            "haar": Features.of(ensemble["haar"], shapes.haar),
            "haar_departure": Features.of(ensemble["haar"], haar.departure),
            "bivariate": Features.of(pairs, lambda sums: shapes.pairs(sums, rows)),
            "lambda": _same_object(pairs, rows),
            "tau": Features.of(boxes, lambda sums: _tau_at_gain(boxes, gain, sums)),
        }

    def fit(self, data: Data) -> Result:
        gains = {name: _contrast(data["natural"]) / _contrast(data[name]) for name in _NAMES}
        features = {name: self._features(data[name], gains[name]) for name in _NAMES}
        curves = {_NAMES[n]: _curves(data[n], features[n], gains[n]) for n in _NAMES}
        natural, rows = features.pop("natural"), []
        for name, own in features.items():
            for statistic, reference in natural.items():
                found = distances.estimate(rms, reference, own[statistic])
                value, low, high = float(found.value), max(float(found.low), 0), float(found.high)
                noise = reference.error, reference.spread
                rows.append((_NAMES[name], statistic, value, low, high, *noise))
        return {
            "curves": curves,
            "lags": list(self.lags),
            "orders": list(data["natural"]["contrast_powers"].statistic.boxes.orders),
            "table": dict(zip(_COLUMNS, map(list, zip(*rows, strict=True)), strict=True)),
            "findings": _findings(natural, features),
        }

    def plot(self, result: Result) -> "Figure":
        return comparison_figure.draw(result, sorted(set(self.levels)))


def _curves(ensemble: Ensemble, features: dict[str, Features], gain: float) -> dict[str, Any]:
    derivative = ensemble["derivative"]
    frequency, power = spectrum.rings(ensemble["spectrum"].total)
    return {
        "derivative": gradient.curve(derivative, _scale_of_d(derivative)),
        "scale": derivative.statistic.alpha_scale,
        "scales": list(derivative.statistic.scales),
        "std": derivative.estimate(distribution.std) * gain,
        "spectrum": np.array([frequency, power * gain**2]),
        "haar": haar.log_densities(ensemble["haar"].total)[0],
        "lambda": features["lambda"].estimate,
        "tau": features["tau"].estimate,
    }


def _lead(natural: Array, leaves: Array, rival: Array) -> float:
    return rms(natural, rival) - rms(natural, leaves)


def _findings(
    natural: dict[str, Features], models: dict[str, dict[str, Features]]
) -> dict[str, Finding]:
    findings = {}
    for statistic, reference in natural.items():
        own = {name: features[statistic] for name, features in models.items()}
        away = [rms(reference.pooled, own[name].pooled) for name in _WITHOUT_OCCLUSION]
        best = _WITHOUT_OCCLUSION[np.argsort(away)[0]]
        lead = distances.estimate(_lead, reference, own["generic"], own[best])
        cascade = distances.estimate(rms, reference, own["log_cascade"])
        findings[f"only_occlusion.{statistic}"] = Finding(lead, note=f"Best: {_NAMES[best]}.")
        findings[f"no_occlusion.{statistic}"] = Finding(cascade * np.divide(1, reference.spread))
    return {f"chainais.comparison.{key}": finding for key, finding in findings.items()}
