"""Nested leaves beside natural images and the other models, on the statistics of the papers."""

from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.beyond import mixture
from leafmosaic.papers.chainais import comparison, gradient
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import by_member
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics import covariance, distribution, spectrum, variogram
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features, rms
from leafmosaic.statistics.registry import estimates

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
_COLOURS = ("C6", "C0", "C1")
_COLUMNS = ("model", "statistic", "akin_to_fitted", "distance", "natural_error")


def _joined(ensembles: list[Ensemble], *, pooled: bool) -> Ensemble:
    """Pooled batches have no intervals, which spares their dear refits."""
    measured = {name: own for each in ensembles for name, own in each.measured.items()}
    if pooled:
        measured = {name: replace(own, parts=[own.total]) for name, own in measured.items()}
    return replace(ensembles[-1], measured=measured)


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
    "collapse": ("collapse", lambda b, _: estimates(b)["collapse_distance"]),
    "light_spectrum": ("light_spectrum", lambda b, _: spectrum.slope(b)),
    "light_gradient": ("gradient", _kurtosis),
}
"""The statistic behind each, and its numbers at a gain of log-contrast."""


class Comparison(Item):
    lags: Lengths

    def _numbers(self, ensemble: Ensemble, gain: float) -> dict[str, Estimate]:
        fitted = mixture.same_and_widths(ensemble["crop_pairs"])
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
            "lags": list(data["natural"]["crop_pairs"].statistic.lags),
            "orders": list(data["natural"]["contrast_powers"].statistic.boxes.orders),
            "table": table_of(_COLUMNS, rows),
            "findings": self._findings(data, natural, numbers),
        }

    def _findings(
        self, data: Data, natural: dict[str, Estimate], models: dict[str, dict[str, Estimate]]
    ) -> dict[str, Finding]:
        drawn = [natural, *(models[row] for row in _DRAWN[1:])]
        whole = [
            mixture.same_and_widths(data[_ROWS[row][-1]]["bivariate"], self.lags) for row in _DRAWN
        ]

        def gap(photographs: Estimate, nested: Estimate, dead: Estimate) -> Finding:
            return Finding(nested - photographs, controls={"dead_leaves": dead - photographs})

        ends = gap(*(own[0][[0, -1]] for own in whole))
        photographs, nested, dead = (own["lambda"] for own in drawn)
        pairs = data["nested"]["crop_pairs"]
        return {
            **by_member(ends, "beyond.comparison.lambda", ("near", "far")),
            **mixture.findings("beyond.comparison.same_crops", photographs, nested, dead, pairs),
            "beyond.comparison.g_widening": gap(*(own[1][-1] for own in whole)),
            "beyond.comparison.tau": gap(*(own["tau"][-1] for own in drawn)),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (unused,) = style.panels(width=12, height=6)
        unused.remove()
        grid: Any = figure.add_gridspec(2, 1)
        top, lags = grid[0].subgridspec(1, 4).subplots(), result["lags"]
        for k, (name, curves) in enumerate(result["curves"].items()):
            marks = {"color": _COLOURS[k], "fmt": f"{style.MARKERS[k]}-"}
            top[0].plot(*(curves["derivative"][key] for key in "xy"), color=_COLOURS[k])
            style.points(top[1], lags, curves["lambda"].within(0, 1), **marks)
            style.points(top[2], lags, curves["g_width"], **marks)
            style.points(top[3], result["orders"], curves["tau"], label=name, **marks)
        top[0].set(title="(a) derivative D", xlabel="D / std(D)")
        top[0].set(ylabel="ln density", ylim=(-12, 2))
        top[1].set(title="(b) share on one object, in crops", ylabel="λ")
        top[2].set_title("(c) widening of g, in crops")
        top[2].set_ylabel(f"std of g, over that at lag {lags[0]}")
        top[3].set(title="(d) exponents of box averages", xlabel="order q", ylabel="τ(q)")
        for axes in top[1:3]:
            axes.set(xlabel="lag (pixels)")
            style.doubling(axes, lags)
        top[3].legend(loc="lower left")
        _draw_distances(figure.add_subplot(grid[1]), result["table"])
        return figure


def _distance(natural: Estimate, model: Estimate) -> tuple[float, float]:
    return rms(natural.value, model.value), rms(natural.error, 0 * natural.error)


def _draw_distances(axes: style.Axes, table: dict[str, list[Any]]) -> None:
    models, names = (list(dict.fromkeys(table[key])) for key in ("model", "statistic"))
    with np.errstate(all="ignore"):
        errors = np.divide(table["distance"], table["natural_error"]).reshape(len(models), -1)
    axes.imshow(errors.clip(1, 40), cmap="Oranges", norm="log", vmin=1, vmax=40, aspect="auto")
    for at, value in np.ndenumerate(errors):
        text, colour = f"{value:.1f}" if np.isfinite(value) else "–", "w" if value > 12 else "k"
        axes.text(at[1], at[0], text, ha="center", va="center", color=colour, in_layout=False)
    axes.axvline(sum(table["akin_to_fitted"][: len(names)]) - 0.5, color="k")
    axes.set_xticks(range(len(names)), [name.replace("_", "\n") for name in names], size=8)
    axes.set_yticks(range(len(models)), models)
    axes.set_title(
        "(e) distances, in errors of the natural images: "
        "akin to the fitted statistics on the left of the line, not fitted on the right"
    )
