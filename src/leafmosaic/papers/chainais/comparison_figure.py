"""Draws the result of `comparison`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from leafmosaic.papers.item import Result
from leafmosaic.plot import densities, style

_HAAR_LIMIT = 8
_HEADINGS = {
    "derivative": "histogram",
    "haar": "Haar",
    "haar_departure": "Haar shape",
    "lambda": "λ",
    "tau": "τ(q)",
}


def draw(result: Result, levels: Sequence[float]) -> style.Figure:
    from matplotlib.ticker import LogLocator

    figure, (unused,) = style.panels(width=12, height=9)
    unused.remove()
    grid: Any = figure.add_gridspec(3, 1, height_ratios=[3.3, 1.9, 3.3], hspace=0.06)
    counts = (3, len(result["curves"]), 3)
    first, row, last = (grid[k].subgridspec(1, n).subplots() for k, n in enumerate(counts))
    for k, (name, curves) in enumerate(result["curves"].items()):
        look = {"color": "C6", "lw": 2.2} if k == 0 else {"color": f"C{k - 1}"}
        marks = look | {"fmt": f"{style.MARKERS[k]}-"}
        frequency, power = curves["spectrum"]
        first[0].plot(curves["derivative"]["x"], curves["derivative"]["y"], **look)
        style.points(first[1], curves["scales"], curves["std"], label=name, **marks)
        first[2].loglog(frequency, power * frequency**2, **look)
        style.points(last[0], result["lags"], curves["lambda"].within(0, 1), **marks)
        style.points(last[1], result["orders"], curves["tau"], **marks)
        title = f"(d) {name}" if k == 0 else name
        densities.contours(
            row[k], curves["haar"], levels, _HAAR_LIMIT, title=title, xlabel="cH / σ"
        )
    title = f"(a) derivative D at N = {curves['scale']}"
    first[0].set(title=title, xlabel="D / std(D)", ylabel="ln density", ylim=(-12, 2))
    first[1].set(title="(b) scaling", xlabel="block side N (pixels)", ylabel="std(D), matched")
    first[2].set(title="(c) spectrum, flat if it falls as 1/f²", ylabel="f² × power, matched")
    first[2].set_xlabel("frequency f (cycles per pixel)")
    row[0].set_ylabel("cV / σ")
    last[0].set(title="(e) bivariate fit", xlabel="lag (pixels)", ylabel="λ, share on one object")
    last[1].set(title="(f) exponents of box averages", xlabel="order q", ylabel="τ(q), matched")
    style.doubling(first[1], curves["scales"])
    style.doubling(last[0], result["lags"])
    first[2].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    first[2].yaxis.set_major_formatter("{x:g}")
    first[2].yaxis.set_minor_formatter("")
    first[1].legend(ncols=2, loc="upper left")
    first[1].set_ylim(top=1.25 * first[1].get_ylim()[1])
    last[1].set_xticks(result["orders"], [f"{q:g}" for q in result["orders"]])
    _distances(last[2], result["table"])
    return figure


def _distances(axes: style.Axes, table: dict[str, list[Any]]) -> None:
    models, statistics = (list(dict.fromkeys(table[key])) for key in ("model", "statistic"))
    with np.errstate(all="ignore"):
        relative = np.divide(table["distance"], table["natural_error"]).reshape(len(models), -1)
    axes.imshow(
        np.maximum(relative, 1e-9), cmap="Oranges", norm="log", vmin=1, vmax=40, aspect="auto"
    )
    for (i, j), value in np.ndenumerate(relative):
        weight = "bold" if value == np.fmin.reduce(relative[:, j]) else "normal"
        colour = "white" if value > 12 else "black"
        text = f"{value:.1f}" if np.isfinite(value) else "–"
        axes.text(j, i, text, ha="center", va="center", color=colour, weight=weight)
    headings = [_HEADINGS.get(name, name) for name in statistics]
    axes.set_xticks(range(len(statistics)), headings, rotation=30, ha="right")
    axes.set_yticks(range(len(models)), models)
    axes.set_title("(g) distances, in errors of the natural images")
