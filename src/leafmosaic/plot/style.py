"""The look that all figures share. matplotlib is imported only when one is drawn."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.matplotlib_import import import_matplotlib
from leafmosaic.io.atomic import atomic

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure as Figure
    from matplotlib.ticker import Formatter
    from PIL.Image import Image
else:  # for the annotations of modules that planning imports, without matplotlib
    Axes = Figure = Any

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C")
"""Okabe and Ito's palette, which colour-blind readers can tell apart: C0 to C7."""
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^v<>P"

_NOTE_LINE = 0.15
_SIDES = {"left": (0, 0.5), "right": (1, 0.5), "bottom": (0.5, 0), "top": (0.5, 1)}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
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


@contextmanager
def applied() -> Iterator[None]:
    """Our settings in place of the user's, which return afterwards. Draw and save within this."""
    matplotlib = import_matplotlib()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


def panels(
    rows: int = 1, columns: int = 1, *, width: float = 3.6, height: float = 3.0, **options: Any
) -> tuple["Figure", Any]:
    """A figure and a flat array of its axes. `width` and `height` are one panel's, in inches."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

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
    return with_bars(axes, x, estimate.value, estimate.low, estimate.high, **options)


def with_bars(
    axes: "Axes", x: Any, y: Any, low: Any, high: Any, arrows_in: Any = "data", **options: Any
) -> Any:
    """The same from the ends. An arrow stands for an end that is infinite.

    `arrows_in` are the coordinates of the arrows, as for matplotlib's `annotate`.
    """
    style: dict[str, Any] = {"fmt": "o", "elinewidth": 0.8, "capsize": 1.5} | options
    drawn = axes.errorbar(x, y, _arms(y, low, high), **style)
    arrow = {"arrowstyle": "<-", "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
    for end, length in ((low, -13), (high, 13)):
        for k in np.flatnonzero(np.isinf(end) & np.isfinite(y)):
            axes.set_ymargin(max(axes.get_ymargin(), 0.1))  # room for it
            place, look = (np.ravel(x)[k], np.ravel(y)[k]), {"color": drawn[0].get_color()}
            axes.annotate(
                "", place, (0, length), arrows_in, "offset points", arrow | look
            ).set_in_layout(False)
    return drawn


def _arms(value: Any, low: Any, high: Any) -> Array:
    return np.nan_to_num([value - low, high - value], posinf=0).clip(0).reshape(2, -1)


def arms(estimate: Estimate) -> Array:
    """The lengths of matplotlib's error bars. An end that is missing has none."""
    return _arms(estimate.value, estimate.low, estimate.high)


def doubling(axes: "Axes", ticks: Sequence[int]) -> None:
    """A logarithmic x axis with these ticks alone. Minor ticks are slow to lay out."""
    axes.set_xscale("log")
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()


def save(figure: "Figure", paths: list[Path], title: str = "", note: str = "") -> "Image":
    """Write the figure to each path, between a title and a note on its data. Return its pixels."""
    import matplotlib
    from PIL.PngImagePlugin import PngInfo

    width, height = figure.get_size_inches()
    lines = [part for line in note.splitlines() for part in textwrap.wrap(line, int(width * 18))]
    heading = textwrap.wrap(title, int(width * 11))
    figure.set_size_inches(width, height + _NOTE_LINE * (len(lines) + 1.5 * len(heading)))
    if heading:
        figure.suptitle("\n".join(map(literal, heading)), fontweight="bold", size=10)
    if lines:
        text = "\n".join(map(literal, lines))
        figure.supxlabel(text, x=0.01, horizontalalignment="left", size=7, color="0.3")
    picture, about = _finish(figure), PngInfo()
    about.add_text("Software", f"Matplotlib {matplotlib.__version__}")
    for path in paths:
        with atomic(path) as draft:
            if path.suffix == ".png":
                dpi = (figure.dpi, figure.dpi)
                picture.save(draft, "PNG", compress_level=1, dpi=dpi, pnginfo=about)
            else:
                figure.savefig(draft, format="pdf", metadata={"CreationDate": None})
    return picture


def _finish(figure: "Figure") -> "Image":
    """Lay the figure out and draw it. The layout then stays, for every file."""
    from PIL import Image

    for axes in figure.axes:
        axes.apply_aspect()
        axes.spines[:].set_in_layout(False)  # each would work out its axis's ticks again
        if axes.get_adjustable() == "box":  # else the layout moves the limits
            for axis in (axes.xaxis, axes.yaxis):
                _fix_ticks(axis)
                _fix_label(axis)
    canvas: Any = figure.canvas
    canvas.draw()
    figure.set_layout_engine(None)
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _fix_ticks(axis: "Axis") -> None:
    """Choose the ticks once, and only those in view. matplotlib would do it at every pass."""
    from matplotlib.ticker import AutoLocator, FixedLocator, LogFormatterSciNotation, LogLocator

    if isinstance(locator := axis.get_major_locator(), AutoLocator | LogLocator):
        ticks, scaled = np.asarray(locator()), axis.get_transform().transform
        start, end = scaled(np.array(axis.get_view_interval()))
        shares = (scaled(ticks) - start) / (end - start)
        axis.set_major_locator(FixedLocator(ticks[np.abs(shares - 0.5) < 0.5 + 1e-9].tolist()))
    if isinstance(formatter := axis.get_major_formatter(), LogFormatterSciNotation):
        axis.set_major_formatter(partial(_without_formula, formatter))


def _fix_label(axis: Any) -> None:
    """Keep the label at its present distance from the axes, which spares measuring the ticks."""
    from matplotlib.transforms import ScaledTranslation

    axes, label, side = axis.axes, axis.label, _SIDES[axis.get_label_position()]
    if not label.get_text():
        axis.set_label_coords(*side)
        return
    axis.get_tightbbox()  # places it
    place = label.get_transform().transform(label.get_position())
    right, up = (place - axes.transAxes.transform(side)) / axes.figure.dpi
    shift = ScaledTranslation(right, up, axes.figure.dpi_scale_trans)
    axis.set_label_coords(*side, axes.transAxes + shift)


def _without_formula(formatter: "Formatter", value: float, place: int) -> str:
    """A tick's power as plain text, such as 10⁻³, since formulae are slow to parse."""
    label = formatter(value, place)
    power = re.fullmatch(r"\$\\mathdefault\{(\d+)\^\{(-?\d+)\}\}\$", label)
    return power[1] + power[2].translate(_RAISED) if power else label
