"""Point patterns."""

from leafmosaic._shared.arrays import Sample
from leafmosaic.plot import style


def pattern(axes: style.Axes, sample: Sample, title: str, marker_size: float = 2) -> None:
    """The "points" of a sample in its "window", with y downwards as in an image."""
    width, height = sample["window"]
    axes.plot(*sample["points"].T, "o", color="black", markersize=marker_size, markeredgewidth=0)
    axes.set(xlim=(0, width), ylim=(height, 0), aspect="equal", title=title, xticks=[], yticks=[])
    axes.spines[:].set_visible(True)
