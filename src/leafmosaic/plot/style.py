"""The look that all figures share. matplotlib is imported only when one is drawn."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic.arrays import Array
from leafmosaic.estimate import Estimate
from leafmosaic.io.atomic import atomic

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C")
"""Okabe and Ito's palette, which colour-blind readers can tell apart: C0 to C7."""
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^v<>P"

_NOTE_LINE = 0.15
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # spares a slow search for the title's place
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "figure.dpi": 130,
}


def panels(
    rows: int = 1, columns: int = 1, *, width: float = 3.6, height: float = 3.0, **options: Any
) -> tuple["Figure", Any]:
    """A figure and a flat array of its axes. `width` and `height` are one panel's, in inches."""
    import matplotlib
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from matplotlib.rcsetup import cycler

    matplotlib.rcParams.update(_SETTINGS)
    matplotlib.rcParams["axes.prop_cycle"] = cycler(color=COLOURS)
    figure = Figure(figsize=(columns * width, rows * height), layout="constrained")
    FigureCanvasAgg(figure)  # keeps one renderer, and with it the sizes of all texts
    return figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()


def literal(text: str) -> str:
    """Users' text, such as a file name, in a form that matplotlib does not take for a formula."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def picture(axes: "Axes", image: Array, title: str = "", **options: Any) -> None:
    """Show an image in grey, from its 0.5th to its 99.5th percentile unless limits are given."""
    if image.ndim == 2 and not {"vmin", "vmax", "norm"} & set(options):
        options["vmin"], options["vmax"] = np.nanpercentile(image.astype(float), [0.5, 99.5])
    options.setdefault("cmap", "gray")
    axes.imshow(image, **options)
    axes.set(title=title, xticks=[], yticks=[])
    axes.spines[:].set_visible(True)


def points(axes: "Axes", x: ArrayLike, estimate: Estimate, **options: Any) -> Any:
    """Markers with their 95% intervals."""
    style: dict[str, Any] = {"fmt": "o", "elinewidth": 0.8, "capsize": 1.5} | options
    return axes.errorbar(x, estimate.value, np.nan_to_num(estimate.margin), **style)


def save(figure: "Figure", paths: list[Path], title: str = "", note: str = "") -> None:
    """Write the figure to each path, below a title and above a note on its data."""
    import textwrap

    width, height = figure.get_size_inches()
    lines = [part for line in note.splitlines() for part in textwrap.wrap(line, int(width * 18))]
    heading = textwrap.wrap(title, int(width * 11))
    figure.set_size_inches(width, height + _NOTE_LINE * (len(lines) + 1.5 * len(heading)))
    if heading:
        figure.suptitle("\n".join(map(literal, heading)), fontweight="bold", size=10)
    if lines:
        text = "\n".join(map(literal, lines))
        figure.supxlabel(text, x=0.01, horizontalalignment="left", size=7, color="0.3")
    if engine := figure.get_layout_engine():  # once for all files: it costs more than drawing
        engine.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        kind = path.suffix[1:]
        metadata = {"CreationDate": None} if kind == "pdf" else {}
        with atomic(path) as partial:
            figure.savefig(partial, format=kind, metadata=metadata)
