"""Draws log densities: curves ("x", "y") of one variable, and meshes ("x", "y", "z") of two."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.plot import style

Curve = Mapping[str, Array]


def log_histograms(axes: style.Axes, curves: Mapping[str, Curve], title: str, xlabel: str) -> None:
    """Curves by their labels: solid, dashed, dash-dotted and dotted, as in Lee's figures."""
    for (label, curve), dashes in zip(curves.items(), cycle(style.DASHES)):
        axes.plot(curve["x"], curve["y"], dashes, label=label)
    axes.set(title=title, xlabel=xlabel, ylabel="log probability density")
    if curves:
        axes.legend(loc="lower center")
    else:
        missing(axes, "Too few samples")


def missing(axes: style.Axes, reason: str) -> None:
    """Say why a panel is empty."""
    axes.text(0.5, 0.5, reason, ha="center", va="center", color="0.4", transform=axes.transAxes)


def _level_colours(levels: Sequence[float]) -> list[Any]:
    import matplotlib

    return list(matplotlib.colormaps["viridis"](np.linspace(0.85, 0, len(levels))))


def contours(
    axes: style.Axes, mesh: Curve | None, levels: Sequence[float], limit: float, **labels: str
) -> None:
    """Contours in a square from -limit to limit. `labels` are title, xlabel and ylabel."""
    axes.set(xlim=(-limit, limit), ylim=(-limit, limit), aspect="equal", **labels)
    if mesh is None or not np.isfinite(mesh["z"]).any():
        missing(axes, "Nothing could be measured")
        return
    colours = _level_colours(levels)
    axes.contour(mesh["x"], mesh["y"], mesh["z"], levels=levels, colors=colours, linewidths=0.9)


def level_legend(figure: style.Figure, levels: Sequence[float]) -> None:
    from matplotlib.lines import Line2D

    lines = [Line2D([], [], color=colour) for colour in _level_colours(levels)]
    names = [f"{level:g}".replace("-", "−") for level in levels]
    figure.legend(lines[::-1], names[::-1], title="log density", loc="outside right center")


_AXES = (("cH", "cV"), ("cH", "cD"), ("cH₁", "cH₂"), ("cV₁", "cV₂"))
_TITLES = (
    "(a) cH and cV, cousins",
    "(b) cH and cD, cousins",
    "(c) cH₁ and cH₂, left brothers",
    "(d) cV₁ and cV₂, left brothers",
)


def pairs(
    row: Sequence[style.Axes],
    meshes: Sequence[Curve],
    levels: Sequence[float],
    limit: float,
    titles: Sequence[str] = _TITLES,
) -> None:
    """Draw `statistics.haar.log_densities`."""
    for axes, mesh, (x, y), title in zip(row, meshes, _AXES, titles, strict=True):
        contours(axes, mesh, levels, limit, title=title, xlabel=f"{x} / σ", ylabel=f"{y} / σ")
