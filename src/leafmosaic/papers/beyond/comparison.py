"""Nested leaves beside natural images and the other models, on the statistics of the papers."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.fit import bivariate, collapse, covariance, distribution, spectrum, variogram
from leafmosaic.fit.derivative import scale_index
from leafmosaic.fit.distances import Features, rms
from leafmosaic.measure.bins import Lengths
from leafmosaic.numerics.batches import Batches
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers.beyond import comparison_figure
from leafmosaic.papers.chainais import comparison, gradient, shapes
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import by_member
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS = {
    "natural images": ("natural",),
    "nested leaves": ("nested",),
    "dead leaves": ("few_leaves", "generic"),
    "additive, sparse": ("additive_sparse",),
    "cascade": ("cascade", "log_cascade"),
    "Gaussian field": ("gaussian",),
}
"""The ensembles behind each row. Between them they have its statistics."""
_NATURAL, _NESTED, _ = _DRAWN = tuple(_ROWS)[:3]
_FITTED = (
    *("derivative", "scaling", "spectrum", "haar", "haar_departure", "variogram"),
    *("increments", "covariance_slope", "tau"),
)
"""These are made of much the same moments as the statistics of the fit."""
_LONGEST_LAG = 128
_COLUMNS = ("model", "statistic", "akin_to_fitted", "distance", "natural_error")


def _joined(ensembles: list[Ensemble], *, pooled: bool) -> Ensemble:
    """Pooled batches have no intervals, which spares their dear refits."""
    measured = {name: own for each in ensembles for name, own in each.measured.items()}
    if pooled:
        measured = {name: replace(own, parts=[own.total]) for name, own in measured.items()}
    return replace(ensembles[-1], measured=measured)


def _same_and_widths(pairs: Batches, lags: Lengths) -> Estimate:
    """Lambda at each lag, and the standard deviation of g over that at the first."""

    def both(fits: list[bivariate.Mixture], _: Any) -> Array:
        laws = [fit.laws()["g"] for fit in fits]
        spreads = np.sqrt([g @ (np.arange(len(g)) - len(g) // 2) ** 2 for g in laws])
        return np.array([[fit.same for fit in fits], spreads / spreads[0]])

    rows = shapes.rows_of(pairs, lags)
    pooled = dict(zip(rows, bivariate.mixtures(pairs, rows), strict=True))
    return bivariate.estimate(pairs, pooled, both)


def _differences(batches: Batches, gain: float) -> Estimate:
    near = np.array(batches.statistic.lags) <= _LONGEST_LAG
    return batches.estimate(lambda sums: np.log(variogram.values(sums)[near] * gain**2))


def _kurtosis(batches: Batches, _: float) -> Estimate:
    return batches.estimate(lambda sums: np.log(distribution.kurtosis(sums)))


_FURTHER = {
    "variogram": ("variogram", _differences),
    "increments": ("increment_covariance", lambda b, _: covariance.curve(b)["covariance"]),
    "contrast_kurtosis": ("contrast", _kurtosis),
    "covariance_slope": ("covariance", lambda b, gain: covariance.curve(b)["slope"] * gain**2),
    "collapse": ("collapse", lambda b, _: collapse.quantities(b)["collapse_distance"]),
    "light_spectrum": ("light_spectrum", lambda b, _: spectrum.slope(b)),
    "light_gradient": ("gradient", _kurtosis),
}
"""The statistic behind each, and its numbers at a gain of log-contrast."""


class Comparison(Item):
    lags: Lengths

    def _numbers(self, ensemble: Ensemble, gain: float) -> dict[str, Estimate]:
        fitted = _same_and_widths(ensemble["bivariate"], self.lags)
        features = comparison.features(ensemble, gain, self.lags, Features(fitted[0], []))
        found = {name: own.estimate for name, own in features.items()} | {"g_width": fitted[1]}
        for name, (statistic, numbers) in _FURTHER.items():
            found[name] = numbers(ensemble[statistic], gain)
        return found

    def fit(self, data: Data) -> Result:
        numbers = {}
        curves: dict[str, Result] = {}
        for row, names in _ROWS.items():
            ensemble = _joined([data[name] for name in names], pooled=row not in _DRAWN)
            matched = comparison.contrast(data["natural"]) / comparison.contrast(ensemble)
            gain = 1.0 if row == _NESTED else matched
            numbers[row] = own = self._numbers(ensemble, gain)
            if row in _DRAWN:
                steps = ensemble["derivative"]
                curves[row] = {key: own[key] for key in ("lambda", "g_width", "tau")}
                curves[row]["derivative"] = gradient.curve(steps, scale_index(steps))
        natural = numbers.pop(_NATURAL)
        rows = [
            (model, name, name in _FITTED, *_distance(natural[name], own[name]))
            for model, own in numbers.items()
            for name in sorted(natural, key=lambda name: name not in _FITTED)
        ]
        return {
            "curves": curves,
            "lags": list(self.lags),
            "orders": list(data["natural"]["contrast_powers"].statistic.boxes.orders),
            "table": table_of(_COLUMNS, rows),
            "findings": self._findings(natural, numbers),
        }

    def _findings(
        self, natural: dict[str, Estimate], models: dict[str, dict[str, Estimate]]
    ) -> dict[str, Finding]:
        def gap(name: str, index: Any) -> Finding:
            own, rival = (models[row][name][index] - natural[name][index] for row in _DRAWN[1:])
            return Finding(own, controls={"dead_leaves": rival})

        ends = by_member(gap("lambda", [0, -1]), "beyond.comparison.lambda", ("near", "far"))
        return ends | {
            "beyond.comparison.g_widening": gap("g_width", -1),
            "beyond.comparison.tau": gap("tau", -1),
        }

    def plot(self, result: Result) -> "Figure":
        return comparison_figure.draw(result)


def _distance(natural: Estimate, model: Estimate) -> tuple[float, float]:
    return rms(natural.value, model.value), rms(natural.error, 0 * natural.error)
