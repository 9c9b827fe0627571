"""Draws the result of `comparison`."""

from typing import Any

import numpy as np

from leafmosaic.papers.item import Result
from leafmosaic.plot import style

_COLOURS = ("C6", "C0", "C1")


def draw(result: Result) -> style.Figure:
    figure, (unused,) = style.panels(width=12, height=6)
    unused.remove()
    grid: Any = figure.add_gridspec(2, 1)
    first, lags = grid[0].subgridspec(1, 4).subplots(), result["lags"]
    for k, (name, curves) in enumerate(result["curves"].items()):
        marks = {"color": _COLOURS[k], "fmt": f"{style.MARKERS[k]}-"}
        first[0].plot(*(curves["derivative"][key] for key in "xy"), color=_COLOURS[k])
        style.points(first[1], lags, curves["lambda"].within(0, 1), **marks)
        style.points(first[2], lags, curves["g_width"], **marks)
        style.points(first[3], result["orders"], curves["tau"], label=name, **marks)
    first[0].set(title="(a) derivative D", xlabel="D / std(D)", ylabel="ln density", ylim=(-12, 2))
    first[1].set(title="(b) share on one object, in crops", ylabel="λ")
    first[2].set(
        title="(c) widening of g, in crops", ylabel=f"std of g, over that at lag {lags[0]}"
    )
    first[3].set(title="(d) exponents of box averages", xlabel="order q", ylabel="τ(q)")
    for axes in first[1:3]:
        axes.set(xlabel="lag (pixels)")
        style.doubling(axes, lags)
    first[3].legend(loc="lower left")
    _distances(figure.add_subplot(grid[1]), result["table"])
    return figure


def _distances(axes: style.Axes, table: dict[str, list[Any]]) -> None:
    models, names = (list(dict.fromkeys(table[key])) for key in ("model", "statistic"))
    with np.errstate(all="ignore"):
        errors = np.divide(table["distance"], table["natural_error"]).reshape(len(models), -1)
    axes.imshow(errors.clip(1, 40), cmap="Oranges", norm="log", vmin=1, vmax=40, aspect="auto")
    for at, value in np.ndenumerate(errors):
        text, colour = f"{value:.1f}" if np.isfinite(value) else "–", "w" if value > 12 else "k"
        axes.text(at[1], at[0], text, ha="center", va="center", color=colour, in_layout=False)
    axes.axvline(sum(table["akin_to_fitted"][: len(names)]) - 0.5, color="k")
    axes.set_xticks(range(len(names)), [name.replace("_", "\n") for name in names], size=8)
    axes.set_yticks(range(len(models)), models)
    axes.set_title(
        "(e) distances, in errors of the natural images: "
        "akin to the fitted statistics on the left of the line, not fitted on the right"
    )
