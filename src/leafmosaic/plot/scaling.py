"""Draws what shows scaling: spectra, tau(q), and the laws of coarse-grained log-contrast."""

from typing import Any

import numpy as np

from leafmosaic.plot import style
from leafmosaic.plot.style import MARKERS, points


def spectrum(axes: style.Axes, curve: dict[str, Any], label: str = "", **options: Any) -> None:
    """Draw `statistics.spectrum.curve` with its 95% band. The label gains the slope."""
    frequency, power, slope = curve["frequency"], curve["power"], float(curve["slope"].value)
    parts = [label, f"slope {slope:.2f}".replace("-", "−") if np.isfinite(slope) else ""]
    (line,) = axes.plot(frequency, power.value, label=", ".join(filter(None, parts)), **options)
    axes.set(xlabel="frequency (cycles per pixel)", ylabel="power")
    if np.any(power.value > 0):
        with np.errstate(all="ignore"):
            factor = np.exp(np.minimum(power.margin / power.value, 2))
        band = power.value / factor, power.value * factor
        axes.fill_between(frequency, *band, color=line.get_color(), alpha=0.2, linewidth=0)
        axes.set(xscale="log", yscale="log")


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


def collapse_densities(axes: style.Axes, curve: dict[str, Any]) -> None:
    """Draw `statistics.collapse.curve`, a line for each scale."""
    for side, density in zip(curve["scales"], curve["density"], strict=True):
        with np.errstate(all="ignore"):
            axes.plot(curve["x"], np.log(density), lw=0.9, label=f"N = {side}")
    axes.set(xlabel=r"$\phi_N / \sigma_N$", ylabel="ln density", ylim=(-12, 0))
    axes.legend(loc="lower center")


def collapse_moment(axes: style.Axes, curve: dict[str, Any], name: str, **options: Any) -> None:
    """Draw its "variance", "skewness" or "kurtosis" against the scale."""
    points(axes, curve["scales"], curve[name], **options)
    axes.set(xscale="log", xlabel="block side N (pixels)", ylabel=rf"{name} of $\phi_N$")
