"""Diagrams of points and tessellations, and curves that compare the cell structures."""

from collections.abc import Sequence
from typing import Any

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.plot import style

DISTANCE = "distance $d$ (pixels)"


def window(axes: style.Axes, size: Sequence[float], title: str = "") -> None:
    """Frame a diagram as an image of `size` is framed."""
    axes.set(xlim=(0, size[1]), ylim=(size[0], 0), xticks=[], yticks=[], aspect=1, title=title)
    axes.spines[:].set_visible(True)


def edges(axes: style.Axes, segments: Array, **options: Any) -> None:
    from matplotlib.collections import LineCollection

    options.setdefault("color", "black")
    lines = LineCollection(list(segments.reshape(-1, 2, 2)), **options)
    axes.add_collection(lines, autolim=False)


def nuclei(axes: style.Axes, places: Array, **options: Any) -> None:
    axes.plot(places[:, 0], places[:, 1], "o", color="C1", **options)


def duals(
    axes: style.Axes, solid: Array, dashed: Array, places: Array, labels: tuple[str, str, str]
) -> None:
    """A tessellation, its dual and their nuclei, with a legend below."""
    edges(axes, solid, label=labels[0])
    edges(axes, dashed, color="C0", ls="--", lw=0.8, label=labels[1])
    nuclei(axes, places, label=labels[2])
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)


def compare(axes: style.Axes, curves: dict[str, Any], index: int, label: str = "") -> None:
    """The "measured" estimate at "lags" as markers, and the "theory" at "distances" as a line."""
    colour, marker = f"C{index}", style.MARKERS[index]
    style.points(axes, curves["lags"], curves["measured"], color=colour, fmt=marker, label=label)
    if "theory" in curves:
        axes.plot(curves.get("distances", curves["lags"]), curves["theory"], color=colour, lw=0.9)


def pattern(axes: style.Axes, sample: Sample, title: str, marker_size: float = 2) -> None:
    """The "points" of a sample in its "window", with y downwards as in an image."""
    width, height = sample["window"]
    axes.plot(*sample["points"].T, "o", color="black", markersize=marker_size, markeredgewidth=0)
    axes.set(xlim=(0, width), ylim=(height, 0), aspect="equal", title=title, xticks=[], yticks=[])
    axes.spines[:].set_visible(True)
