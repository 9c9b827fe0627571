"""One quantity of a sweep against each swept key."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from leafmosaic.plot import style

_LEGEND_LINES = 12
_DODGE, _WIDEST_DODGE = 4.0, 16.0
"""Points (1/72 inch) by which a line is set beside the one before, and by which all are."""


class SweepPoint(NamedTuple):
    at: list[Any]
    theory: float
    value: float
    low: float
    high: float


def draw_sweep(
    quantity: str, keys: list[str], points: list[SweepPoint], ratios: Sequence[Sequence[str]] = ()
) -> style.Figure:
    """A panel for each key, and for each ratio of two, with a line for each setting of the rest."""
    if not keys:
        keys, points = ["no key was swept"], [point._replace(at=[""]) for point in points]
    views = [(keys, axis, points) for axis in range(len(keys))]
    for top, bottom in ratios:
        i, j = keys.index(top), keys.index(bottom)
        if all(isinstance(p.at[k], int | float) and p.at[k] for p in points for k in (i, j)):
            divided = [
                p._replace(at=[*p.at[:j], p.at[i] / p.at[j], *p.at[j + 1 :]]) for p in points
            ]
            views.append(([*keys[:j], f"{top} / {bottom}", *keys[j + 1 :]], j, divided))
    figure, panels = style.panels(1, len(views), width=4.6, height=3.8, sharey=True)
    for axes, view in zip(panels, views, strict=True):
        _draw_panel(axes, *view)
    panels[0].set_ylabel(quantity)
    return figure


def _draw_panel(axes: style.Axes, keys: list[str], axis: int, points: list[SweepPoint]) -> None:
    places = list(dict.fromkeys(point.at[axis] for point in points))
    numeric = not any(isinstance(place, str) for place in places)
    lines = defaultdict(list)
    for point in points:
        others = (f"{keys[k].rpartition('.')[2]}={v}" for k, v in enumerate(point.at) if k != axis)
        x = point.at[axis] if numeric else places.index(point.at[axis])
        lines[style.literal(", ".join(others))].append((x, *point[1:]))
    axes.set_xlabel(style.literal(keys[axis]))
    if numeric and min(places) > 0 and max(places) >= 4 * min(places) and _geometric(places):
        axes.set_xscale("log")
        axes.minorticks_off()
    handles = []
    for k, (label, line) in enumerate(lines.items()):
        shift = (k - (len(lines) - 1) / 2) * min(_DODGE, _WIDEST_DODGE / len(lines))
        handles.append(_draw_line(axes, k, np.array(sorted(line)).T, shift, joined=numeric))
        handles[-1].set_label(label or "simulation")
    if not numeric:
        labels = [style.literal(str(place)[-24:]) for place in places]
        axes.set_xticks(range(len(places)), labels, rotation=30, horizontalalignment="right")
        axes.set_xlim(-0.5, len(places) - 0.5)
    else:
        axes.margins(x=0.08)
        if len(places) <= 7:
            axes.set_xticks(places, [f"{place:g}" for place in places])
    handles = handles if len(lines) <= _LEGEND_LINES else []
    if any(np.isfinite(point.theory) for point in points):
        handles += axes.plot([], [], "x--" if numeric else "x", color="0.3", label="theory")
    if handles:
        axes.legend(handles=handles, loc="lower left", bbox_to_anchor=(0, 1), ncols=3, fontsize=7)


def _draw_line(axes: style.Axes, k: int, line: Any, shift: float, *, joined: bool) -> Any:
    """Draw line k, moved `shift` points to the right so that intervals do not overprint."""
    from matplotlib.transforms import ScaledTranslation

    x, theory, value, low, high = line
    colours = len(style.COLOURS)
    colour, marker = f"C{k % colours}", style.MARKERS[(k + k // colours) % colours]
    look: dict[str, Any] = {"color": colour, "marker": marker, "ls": "-" if joined else ""}
    moved = axes.transData + ScaledTranslation(shift / 72, 0, axes.figure.dpi_scale_trans)
    drawn = style.with_bars(axes, x, value, low, high, moved, fmt="", capsize=2, **look)
    crosses = axes.plot(x, theory, "x--" if joined else "x", color=colour, lw=0.8, markersize=5)
    for artist in (*drawn.get_children(), *crosses):
        artist.set_transform(moved)
    return drawn


def _geometric(places: list[float]) -> bool:
    """Whether the values are more evenly spread on a logarithmic axis."""
    steps = [np.diff(sorted(values)) for values in (np.log(places), places)]
    return bool(steps[0].std() / steps[0].mean() < steps[1].std() / steps[1].mean())
