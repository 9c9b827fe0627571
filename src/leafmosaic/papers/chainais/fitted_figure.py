"""Draws the result of `fitted`."""

from typing import Any

import numpy as np

from leafmosaic.papers.chainais import gradient, panels
from leafmosaic.papers.chainais.panels import COVARIANCES, DISTANCE, SIDE
from leafmosaic.papers.item import Result
from leafmosaic.plot import densities, multifractal, style

_NAMES = {
    "natural": "natural images",
    "fitted": "fitted cascade",
    "blurred": "the same, blurred",
    "generic": "dead leaves",
    "scale_mixture": "scale mixture",
    "gaussian": "Gaussian",
    "blurred_gaussian": "Gaussian, blurred",
    "one_scale_mosaic": "mosaic",
}


def draw(result: Result) -> style.Figure:
    from matplotlib.ticker import FixedLocator

    if "curves" not in result:
        figure, (empty,) = style.panels()
        densities.missing(empty, "The images are too small or too flat to fit")
        return figure
    figure, axes = style.panels(2, 4, width=3.0, height=2.8)
    tau2, density = result["parameters"].value
    title = f"(a) τ(2) = {tau2:.3f}, density {density:.2f}".replace("-", "−")
    panels.light(axes[0], np.exp(result["image"]), title)
    both = {_NAMES[name]: curves for name, curves in result["curves"].items()}
    gradient.draw(axes[2], {name: curves["gradient"] for name, curves in both.items()})
    for k, (name, curves) in enumerate(both.items()):
        look = {"label": name, "color": f"C{k}", "fmt": f"{style.MARKERS[k]}-"}
        multifractal.exponents(axes[1], curves["tau"], **look)
        for panel, key in zip(axes[3:5], ("kurtosis", "std"), strict=True):
            panels.by_length(panel, curves["scales"], curves[key], SIDE, f"{key} of D", **look)
        for panel, (key, label) in zip(axes[5:7], COVARIANCES.items(), strict=True):
            lags, found = curves[key]["lags"], curves[key]["covariance"]
            panels.by_length(panel, lags, found, DISTANCE, f"covariance of {label}", **look)
    axes[1].set_title("(b) exponents; q = 2 is fitted")
    axes[1].legend(loc="lower left")
    axes[2].set(title=f"(c) derivative D of ln I at N = {result['side']}", xlabel="D / std(D)")
    axes[3].set_title(f"(d) kurtosis; N = {result['side']} is fitted")
    axes[3].axhline(3, color="0.3", ls=":")
    axes[4].set(title=f"(e) scaling; blur of std {result['blur']:.2f} pixels", ylim=(0, None))
    axes[5].set_title("(f) covariance of ln I")
    axes[6].set_title("(g) increments; log scale above 1")
    highest = 1.25 * axes[6].get_ylim()[1]
    axes[6].set_yscale("symlog", linthresh=1, linscale=1.5)
    axes[6].set_ylim(-0.1, max(highest, 0.1))
    axes[6].yaxis.set_major_locator(FixedLocator([0, 0.25, 0.5, 0.75, 1, 2, 5, 10]))
    axes[6].yaxis.set_major_formatter("{x:g}")
    _distances(axes[7], result["distances"])
    return figure


def _distances(axes: style.Axes, distances: dict[str, Any]) -> None:
    for k, (name, own) in enumerate(distances.items()):
        values, margins = np.array([(found.value, found.margin) for found in own.values()]).T
        bars = np.nan_to_num([np.minimum(margins, values), margins])
        look: Any = {"color": f"C{k + 1}", "fmt": style.MARKERS[k + 1], "label": _NAMES[name]}
        axes.errorbar(np.arange(len(own)) + 0.11 * (k - 3), values, bars, lw=0.8, **look)
    axes.axhline(1, color="0.3", ls=":")
    axes.set_xticks(range(len(own)), [name.replace("haar", "Haar") for name in own])
    axes.set(title="(h) distances of histograms", ylabel="over that of one photograph")
    axes.set_ylim(0, 1.55 * axes.get_ylim()[1])
    axes.legend(ncols=2, loc="upper center", columnspacing=0.5, handletextpad=0)
