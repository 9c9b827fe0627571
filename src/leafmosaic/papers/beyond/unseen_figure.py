"""Draws the result of `unseen`."""

from typing import Any

import numpy as np

from leafmosaic.papers.item import Result
from leafmosaic.plot import style
from leafmosaic.statistics.crops import HAAR_SCALES, SCALES

_LOOKS = {
    "unseen": ("unseen photographs", "C6", "o"),
    "nested": ("nested leaves, stored", "C0", "s"),
    "flat": ("flat leaves, stored", "C2", "^"),
    "dead": ("Lee's leaves, not fitted", "C1", "D"),
}
_TITLES = {"statistics": "(a) the fitted statistics", "trends": "(b) their changes with scale"}


def draw(result: Result) -> style.Figure:
    figure, (unused,) = style.panels(width=10, height=5)
    if "note" in result:
        unused.text(0, 0.5, f"Needs data.\n{result['note']}", va="center")
        unused.set_axis_off()
        return figure
    unused.remove()
    grid: Any = figure.add_gridspec(2, 1, height_ratios=(2, 3))
    for axes, (kind, contest) in zip(
        grid[0].subgridspec(1, 2).subplots(sharex=True), result["contests"].items(), strict=True
    ):
        axes.axvspan(0, np.nan_to_num(contest["most"]), color="0.92", lw=0)
        for k, own in enumerate(contest["scores"].values()):
            _, colour, marker = list(_LOOKS.values())[k]
            axes.errorbar(own.value, k, xerr=np.nan_to_num(own.margin), fmt=marker, color=colour)
        axes.set_yticks(range(3), list(contest["scores"]))
        axes.set(title=_TITLES[kind], ylim=(2.6, -0.6))
        axes.set_xlabel(f"score on {result['unseen']} photographs; grey: what others score")
    axes.set_xlim(left=0)
    panels = {
        "kurtosis": ("(c) kurtosis of D", "scale N", "ln kurtosis", SCALES),
        "diagonal": (
            "(d) diagonal Haar response",
            "scale N",
            "ln std, over cH and cV",
            HAAR_SCALES,
        ),
        "lambda": ("(e) share on one object", "lag (pixels)", "λ", result["lags"]),
    }
    for axes, (name, (title, across, up, x)) in zip(
        grid[1].subgridspec(1, 3).subplots(), panels.items(), strict=True
    ):
        for key, own in result["curves"][name].items():
            label, colour, marker = _LOOKS[key]
            shown = own.within(0, 1) if name == "lambda" else own
            style.points(axes, x, shown, fmt=f"{marker}-", color=colour, label=label)
        axes.set(title=title, xlabel=across, ylabel=up)
        style.doubling(axes, x)
        if name != "kurtosis":
            axes.legend(loc="lower left" if name == "lambda" else "upper left")
    axes.set_ylim(0, 1)
    return figure
