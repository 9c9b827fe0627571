"""The general case of Sec. 5: vector colours, with noise that is correlated."""

from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter.structures import PLAIN_PIXELS, has_plain_pixels, lag_index
from leafmosaic.plot import cells, style
from leafmosaic.theory.colours import smoothed
from leafmosaic.theory.mosaics import pairs_in_cells

_SCOPES = {"region": "within cells", "colour": "within colours", "image": "throughout"}
_PANELS = {
    "histogram": ("(d) Histogram", "probe, from one colour to the other", "smoothed share"),
    "cooccurrence": ("(e) Co-occurrence", "probe at both ends", "smoothed share"),
    "difference": ("(f) Difference", "probe, from no difference", "smoothed share"),
    "variogram": ("(g) Variogram", cells.DISTANCE, "mean squared difference"),
    "cross_variogram": ("(h) Red with green", cells.DISTANCE, "mean product of differences"),
}


def _theory(model: Any, statistic: Any) -> dict[str, Array]:
    palette, window = model.palette(), statistic.window
    covariance = pairs_in_cells(model, np.array([0, *statistic.lags])).covariance(palette)
    products = 2 * (covariance[0] - covariance[1:])
    weights, means, covariances = pairs_in_cells(model, np.array(statistic.needle)).mixture(palette)
    one, none = np.eye(3), np.zeros((3, 3))

    def law(view: Array, probes: Array) -> Array:
        return smoothed(weights, means @ view.T, view @ covariances @ view.T, probes, window)

    return {
        "histogram": law(np.hstack([one, none]), statistic.colours),
        "cooccurrence": law(np.eye(6), np.tile(statistic.colours, 2)),
        "difference": law(np.hstack([-one, one]), statistic.differences),
        "variogram": np.trace(products, axis1=1, axis2=2),
        "cross_variogram": products[:, 0, 1],
    }


def _curves(ensemble: Ensemble) -> Result:
    batches, model = ensemble["vector_needles"], ensemble.model
    if model.colouring != "palette" or not has_plain_pixels(model):
        raise InputError(f"schachter/vectors needs colouring=palette, {PLAIN_PIXELS}")
    measured = {
        "histogram": batches.ratio("histogram", "pixels"),
        "cooccurrence": batches.estimate(lambda s: np.diag(s["cooccurrence"]) / s["needles"]),
        "difference": batches.ratio("difference", "needles"),
        "variogram": batches.estimate(lambda s: np.einsum("dcc->d", s["products"]) / s["pairs"]),
        "cross_variogram": batches.estimate(lambda s: s["products"][:, 0, 1] / s["pairs"]),
    }
    statistic, places = batches.statistic, np.linspace(0, 1, batches.statistic.probes)
    return {
        key: {"lags": statistic.lags if "variogram" in key else places, "measured": measured[key]}
        | {"theory": theory}
        for key, theory in _theory(model, statistic).items()
    }


def _findings(ensemble: Ensemble, curves: Result) -> dict[str, Finding]:
    """At the first probe, and at the needle. The controls are the formulas of simpler models."""
    model, statistic = ensemble.model, ensemble["vector_needles"].statistic
    roots = model.palette().roots
    spreads = [np.diag(np.diag(root @ root)).tolist() for root in roots]
    rivals: dict[str, dict[str, Any]] = {
        "independent_channels": {"variances": tuple(spreads)},
        "white_noise": {"noise_length": 0},
    }
    theories = {name: _theory(model.model_copy(update=k), statistic) for name, k in rivals.items()}
    findings = {}
    for key, curve in curves.items():
        k = lag_index(statistic, statistic.needle) if "variogram" in key else 0
        found = Finding(curve["measured"][k], float(curve["theory"][k]))
        controls = {
            name: replace(found, expected=theory[key][k])
            for name, theory in theories.items()
            if not np.allclose(theory[key], curve["theory"])  # the same formula is no rival
        }
        findings[key] = replace(found, controls=controls)
    return findings


class Vectors(Item):
    def fit(self, data: Data) -> Result:
        ensembles = {scope: data[f"vectors_{scope}"] for scope in _SCOPES}
        curves = {scope: _curves(ensemble) for scope, ensemble in ensembles.items()}
        findings = {
            f"schachter.vectors.{key}.{scope}": finding
            for scope, ensemble in ensembles.items()
            for key, finding in _findings(ensemble, curves[scope]).items()
        }
        pictures = [ensemble.samples[0]["image"] for ensemble in ensembles.values()]
        low, high = np.percentile(pictures[0], [0.5, 99.5])
        shown = [((picture - low) / (high - low or 1)).clip(0, 1) for picture in pictures]
        return {"pictures": shown, "curves": curves, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 4, width=2.9, height=2.7)
        for k, (scope, words) in enumerate(_SCOPES.items()):
            style.picture(axes[k], result["pictures"][k], f"({'abc'[k]}) Correlated {words}")
            for panel, key in zip(axes[3:], _PANELS, strict=True):
                cells.compare(panel, result["curves"][scope][key], k, words)
        for panel, (title, across, up) in zip(axes[3:], _PANELS.values(), strict=True):
            panel.set(title=title, xlabel=across, ylabel=up)
        axes[6].legend(title="markers: simulation\nlines: theory", title_fontsize=8)
        return figure
