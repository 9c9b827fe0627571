"""Draws the statistics of a user's images among those of the models."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from leafmosaic._shared.arrays import Array
from leafmosaic.plot import measured
from leafmosaic.plot.densities import contours
from leafmosaic.plot.style import DASHES, panels
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.reports import Curve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HAAR_REACH = 5
_LEVELS = range(-8, 0)


def beside_models(
    found: Measurement,
    yours: list[Curve],
    haar: Mapping[str, Array],
    models: Mapping[str, list[Curve]],
) -> "Figure":
    figure, axes = panels(3, 5, width=3.1, height=2.8)
    measured.example(axes[0], found.example)
    for panel, own, *theirs in zip(axes[1:], yours, *models.values(), strict=False):
        x = measured.frame(panel, own, own.name)
        for name, curve, dash in zip(models, theirs, DASHES, strict=False):
            panel.plot(curve.x.values, curve.y.value, dash, label=name)
        panel.plot(x, own.y.value, linestyle="")
        if own.logarithmic:  # a bar that reaches zero must not stretch the axis
            panel.set_ylim(panel.get_ylim())
        measured.bars(panel, x, own.y, label="your images")
    labels = {"xlabel": "cH / std(cH)", "ylabel": "cV / std(cH)"}
    title = f"Your Haar responses: contours\nof ln density from {_LEVELS[-1]} to {_LEVELS[0]}"
    contours(axes[-4], haar, _LEVELS, _HAAR_REACH, title=title.replace("-", "−"), **labels)
    needle, histogram, matrix, difference = found.drawings["cooccurrence"]
    measured.mesh(axes[-3], "Co-occurrence", matrix)
    measured.curve(axes[-2], found, "cooccurrence", histogram, "Gaussian")
    measured.curve(axes[-1], found, "cooccurrence", difference, "Gaussian")
    axes[-2].set_title("Histogram")
    axes[-1].set_title(f"Differences, {needle.y} pixels apart")
    figure.legend(*axes[1].get_legend_handles_labels(), loc="outside right upper")
    return figure
