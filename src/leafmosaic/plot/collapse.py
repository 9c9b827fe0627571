"""Draws the normalised laws of coarse-grained log-contrast."""

from typing import Any

import numpy as np

from leafmosaic.plot import style
from leafmosaic.plot.style import points


def densities(axes: style.Axes, curve: dict[str, Any]) -> None:
    """Draw `statistics.collapse.curve`, a line for each scale."""
    for side, density in zip(curve["scales"], curve["density"], strict=True):
        with np.errstate(all="ignore"):
            axes.plot(curve["x"], np.log(density), lw=0.9, label=f"N = {side}")
    axes.set(xlabel=r"$\phi_N / \sigma_N$", ylabel="ln density", ylim=(-12, 0))
    axes.legend(loc="lower center")


def moment(axes: style.Axes, curve: dict[str, Any], name: str, **options: Any) -> None:
    """Draw its "variance", "skewness" or "kurtosis" against the scale."""
    points(axes, curve["scales"], curve[name], **options)
    axes.set(xscale="log", xlabel="block side N (pixels)", ylabel=rf"{name} of $\phi_N$")
