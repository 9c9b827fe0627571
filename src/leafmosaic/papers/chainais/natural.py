"""Sec. 3: what cascades share with natural images."""

from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit import collapse, covariance, multifractal, spectrum
from leafmosaic.fit.lines import slope
from leafmosaic.papers.chainais import exact, gradient
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import collapse as collapse_plot
from leafmosaic.plot import multifractal as multifractal_plot
from leafmosaic.plot import spectrum as spectrum_plot
from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def _shared_properties(ensemble: Ensemble, curves: dict[str, Any]) -> dict[str, Estimate]:
    boxes = ensemble["boxes"]
    second, third = (multifractal.order_index(boxes.statistic, q) for q in (2, 3))

    def bend(sums: Sums) -> Array:
        tau = multifractal.exponents(boxes.statistic, sums)
        return tau[third] - 2 * tau[second]

    return {
        "sec3.multifractal": boxes.estimate(bend),
        "eq3.self_similarity": curves["similarity"]["straightness"][third],
        "sec3.covariance": curves["light_covariance"]["straightness"][1],
        "sec3.log_covariance": curves["covariance"]["straightness"][0],
        "sec3.increments": curves["increment_covariance"]["straightness"][0],
        "eq10.collapse": curves["collapse"]["distance"],
        "eq10.clutter": curves["collapse"]["straightness"],
    }


def _spectrum_against_tau2(ensemble: Ensemble) -> Estimate:
    boxes = ensemble["boxes"]
    ends = 0.5 / np.array(boxes.statistic.fit_range[::-1])
    second = multifractal.order_index(boxes.statistic, 2)
    return boxes.joined(ensemble["light_spectrum"]).estimate(
        lambda sums: (
            spectrum.exponent(sums, ends.tolist())
            + 2
            + multifractal.exponents(boxes.statistic, sums)[second]
        )
    )


def _exact_slopes(data: Data, curves: dict[str, Any]) -> dict[str, Finding]:
    model, pairs = exact.cascade(data, "cascade"), data["cascade"]["covariance"].statistic
    theory, scales = model.theory, (model.inner, model.outer)
    if model.law == "stable":  # ln Q has no variance
        return {}
    lags, sides = np.array(pairs.lags)[covariance.fitted(pairs)], curves["collapse"]["scales"]
    offsets = [np.outer(steps, lags) for steps in zip(*pairs.directions, strict=True)]
    covariances = theory.log_covariance(offsets, *scales).mean(axis=0)
    variances = [theory.box_log_variance(side, *scales) for side in sides]
    return {
        "sec3.ancestors": Finding(
            curves["covariance"]["slope"], float(slope(np.log(lags), covariances))
        ),
        "eq10.variance": Finding(
            curves["collapse"]["slope"], float(slope(np.log(sides), variances))
        ),
    }


class Natural(Item):
    def fit(self, data: Data) -> Result:
        curves = {name: _curves(data[name]) for name in _NAMES}
        findings = _exact_slopes(data, curves["cascade"])
        for name, label in _NAMES.items():
            for claim, estimate in _shared_properties(data[name], curves[name]).items():
                findings[f"{claim}.{label.replace(' ', '_')}"] = Finding(estimate)
        light = curves["cascade"]["light_covariance"]
        findings |= {
            "sec3.spectrum": Finding(_spectrum_against_tau2(data["natural"])),
            "sec3.gradient": Finding(curves["natural"]["gradient"]["kurtosis"]),
            "sec3.covariance_exponent.not_centred": Finding(light["exponent"]),
            "sec3.covariance_exponent.centred": Finding(light["centred_exponent"]),
        }
        return {"curves": curves, "findings": {f"chainais.{k}": v for k, v in findings.items()}}

    def plot(self, result: Result) -> "Figure":
        from matplotlib.ticker import MaxNLocator, NullLocator

        figure, axes = style.panels(3, 4, width=3.1, height=2.8)
        both = {_NAMES[name]: curves for name, curves in result["curves"].items()}
        gradient.draw(axes[1], {name: curves["gradient"] for name, curves in both.items()})
        for k, (name, curves) in enumerate(both.items()):
            look = {"label": name, "color": f"C{k}", "fmt": f"{style.MARKERS[k]}-"}
            spectrum_plot.spectrum(axes[0], curves["spectrum"], name)
            multifractal_plot.exponents(axes[2], curves["tau"], **look)
            for panel, (key, (part, label)) in zip(axes[3:6], _COVARIANCES.items(), strict=True):
                style.points(panel, curves[key]["lags"], curves[key][part], **look)
                panel.set(xscale="log", xlabel="distance d (pixels)", ylabel=label)
            multifractal_plot.self_similarity(axes[6 + k], curves["similarity"])
            collapse_plot.densities(axes[8 + k], curves["collapse"])
            for panel, moment in zip(axes[10:], ("variance", "kurtosis"), strict=True):
                collapse_plot.moment(panel, curves["collapse"], moment, **look)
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
