"""Derivative statistics and scaling of natural images and of dead leaves."""

from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Sums
from leafmosaic.errors import InputError
from leafmosaic.estimate import Estimate
from leafmosaic.fit import derivative, distribution, laplace
from leafmosaic.fit.batches import Batches
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.parameters import Count, Positive
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Derivatives(Item):
    scales: tuple[Count, ...]
    limit: Positive
    """In standard deviations."""
    bins: Count

    def fit(self, data: Data) -> Result:
        natural, model, labelled = (
            data[k]["derivative"] for k in ("natural", "generic", "labelled")
        )
        scales, scale = natural.statistic.scales, natural.statistic.alpha_scale
        if scale not in scales:
            raise InputError(f"measure.derivative.scales must hold alpha_scale={scale} for Fig. 5")
        index = scales.index(scale)
        fits = {"natural": self._laplace(natural, index), "model": self._laplace(model, index)}
        alphas = {name: fit["alpha"] for name, fit in fits.items()}
        notes = {name: _other_estimators(fit) for name, fit in fits.items()}
        last = natural.statistic.fit_range[1]

        def shape_change(sums: Sums) -> float:
            return derivative.alpha_at(sums, scales, last) - derivative.alpha_at(
                sums, scales, scale
            )

        found = {
            "scaling.model": derivative.scaling_exponent(model),
            "scaling.natural": derivative.scaling_exponent(natural, (scale, last)),
            "less_concave": alphas["model"] - alphas["natural"],
            "databases_agree": derivative.alpha(labelled) - alphas["natural"],
        }
        for name, batches in (("natural", natural), ("model", model)):
            found[f"kurtosis.{name}"] = batches.estimate(distribution.kurtosis)[index]
            found[f"concave.{name}"] = alphas[name]
            found[f"shape_scales.{name}"] = batches.estimate(shape_change)
        findings = {f"lee.fig5.{key}": Finding(estimate) for key, estimate in found.items()}
        for key, name in (("natural", "natural"), ("model", "model"), ("caption", "model")):
            findings[f"lee.fig5.alpha.{key}"] = Finding(alphas[name], note=notes[name])
        reach = self.limit * fits["natural"]["std"]
        return {
            "scale": scale,
            "fits": fits,
            "natural": derivative.curves(natural, self.scales, reach, self.bins, renormalise=False),
            "model": derivative.curves(model, self.scales, self.limit, self.bins, renormalise=True),
            "labelled": distribution.log_density(labelled.total["counts"][index], reach, self.bins),
            "masked": int(data["natural"]["contrast"].total["masked"]),
            "names": [data[key].about["name"] for key in ("natural", "labelled")],
            "exponent": found["scaling.model"],
            "findings": findings,
        }

    def _laplace(self, batches: Batches, index: int) -> dict[str, Any]:
        counts, alpha = batches.total["counts"][index], derivative.alpha(batches)
        with np.errstate(all="ignore"):
            std = float(distribution.std(batches.total)[index])
        curve = distribution.log_density(counts, self.limit * std, self.bins)
        s = laplace.scale(float(alpha.value), std)
        return {
            "alpha": alpha,
            "std": std,
            "data": curve,
            "law": {"x": curve["x"], "y": laplace.log_density(curve["x"], float(alpha.value), s)},
            "likelihood": laplace.by_likelihood(counts)[0],
            "squares": laplace.by_least_squares(curve["x"], curve["y"])[0],
        }

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.6, height=3.4)
        natural, labelled = map(style.literal, result["names"])
        title = f"(b) Dead leaves, renormalised: scaling exponent {_shown(result['exponent'])}"
        masked = f"(a) Natural images, with {result['masked']:,} zero pixels masked"
        log_histograms(axes[0], result["natural"], masked, "D")
        log_histograms(axes[1], result["model"], title, "D / std(D)")
        names = {"natural": natural, "model": "dead leaves"}
        for panel, (key, name) in zip(axes[2:], names.items(), strict=True):
            fit = result["fits"][key]
            curves = {name: fit["data"], f"Eq. 24, α = {_shown(fit['alpha'])}": fit["law"]}
            if key == "natural":
                curves[f"{labelled}, unsegmented"] = result["labelled"]
            log_histograms(panel, curves, f"Generalised Laplace fit at N = {result['scale']}", "D")
            text = (
                f"α by\nkurtosis {fit['alpha'].value:.2f}\nlikelihood {_likeliest(fit)}\n"
                f"least squares {fit['squares']:.2f}"
            )
            panel.text(1, 1, text, ha="right", va="top", size=8, transform=panel.transAxes)
        return figure


def _shown(estimate: Estimate) -> str:
    return f"{estimate.value:.2f}".replace("-", "−")


def _likeliest(fit: dict[str, Any]) -> str:
    return "none" if np.isnan(fit["likelihood"]) else f"{fit['likelihood']:.2f}"


def _other_estimators(fit: dict[str, Any]) -> str:
    return (
        f"Maximum likelihood gives {_likeliest(fit)}, "
        f"and least squares on the log-histogram {fit['squares']:.2f}."
    )
