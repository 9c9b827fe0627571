"""One quantity of a sweep against each swept key."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LEGEND_LINES = 12


class SweepPoint(NamedTuple):
    at: list[Any]
    theory: float
    value: float
    low: float
    high: float


def draw_sweep(quantity: str, keys: list[str], points: list[SweepPoint]) -> "Figure":
    """A panel for each key, with a line for each setting of the others."""
    if not keys:
        keys, points = ["no key was swept"], [point._replace(at=[""]) for point in points]
    figure, panels = style.panels(1, len(keys), width=4.6, height=3.8, sharey=True)
    for axis, axes in enumerate(panels):
        _draw_panel(axes, keys, axis, points)
    panels[0].set_ylabel(quantity)
    return figure


def _draw_panel(axes: "Axes", keys: list[str], axis: int, points: list[SweepPoint]) -> None:
    places = list(dict.fromkeys(point.at[axis] for point in points))
    numeric = not any(isinstance(place, str) for place in places)
    lines = defaultdict(list)
    for point in points:
        others = (f"{keys[k].rpartition('.')[2]}={v}" for k, v in enumerate(point.at) if k != axis)
        x = point.at[axis] if numeric else places.index(point.at[axis])
        lines[style.literal(", ".join(others))].append((x, *point[1:]))
    for k, (label, line) in enumerate(lines.items()):
        x, theory, value, low, high = np.array(sorted(line)).T
        colours = len(style.COLOURS)
        look: dict[str, Any] = {"color": f"C{k % colours}"}
        look["marker"] = style.MARKERS[(k + k // colours) % colours]
        bars = np.nan_to_num([value - low, high - value])
        axes.errorbar(x, value, bars, ls="-" if numeric else "", capsize=2, label=label, **look)
        axes.plot(x, theory, "x--" if numeric else "x", color=look["color"], linewidth=0.8)
    if numeric and min(places) > 0 and max(places) >= 8 * min(places) and _geometric(places):
        axes.set_xscale("log")
        axes.minorticks_off()
    if not numeric:
        labels = [style.literal(str(place)[-24:]) for place in places]
        axes.set_xticks(range(len(places)), labels, rotation=30, horizontalalignment="right")
    elif len(places) <= 7:
        axes.set_xticks(places, [f"{place:g}" for place in places])
    axes.set_xlabel(style.literal(keys[axis]))
    if 1 < len(lines) <= _LEGEND_LINES:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, fontsize=7)


def _geometric(places: list[float]) -> bool:
    """Whether the values are more evenly spread on a logarithmic axis."""
    steps = [np.diff(sorted(values)) for values in (np.log(places), places)]
    return bool(steps[0].std() / steps[0].mean() < steps[1].std() / steps[1].mean())
