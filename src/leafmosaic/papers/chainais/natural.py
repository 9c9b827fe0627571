"""Sec. 3: what cascades share with natural images."""

from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.curve_fits import log_slope, slope
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.chainais import exact, gradient, panels, properties
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import controlled
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import scaling, style
from leafmosaic.statistics import collapse, covariance, multifractal, spectrum
from leafmosaic.statistics.covariance import Covariance

_NAMES = {"natural": "natural images", "cascade": "cascade"}
_COVARIANCES = {
    "light_covariance": ("product", "E I(x) I(x + d) / (E I)²"),
    "covariance": ("covariance", "covariance of ln I"),
    "increment_covariance": ("covariance", "covariance of ln |increment of I|"),
}


def _curves(ensemble: Ensemble) -> dict[str, Any]:
    return {
        "spectrum": spectrum.curve(ensemble["light_spectrum"]),
        "gradient": gradient.curve(ensemble["gradient"]),
        "tau": multifractal.curve(ensemble["boxes"]),
        "similarity": multifractal.self_similarity(ensemble["boxes"]),
        "collapse": collapse.curve(ensemble["collapse"]),
        **{name: covariance.curve(ensemble[name]) for name in _COVARIANCES},
    }


def _offsets(pairs: Covariance) -> tuple[Array, list[Array]]:
    """The fitted lags, and their offsets (dy, dx) in each direction."""
    lags = np.array(pairs.lags)[covariance.fitted(pairs)]
    return lags, [np.outer(steps, lags) for steps in zip(*pairs.directions, strict=True)]


def _exact_exponent(model: Cascade, pairs: Covariance, kind: str) -> str:
    if model.kernel == "smooth":
        return ""
    lags, offsets = _offsets(pairs)
    products = model.theory.product_moment(offsets, model.inner, model.outer).mean(axis=0)
    return f"The exact moments give {log_slope(lags, products - (kind == 'centred')):.3f}."


def _exact_slopes(data: Data, curves: dict[str, Any]) -> dict[str, Finding]:
    model, pairs = exact.cascade(data, "cascade"), data["cascade"]["covariance"].statistic
    theory, scales = model.theory, (model.inner, model.outer)
    if model.law == "stable":  # ln Q has no variance
        return {}
    (lags, offsets), sides = _offsets(pairs), curves["collapse"]["scales"]
    covariances = theory.log_covariance(offsets, *scales).mean(axis=0)
    variances = [theory.box_log_variance(side, *scales) for side in sides]
    return {
        claim: exact.against_printed(model, curves[curve]["slope"], float(slope(np.log(x), y)))
        for claim, curve, x, y in (
            ("sec3.ancestors", "covariance", lags, covariances),
            ("eq10.variance", "collapse", sides, variances),
        )
    }


class Natural(Item):
    def fit(self, data: Data) -> Result:
        curves = {name: _curves(data[name]) for name in _NAMES}
        findings = _exact_slopes(data, curves["cascade"])
        fakes = {name: properties.shared(data[name]) for name in properties.CONTROLS}
        for name, label in _NAMES.items():
            for claim, estimate in properties.shared(data[name]).items():
                findings[f"{claim}.{label.replace(' ', '_')}"] = Finding(
                    estimate, controls={fake: own[claim] for fake, own in fakes.items()}
                )
        for claim, test in (
            ("sec3.spectrum", properties.spectrum_against_tau2),
            ("sec3.gradient", properties.gradient_kurtosis),
            ("sec1.non_gaussian", properties.least_kurtosis),
        ):
            findings[claim] = controlled(test, data, "natural", properties.CONTROLS)
        light, model = curves["cascade"]["light_covariance"], exact.cascade(data, "cascade")
        for claim, key in (("not_centred", "exponent"), ("centred", "centred_exponent")):
            note = _exact_exponent(model, data["cascade"]["light_covariance"].statistic, claim)
            findings[f"sec3.covariance_exponent.{claim}"] = Finding(light[key], note=note)
        return {"curves": curves, "findings": {f"chainais.{k}": v for k, v in findings.items()}}

    def plot(self, result: Result) -> style.Figure:
        from matplotlib.ticker import MaxNLocator, NullLocator

        figure, axes = style.panels(3, 4, width=3.1, height=2.8)
        both = {_NAMES[name]: curves for name, curves in result["curves"].items()}
        gradient.draw(axes[1], {name: curves["gradient"] for name, curves in both.items()})
        for k, (name, curves) in enumerate(both.items()):
            look = {"label": name, "color": f"C{k}", "fmt": f"{style.MARKERS[k]}-"}
            scaling.spectrum(axes[0], curves["spectrum"], name)
            scaling.exponents(axes[2], curves["tau"], **look)
            for panel, (key, (part, label)) in zip(axes[3:6], _COVARIANCES.items(), strict=True):
                own = curves[key]
                panels.by_length(panel, own["lags"], own[part], panels.DISTANCE, label, **look)
            scaling.self_similarity(axes[6 + k], curves["similarity"])
            scaling.collapse_densities(axes[8 + k], curves["collapse"])
            for panel, moment in zip(axes[10:], ("variance", "kurtosis"), strict=True):
                scaling.collapse_moment(panel, curves["collapse"], moment, **look)
                style.doubling(panel, curves["collapse"]["scales"])
        axes[0].minorticks_off()
        axes[3].set_yscale("log")
        axes[3].yaxis.set_major_locator(MaxNLocator(6))
        axes[3].yaxis.set_major_formatter("{x:g}")
        axes[3].yaxis.set_minor_locator(NullLocator())
        titles = [
            *("spectrum of I", "gradient of I", "exponents of box averages", "second moment of I"),
            *("covariance of ln I", "covariance of increments"),
            *(f"self-similarity, {name}" for name in both),
            *(f"collapse, {name}" for name in both),
            *("clutter", "kurtosis, constant in a full collapse"),
        ]
        for letter, panel, title in zip("abcdefghijkl", axes, titles, strict=True):
            panel.set_title(f"({letter}) {title}")
            if panel.get_legend() is None and panel.get_legend_handles_labels()[0]:
                panel.legend()
        return figure
