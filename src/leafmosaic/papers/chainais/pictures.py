"""Shows a cascade as a screen shows light, and lengths that double."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from leafmosaic.arrays import Array
from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_GAMMA = 2.2


def on_screen(image: Array) -> Array:
    return image ** (1 / _GAMMA)


def light(axes: "Axes", image: Array, title: str) -> None:
    style.picture(axes, on_screen(image), title)


def doubling(axes: "Axes", ticks: Sequence[int]) -> None:
    """A logarithmic x axis with these ticks alone. Minor ticks are slow to lay out."""
    axes.set_xscale("log")
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()
