"""Draws the result of `unseen`."""

from typing import Any

import numpy as np

from leafmosaic.papers.chainais import panels
from leafmosaic.papers.chainais.panels import COVARIANCES, DISTANCE, SIDE
from leafmosaic.papers.item import Result
from leafmosaic.plot import densities, style

_NAMES = {
    "natural": "unseen photographs",
    "cascade": "cascade",
    "gaussian": "Gaussian field",
    "scale_mixture": "scale mixture",
    "one_scale_mosaic": "mosaic of one scale",
    "one_scale_pulses": "pulses of one scale",
}
_HISTOGRAMS = ("histogram.small", "histogram.large", "haar")


def draw(result: Result) -> style.Figure:
    if "curves" not in result:
        figure, (empty,) = style.panels()
        densities.missing(empty, "The images are too few, too small or too flat to fit")
        return figure
    figure, axes = style.panels(2, 4, width=3.1, height=3.0)
    (blur, noise), (small, large) = result["camera"], result["sides"]
    title = f"(a) cascade; blur {blur:.2f}, noise {noise:.3f}"
    panels.light(axes[0], np.exp(result["image"]), title)
    for k, (name, curves) in enumerate(result["curves"].items()):
        line: Any = {"color": f"C{k - 1}" if k else "k", "lw": 1.8 if k < 2 else 0.8}
        line["zorder"] = 9 - k
        look = line | {"label": _NAMES[name], "fmt": f"{style.MARKERS[k]}-"}
        axes[1].plot(curves["gradient"]["x"], curves["gradient"]["y"], **line)
        for panel, own in zip(axes[2:4], ("", "own_"), strict=True):
            scales, found = curves[f"{own}scales"], curves[f"{own}kurtosis"]
            panels.by_length(panel, scales, found, SIDE, "kurtosis of D", **look)
        for panel, letter, (key, label) in zip(axes[4:6], "ef", COVARIANCES.items(), strict=True):
            lags = curves[key]["lags"]
            ylabel = f"covariance, less that at d = {lags[-1]}"
            panels.by_length(panel, lags, curves[key]["fall"], DISTANCE, ylabel, **look)
            panel.set_title(f"({letter}) {label}")
        for place, key in enumerate(_HISTOGRAMS if k else ()):
            at, found = [place + 0.13 * (k - 3)], result["scores"][name][key].within(0)
            style.points(axes[6], at, found[None], **look | {"lw": 0.8})
    axes[1].set(title=f"(b) derivative D of ln I at N = {large}", ylim=(-11, 1))
    axes[1].set(xlabel="D / std(D)", ylabel="ln density")
    axes[2].set(title=f"(c) images pooled; N = {small} is fitted", ylim=(0, None))
    axes[3].set(title="(d) within one image", ylim=(0, None))
    axes[7].legend(*axes[2].get_legend_handles_labels(), loc="center", fontsize="large")
    axes[7].set_axis_off()
    axes[6].set_xticks(range(3), [f"D, N = {small}", f"D, N = {large}", "Haar pairs"])
    axes[6].set(title="(g) histograms", ylabel="Hellinger distance", ylim=(0, None))
    return figure
