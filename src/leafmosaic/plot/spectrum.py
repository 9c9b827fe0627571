"""Draws radial power spectra."""

from typing import Any

import numpy as np

from leafmosaic.plot import style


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
