"""The density of differences of neighbours, in units of their standard deviation."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.batches import Batches
from leafmosaic.plot import style
from leafmosaic.statistics import distribution

_LIMIT, _BINS = 12, 97


def curve(batches: Batches, scale: int = 0) -> dict[str, Any]:
    """From a `Derivative`, at the scale of that index."""
    total = batches.total
    unit = float(distribution.std(total)[scale])
    density = distribution.log_density(total["counts"][scale], _LIMIT, _BINS, unit)
    return density | {"kurtosis": batches.estimate(distribution.kurtosis)[scale]}


def draw(axes: style.Axes, curves: dict[str, Any]) -> None:
    for k, (name, found) in enumerate(curves.items()):
        label = f"{name}, kurtosis {float(found['kurtosis'].value):.0f}"
        axes.plot(found["x"], found["y"], color=f"C{k}", label=label)
    x = np.linspace(-5, 5, 101)
    axes.plot(x, -(x**2 + math.log(2 * math.pi)) / 2, ":", color="0.3", label="Gaussian")
    axes.set(
        xlabel="difference of neighbours / its std",
        ylabel="ln density",
        ylim=(-12, max(4, 2 * len(curves))),
    )
    axes.legend(loc="upper left")
