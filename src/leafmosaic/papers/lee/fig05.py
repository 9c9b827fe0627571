"""Derivative statistics and scaling of natural images and of dead leaves."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import derivatives
from leafmosaic.papers.lee.derivatives import controlled
from leafmosaic.plot import style
from leafmosaic.plot.densities import Curve, log_histograms
from leafmosaic.statistics import derivative, distribution, laplace
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.theory import blur

_SHIFT = 4
_RANGES = ((1, 8), (2, 8), (4, 16))
_NOT_SCALING = (*controls.ONE_SCALE, "gaussian")
"""The 1/f^2 field scales in its variance, but has no non-Gaussian shape to keep."""


class Derivatives(Item):
    scales: tuple[Count, ...]
    limit: Positive
    """In standard deviations."""
    bins: Count

    def fit(self, data: Data) -> Result:
        natural, model = data["natural"]["derivative"], data["generic"]["derivative"]
        labelled = data["labelled"]["derivative"]
        statistic, index = natural.statistic, scale_index(natural)
        fits = {"natural": self._laplace(natural, index), "model": self._laplace(model, index)}
        alphas = {name: fit["alpha"] for name, fit in fits.items()}
        findings = self._shape(data) | _scaling(data)
        findings["less_concave"] = Finding(alphas["model"] - alphas["natural"])
        findings["databases_agree"] = Finding(derivative.alpha(labelled) - alphas["natural"])
        for key, name in (("natural", "natural"), ("model", "model"), ("caption", "model")):
            note = _other_estimators(fits[name])
            findings[f"alpha.{key}"] = replace(findings[f"concave.{name}"], note=note)
        with np.errstate(all="ignore"):
            width = derivatives.blur_width(natural.total, statistic.scales)
        findings["blur"] = replace(findings["blur"], note=f"The blur is {width:.2f} pixels.")
        reach = self.limit * fits["natural"]["std"]
        return {
            "scale": statistic.alpha_scale,
            "fits": fits,
            "natural": derivative.log_densities(
                natural, self.scales, reach, self.bins, renormalise=False
            ),
            "model": derivative.log_densities(
                model, self.scales, self.limit, self.bins, renormalise=True
            ),
            "labelled": distribution.log_density(labelled.total["counts"][index], reach, self.bins),
            "masked": int(data["natural"]["contrast"].total["masked"]),
            "names": [data[key].about["name"] for key in ("natural", "labelled")],
            "exponent": findings["scaling.model"].estimate,
            "scales": list(statistic.scales),
            "spreads": [derivatives.spreads(own, index) for own in (natural, model)],
            "blur": {"width": width, "std": blur.derivative_std(statistic.scales, width)},
            "findings": {f"lee.fig5.{key}": finding for key, finding in findings.items()},
        }

    def _shape(self, data: Data) -> dict[str, Finding]:
        scale, last = derivatives.coarse_range(data["natural"]["derivative"])
        index = scale_index(data["natural"]["derivative"])
        edges = np.linspace(-self.limit, self.limit, self.bins + 1)
        misfit = partial(derivatives.misfit, scale=scale, edges=edges)
        light_tails = (*controls.GAUSSIAN, "additive_dense")
        no_cusp = (*light_tails, "scale_mixture")
        tests: dict[str, tuple[Callable[[Batches], Estimate], tuple[str, ...]]] = {
            "kurtosis": (lambda b: b.estimate(distribution.kurtosis)[index], light_tails),
            "concave": (derivative.alpha, light_tails),
            "cusp": (lambda b: derivatives.cusp(b, scale, 0.25), no_cusp),
            "fine_cusp": (lambda b: derivatives.cusp(b, scale, 0.1), no_cusp),
            "laplace_fit": (misfit, (*no_cusp, "one_scale_mosaic")),
            "shape_scales": (derivatives.shape_change, _NOT_SCALING),
            "laplace_like": (misfit, (*controls.GAUSSIAN, "one_scale_mosaic")),
            "coarse_tails": (lambda b: derivatives.alpha(b, last), light_tails),
            "stays_concave": (lambda b: derivatives.alpha(b, last), _NOT_SCALING),
        }
        findings = {}
        for key, (test, names) in tests.items():
            findings[f"{key}.natural"] = natural = controlled(test, data, "natural", names)
            model = test(data["generic"]["derivative"])
            findings[f"{key}.model"] = replace(natural, estimate=model, samples=None)
        return findings

    def _laplace(self, batches: Batches, index: int) -> dict[str, Any]:
        counts, alpha = batches.total["counts"][index], derivative.alpha(batches)
        with np.errstate(all="ignore"):
            std = float(distribution.std(batches.total)[index])
            edges = np.linspace(-self.limit * std, self.limit * std, self.bins + 1)
            law = np.log(laplace.shares(edges, float(alpha.value), std)[1:-1] / np.diff(edges))
        curve = distribution.log_density(counts, self.limit * std, self.bins)
        return {
            "alpha": alpha,
            "std": std,
            "data": curve,
            "law": {"x": curve["x"], "y": law},
            "likelihood": laplace.by_likelihood(counts)[0],
            "squares": laplace.by_least_squares(curve["x"], curve["y"])[0],
        }

    def plot(self, result: Result) -> style.Figure:
        figure, grid = style.panels(2, 3, width=3.9, height=3.4)
        natural, labelled = map(style.literal, result["names"])
        title = f"(b) Dead leaves: scaling exponent {_shown(result['exponent'])}"
        masked = f"(a) Natural images, {result['masked']:,} zero pixels masked"
        log_histograms(grid[0], _set_apart(result["natural"]), masked, "D")
        log_histograms(grid[1], _set_apart(result["model"]), title, "D / std(D)")
        for panel in grid[:2]:
            panel.set_ylabel(f"log probability density, {_SHIFT} lower at each scale")
        self._draw_spreads(grid[2], result)
        names = {"natural": natural, "model": "dead leaves"}
        for panel, letter, (key, name) in zip(grid[3:5], "de", names.items(), strict=True):
            fit = result["fits"][key]
            curves = {name: fit["data"], f"Eq. 24, α = {_shown(fit['alpha'])}": fit["law"]}
            if key == "natural":
                curves[labelled] = result["labelled"]
            title = f"({letter}) Generalised Laplace fit at N = {result['scale']}"
            log_histograms(panel, curves, title, "D")
            text = (
                f"α by\nkurtosis {fit['alpha'].value:.2f}\nlikelihood {_likeliest(fit)}\n"
                f"least squares {fit['squares']:.2f}"
            )
            panel.text(1, 1, text, ha="right", va="top", size=8, transform=panel.transAxes)
            gap = fit["data"]["y"] - fit["law"]["y"]
            grid[5].plot(fit["data"]["x"] / fit["std"], gap, label=name)
        grid[5].axhline(0, color="0.6", linewidth=0.8, zorder=0)
        grid[5].set(title="(f) Histogram less fit", xlabel="D / std(D)", ylabel="log of the ratio")
        grid[5].legend(loc="lower center")
        return figure

    def _draw_spreads(self, axes: style.Axes, result: Result) -> None:
        scales, blurred = result["scales"], result["blur"]
        natural, model = result["spreads"]
        style.points(axes, scales, natural, label="natural images")
        style.points(axes, scales, model, fmt="s", label="dead leaves")
        curve = blurred["std"] / blurred["std"][scales.index(result["scale"])]
        label = f"1/f² under a blur of {blurred['width']:.2f} pixels"
        axes.plot(scales, curve, color="C0", linewidth=0.8, label=label)
        axes.set(title="(c) Scaling, and blur", xlabel="scale N")
        axes.set_ylabel(f"std(D), over that at N = {result['scale']}")
        style.doubling(axes, scales)
        axes.legend(loc="upper left")
        axes.set_ylim(top=axes.get_ylim()[1] + 0.1)


def _scaling(data: Data) -> dict[str, Finding]:
    coarse = derivatives.coarse_exponent
    findings = {
        "spread_scales": controlled(coarse, data, "natural", controls.ONE_SCALE, ["gaussian"]),
        "scaling.model": controlled(derivative.scaling_exponent, data, "generic", _NOT_SCALING),
        "scaling.natural": controlled(coarse, data, "natural", _NOT_SCALING),
        "blur": controlled(derivatives.unblurred_exponent, data, "natural", controls.ONE_SCALE),
    }
    for a, b in _RANGES:
        test = partial(derivative.scaling_exponent, ends=(a, b))
        findings[f"nearly_scales.{a}_to_{b}"] = controlled(test, data, "natural", _NOT_SCALING)
    return findings


def _set_apart(curves: dict[str, Curve]) -> dict[str, Curve]:
    return {
        label: {"x": curve["x"], "y": curve["y"] - _SHIFT * k}
        for k, (label, curve) in enumerate(curves.items())
    }


def _shown(estimate: Estimate) -> str:
    return f"{estimate.value:.2f}".replace("-", "−")


def _likeliest(fit: dict[str, Any]) -> str:
    return "none" if np.isnan(fit["likelihood"]) else f"{fit['likelihood']:.2f}"


def _other_estimators(fit: dict[str, Any]) -> str:
    return (
        f"Maximum likelihood gives {_likeliest(fit)}, "
        f"and least squares on the log-histogram {fit['squares']:.2f}."
    )
