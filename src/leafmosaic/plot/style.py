"""The look that all figures share. matplotlib is imported only when one is drawn."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io.atomic import atomic
from leafmosaic.plot import remembering

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from PIL.Image import Image

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C")
"""Okabe and Ito's palette, which colour-blind readers can tell apart: C0 to C7."""
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^v<>P"

_NOTE_LINE = 0.15
_PNG_HEADER = 33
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
    "text.hinting": "none",  # as in the PDF, and quicker
    "pdf.compression": 1,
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
    """Markers with their 95% intervals, which need not be symmetric."""
    arms = np.nan_to_num([estimate.value - estimate.low, estimate.high - estimate.value], posinf=0)
    style: dict[str, Any] = {"fmt": "o", "elinewidth": 0.8, "capsize": 1.5} | options
    return axes.errorbar(x, estimate.value, arms.clip(0).reshape(2, -1), **style)


def doubling(axes: "Axes", ticks: Sequence[int]) -> None:
    """A logarithmic x axis with these ticks alone. Minor ticks are slow to lay out."""
    axes.set_xscale("log")
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()


def save(figure: "Figure", paths: list[Path], title: str = "", note: str = "") -> "Image":
    """Write the figure to each path, between a title and a note on its data. Return its pixels."""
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
    with remembering.finished():
        return _written(figure, paths)


def _written(figure: "Figure", paths: list[Path]) -> "Image":
    from PIL import Image

    if engine := figure.get_layout_engine():  # once for all files: it costs more than drawing
        engine.execute(figure)
        figure.set_layout_engine(None)
    canvas: Any = figure.canvas
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    for path in paths:
        with atomic(path) as partial:
            if path.suffix == ".png":
                partial.write_bytes(_png(np.asarray(picture), figure.dpi))
            else:
                figure.savefig(partial, format="pdf", metadata={"CreationDate": None})
    return picture


def _png(pixels: Array, dpi: float) -> bytes:
    """Pillow tries every filter on every row, which takes twice as long."""
    import imagecodecs
    import matplotlib
    from PIL.PngImagePlugin import putchunk

    plain = imagecodecs.png_encode(pixels, level=2, filter=imagecodecs.PNG.FILTER.UP)
    (file := io.BytesIO()).write(plain[:_PNG_HEADER])
    putchunk(file, b"tEXt", f"Software\0Matplotlib {matplotlib.__version__}".encode())
    putchunk(file, b"pHYs", round(dpi / 0.0254).to_bytes(4) * 2 + b"\1")
    return file.getvalue() + plain[_PNG_HEADER:]
