"""Draws the statistics of a user's images among those of the models."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.estimate import Estimate
from leafmosaic.plot import measured
from leafmosaic.plot.densities import contours
from leafmosaic.plot.style import DASHES, panels
from leafmosaic.statistics.measurement import Measurement

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Curves = Mapping[str, tuple[Array, Estimate]]

_LAG, _SIDE = "lag x (pixels)", "block side N (pixels)"
_PANELS = {  # title, x, y, and the axes that are logarithmic
    "contrast": ("Single pixels", "value (standard deviations)", "ln density", ""),
    "derivative": ("Derivative D, which gives alpha", "D (standard deviations)", "ln density", ""),
    "std": ("Scaling of the derivative", _SIDE, "std(D) / its value at N = 1", "x"),
    "kurtosis": ("Kurtosis of the derivative", _SIDE, "kurtosis of D", "x"),
    "variogram": ("Difference function", _LAG, "V(x) / V(1)", "x"),
    "spectrum": ("Power spectrum", "frequency (cycles per pixel)", "power / V(1)", "xy"),
    "same_object": ("Weight of the same object", _LAG, "λ(x)", "x"),
    "tau": ("Exponents of box averages of light", "order q", "τ(q)", ""),
    "covariance": ("Covariance of log-contrast", _LAG, "covariance / its value at x = 1", "x"),
    "blocks": ("Block means of log-contrast", _SIDE, "kurtosis", "x"),
}
_HAAR_REACH = 5
_LEVELS = range(-8, 0)


def among_models(
    found: Measurement, yours: Curves, haar: Mapping[str, Array], models: Mapping[str, Curves]
) -> "Figure":
    figure, axes = panels(3, 5, width=3.1, height=2.8)
    measured.example(axes[0], found.example)
    for panel, (key, (title, xlabel, ylabel, logarithmic)) in zip(
        axes[1:], _PANELS.items(), strict=False
    ):
        for (name, curves), dash in zip(models.items(), DASHES, strict=False):
            x, estimate = curves[key]
            panel.plot(x, estimate.value, dash, label=name)
        panel.set(title=title, xlabel=xlabel, ylabel=ylabel)
        panel.set(**{f"{axis}scale": "log" for axis in logarithmic})
        x, estimate = yours[key]
        panel.plot(x, estimate.value, linestyle="")
        if "y" in logarithmic:  # a bar that reaches zero must not stretch the axis
            panel.set_ylim(panel.get_ylim())
        measured.bars(panel, x, estimate, label="your images")
        if not np.isfinite(yours[key][1].value).any():
            panel.set_title(f"{title}\n(not defined for your images)")
    labels = {"xlabel": "cH / std(cH)", "ylabel": "cV / std(cH)"}
    title = f"Your Haar responses: contours\nof ln density from {_LEVELS[-1]} to {_LEVELS[0]}"
    contours(axes[-4], haar, _LEVELS, _HAAR_REACH, title=title.replace("-", "−"), **labels)
    measured.cooccurrence(axes[-3], found, "cooccurrence")
    measured.curve(axes[-2], found, "cooccurrence", ("histogram", "edges"))
    measured.curve(axes[-1], found, "cooccurrence", ("difference", "difference_edges"))
    axes[-2].set_title("Histogram")
    axes[-1].set_title(f"Differences, {found.curves['cooccurrence']['needle']} pixels apart")
    figure.legend(*axes[1].get_legend_handles_labels(), loc="outside right upper")
    return figure
