"""Shows a cascade as a screen shows light."""

from leafmosaic._shared.arrays import Array
from leafmosaic.plot import style

_GAMMA = 2.2


def on_screen(image: Array) -> Array:
    return image ** (1 / _GAMMA)


def light(axes: style.Axes, image: Array, title: str) -> None:
    style.picture(axes, on_screen(image), title)
