"""Panels that several of this paper's figures have."""

from collections.abc import Sequence
from typing import Any

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.estimate import Estimate
from leafmosaic.plot import style

COVARIANCES = {"covariance": "ln I", "increment_covariance": "ln |increment of I|"}
SIDE, DISTANCE = "block side N (pixels)", "distance d (pixels)"
_GAMMA = 2.2


def on_screen(image: Array) -> Array:
    return image ** (1 / _GAMMA)


def light(axes: style.Axes, image: Array, title: str) -> None:
    """Show a cascade as a screen shows light."""
    style.picture(axes, on_screen(image), title)


def by_length(
    axes: style.Axes, lengths: Sequence[int], found: Estimate, xlabel: str, ylabel: str, **look: Any
) -> None:
    style.points(axes, lengths, found, **look)
    axes.set(xlabel=xlabel, ylabel=ylabel)
    style.doubling(axes, lengths)
