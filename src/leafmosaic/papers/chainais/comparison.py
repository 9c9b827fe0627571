"""Six unfitted models beside natural images."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic.papers.chainais import gradient, shapes
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of
from leafmosaic.plot import densities, style
from leafmosaic.statistics import bivariate, distances, distribution, haar, multifractal, spectrum
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features, rms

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
_FAKES = ("gaussian_one_length", "scale_mixture")
"""Images without occlusion that stand in for the photographs. They are none of the models."""
_STATISTICS = (
    *("derivative", "scaling", "spectrum", "haar"),
    *("haar_departure", "bivariate", "lambda", "tau"),
)
_COLUMNS = ("model", "statistic", "distance", "low", "high", "natural_error", "natural_spread")


def contrast(ensemble: Ensemble) -> float:
    """The std of D."""
    derivative = ensemble["derivative"]
    return float(distribution.std(derivative.total)[scale_index(derivative)])


def _scaling_exponent(derivative: Batches, sums: Sums) -> Array:
    scales, (low, high) = np.array(derivative.statistic.scales), derivative.statistic.fit_range
    chosen = (low <= scales) & (scales <= high)
    return log_slope(scales[chosen], distribution.std(sums)[chosen])


def _tau_at_gain(batches: Batches, gain: float, sums: Sums) -> Array:
    """tau(q) / power^2 varies slowly, and is interpolated in ln power. NaN beyond the powers."""
    raised = batches.statistic.raised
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


def _same_object(batches: Batches, rows: list[int], tolerance: float) -> Features:
    pooled = dict(zip(rows, bivariate.mixtures(batches, rows, tolerance), strict=True))
    return Features.recorded(
        lambda keep: bivariate.estimate(
            batches, pooled, lambda fits, _: keep([mixture.same for mixture in fits]), tolerance
        )
    )


def _joint_features(
    ensemble: Ensemble, lags: Sequence[int], same: Features | None = None, tolerance: float = 0
) -> dict[str, Features]:
    """Those on which Lee et al. say that occlusion is needed."""
    pairs = ensemble["bivariate"]
    return shapes.features(ensemble, lags) | {
        "haar_departure": Features.of(ensemble["haar"], haar.departure),
        "lambda": same or _same_object(pairs, shapes.rows_of(pairs, lags), tolerance),
    }


def features(
    ensemble: Ensemble, gain: float, lags: Sequence[int], same: Features | None = None
) -> dict[str, Features]:
    """All that is compared. `gain` scales log-contrast for tau(q), and `lags` are the pairs'.

    `same` is lambda, if the caller has it already.
    """
    derivative, power, boxes = (ensemble[k] for k in ("derivative", "spectrum", "contrast_powers"))
    ends = power.statistic.fit_range
    found = _joint_features(ensemble, lags, same) | {
        "scaling": Features.of(derivative, lambda sums: _scaling_exponent(derivative, sums)),
        "spectrum": Features.of(power, lambda sums: spectrum.exponent(sums, ends)),
        "tau": Features.of(boxes, lambda sums: _tau_at_gain(boxes, gain, sums)),
    }
    return {statistic: found[statistic] for statistic in _STATISTICS}


class Comparison(Item):
    lags: Lengths
    levels: Annotated[tuple[float, ...], Field(min_length=1)]

    def fit(self, data: Data) -> Result:
        gains = {name: contrast(data["natural"]) / contrast(data[name]) for name in _NAMES}
        found_in = {name: features(data[name], gains[name], self.lags) for name in _NAMES}
        curves = {_NAMES[n]: _curves(data[n], found_in[n], gains[n]) for n in _NAMES}
        natural, rows = found_in.pop("natural"), []
        for name, own in found_in.items():
            for statistic, reference in natural.items():
                found = distances.estimate(rms, reference, own[statistic])
                value, low, high = float(found.value), max(float(found.low), 0), float(found.high)
                noise = reference.error, reference.spread
                rows.append((_NAMES[name], statistic, value, low, high, *noise))
        fakes = {
            name: _joint_features(data[name], self.lags, None, bivariate.ROUGH) for name in _FAKES
        }
        return {
            "curves": curves,
            "lags": list(self.lags),
            "orders": list(data["natural"]["contrast_powers"].statistic.boxes.orders),
            "table": table_of(_COLUMNS, rows),
            "findings": _findings(natural, found_in, fakes),
        }

    def plot(self, result: Result) -> style.Figure:
        levels = sorted(set(self.levels))
        from matplotlib.ticker import LogLocator

        figure, (unused,) = style.panels(width=12, height=9)
        unused.remove()
        grid: Any = figure.add_gridspec(3, 1, height_ratios=[3.3, 1.9, 3.3], hspace=0.06)
        counts = (3, len(result["curves"]), 3)
        first, row, last = (grid[k].subgridspec(1, n).subplots() for k, n in enumerate(counts))
        for k, (name, curves) in enumerate(result["curves"].items()):
            look = {"color": "C6", "lw": 2.2} if k == 0 else {"color": f"C{k - 1}"}
            marks = look | {"fmt": f"{style.MARKERS[k]}-"}
            frequency, power = curves["spectrum"]
            first[0].plot(curves["derivative"]["x"], curves["derivative"]["y"], **look)
            style.points(first[1], curves["scales"], curves["std"], label=name, **marks)
            first[2].loglog(frequency, power * frequency**2, **look)
            style.points(last[0], result["lags"], curves["lambda"].within(0, 1), **marks)
            style.points(last[1], result["orders"], curves["tau"], **marks)
            title = f"(d) {name}" if k == 0 else name
            densities.contours(
                row[k], curves["haar"], levels, _HAAR_LIMIT, title=title, xlabel="cH / σ"
            )
        title = f"(a) derivative D at N = {curves['scale']}"
        first[0].set(title=title, xlabel="D / std(D)", ylabel="ln density", ylim=(-12, 2))
        first[1].set(title="(b) scaling", xlabel="block side N (pixels)", ylabel="std(D), matched")
        first[2].set(title="(c) spectrum, flat if it falls as 1/f²", ylabel="f² × power, matched")
        first[2].set_xlabel("frequency f (cycles per pixel)")
        row[0].set_ylabel("cV / σ")
        last[0].set(
            title="(e) bivariate fit", xlabel="lag (pixels)", ylabel="λ, share on one object"
        )
        last[1].set(title="(f) exponents of box averages", xlabel="order q", ylabel="τ(q), matched")
        style.doubling(first[1], curves["scales"])
        style.doubling(last[0], result["lags"])
        first[2].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        first[2].yaxis.set_major_formatter("{x:g}")
        first[2].yaxis.set_minor_formatter("")
        first[1].legend(ncols=2, loc="upper left")
        first[1].set_ylim(top=1.25 * first[1].get_ylim()[1])
        last[1].set_xticks(result["orders"], [f"{q:g}" for q in result["orders"]])
        _distances(last[2], result["table"])
        return figure


def _curves(ensemble: Ensemble, own: dict[str, Features], gain: float) -> dict[str, Any]:
    derivative = ensemble["derivative"]
    frequency, power = spectrum.rings(ensemble["spectrum"].total)
    return {
        "derivative": gradient.curve(derivative, scale_index(derivative)),
        "scale": derivative.statistic.alpha_scale,
        "scales": list(derivative.statistic.scales),
        "std": derivative.estimate(distribution.std) * gain,
        "spectrum": np.array([frequency, power * gain**2]),
        "haar": haar.log_densities(ensemble["haar"].total)[0],
        "lambda": own["lambda"].estimate,
        "tau": own["tau"].estimate,
    }


def _lead(natural: Array, leaves: Array, rival: Array) -> float:
    return rms(natural, rival) - rms(natural, leaves)


def _lead_of_leaves(reference: Features, own: dict[str, Features]) -> Finding:
    away = [rms(reference.pooled, own[name].pooled) for name in _WITHOUT_OCCLUSION]
    best = _WITHOUT_OCCLUSION[np.argsort(away)[0]]
    lead = distances.estimate(_lead, reference, own["generic"], own[best])
    return Finding(lead, note=f"Best: {_NAMES[best]}.")


def _findings(
    natural: dict[str, Features],
    models: dict[str, dict[str, Features]],
    fakes: dict[str, dict[str, Features]],
) -> dict[str, Finding]:
    findings = {}
    for statistic, reference in natural.items():
        own = {name: each[statistic] for name, each in models.items()}
        leads = {n: _lead_of_leaves(f[statistic], own) for n, f in fakes.items() if statistic in f}
        lead = _lead_of_leaves(reference, own)
        findings[f"only_occlusion.{statistic}"] = replace(lead, controls=leads)
        away = {
            name: distances.estimate(rms, reference, own[name]) * np.divide(1, reference.spread)
            for name in ("log_cascade", "gaussian", "grey_mosaic")
        }
        findings[f"no_occlusion.{statistic}"] = Finding(away.pop("log_cascade"), controls=away)
    return {f"chainais.comparison.{key}": finding for key, finding in findings.items()}


_HAAR_LIMIT = 8
_HEADINGS = {
    "derivative": "histogram",
    "haar": "Haar",
    "haar_departure": "Haar shape",
    "lambda": "λ",
    "tau": "τ(q)",
}


def _distances(axes: style.Axes, table: dict[str, list[Any]]) -> None:
    models, statistics = (list(dict.fromkeys(table[key])) for key in ("model", "statistic"))
    with np.errstate(all="ignore"):
        relative = np.divide(table["distance"], table["natural_error"]).reshape(len(models), -1)
    axes.imshow(
        np.maximum(relative, 1e-9), cmap="Oranges", norm="log", vmin=1, vmax=40, aspect="auto"
    )
    for (i, j), value in np.ndenumerate(relative):
        weight = "bold" if value == np.fmin.reduce(relative[:, j]) else "normal"
        colour = "white" if value > 12 else "black"
        text = f"{value:.1f}" if np.isfinite(value) else "–"
        axes.text(j, i, text, ha="center", va="center", color=colour, weight=weight)
    headings = [_HEADINGS.get(name, name) for name in statistics]
    axes.set_xticks(range(len(statistics)), headings, rotation=30, ha="right")
    axes.set_yticks(range(len(models)), models)
    axes.set_title("(g) distances, in errors of the natural images")
