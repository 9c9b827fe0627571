"""Draws tau(q) and extended self-similarity."""

from typing import Any

from leafmosaic.plot import style
from leafmosaic.plot.style import MARKERS, points


def exponents(axes: style.Axes, curve: dict[str, Any], **options: Any) -> None:
    """Draw `statistics.multifractal.curve` with its 95% intervals."""
    points(axes, curve["orders"], curve["tau"], **options)
    axes.set(xlabel="order q", ylabel="τ(q)")


def self_similarity(axes: style.Axes, found: dict[str, Any]) -> None:
    """Draw `statistics.multifractal.self_similarity` for the whole orders above the reference."""
    orders, moments, row = found["orders"], found["log_moments"].value, found["reference"]
    x = moments[row]
    shown = [k for k, q in enumerate(orders) if q > orders[row] and q % 1 == 0] if len(x) else []
    for k, marker in zip(shown, MARKERS, strict=False):
        slope = found["exponents"].value[k]
        (dots,) = axes.plot(x, moments[k], marker, label=f"q = {orders[k]:g}, H = {slope:.2f}")
        axes.plot(x, moments[k].mean() + slope * (x - x.mean()), color=dots.get_color(), lw=0.8)
    axes.set(xlabel=f"ln moment of order {orders[row]:g}", ylabel="ln moment of order q")
