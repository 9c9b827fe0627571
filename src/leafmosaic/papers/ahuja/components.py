"""Sec. IV: the number, area, perimeter and width of components, theory against simulation."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.ahuja.looks import LOOKS, TESSELLATIONS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.components import run_width
from leafmosaic.theory.components import REGULAR_TWINS, BlackCells, CoveredPixels, bomb_euler_number
from leafmosaic.theory.coverage import Coverage

_ID = "ahuja.components"
_SHAPES = ("square", "disk")
_QUANTITIES = ("number", "area", "perimeter", "width")
_LARGEST = 100
"""Components with more cells on average are too few in a window to give their mean area."""
_FINE = np.linspace(0.01, 0.91, 91)

Curve = dict[str, Any]
"""The "measured" values at "x" with the "exact" ones, and the theory's "curve" at "fine"."""


def _curve(x: Array, measured: Estimate, theory: Any, fine: Array = _FINE) -> Curve:
    return {"x": x, "measured": measured, "exact": theory(x), "fine": fine, "curve": theory(fine)}


def _cells(ensemble: Ensemble) -> dict[str, Curve]:
    """Lengths are in units of the root of a cell's mean area."""
    density, borders = ensemble["graph_density"], ensemble["graph_borders"]
    name, pixels = ensemble.model.tessellation, math.prod(ensemble.size)
    theory, unit = BlackCells(name), math.sqrt(pixels / ensemble.model.cells)
    p, many = borders.statistic.chances, density.statistic.chances
    if name in REGULAR_TWINS:
        width = _curve(p, borders.ratio("area", "runs") * (1 / unit), theory.width)
    else:
        width = _curve(p, borders.ratio("widths", "mosaics") * (1 / unit), theory.averaged_width)
    perimeter = borders.ratio("border", "mosaics") * (unit / pixels)
    sizes = density.estimate(lambda sums: many * sums["cells"] / sums["components"])
    small = sizes.value < _LARGEST

    def euler_size(at: Array) -> Array:
        euler = theory.euler_number(at)
        return at / np.where(euler > 0, euler, np.nan)

    return {
        "number": _curve(many, density.ratio("components", "cells"), theory.euler_number),
        "area": _curve(p, borders.ratio("area", "mosaics") * (1 / pixels), np.asarray),
        "perimeter": _curve(p, perimeter, theory.perimeter_density),
        "width": width,
        "size": _curve(many[small], sizes[small], euler_size),
    }


def _bombs(graphs: Ensemble, masks: list[Ensemble]) -> dict[str, Curve]:
    """Against the number of centres per bomb's area."""
    density, deepest = graphs["graph_density"], graphs.model.depth
    bombs = [Coverage.of(mask.model) for mask in masks]
    depths, first = np.array([each.depth for each in bombs]), bombs[0]
    fine, size = np.linspace(0.01, max(deepest, depths.max()), 100), masks[0].size

    def on_pixels(simulated: Any, expected: Any) -> Curve:
        def theory(at: Array) -> Array:
            laws = (Coverage(first.shape, first.radii, depth / first.bomb_area) for depth in at)
            return np.array([expected(CoveredPixels.of(law)) for law in laws])

        estimates = Estimate.stack([mask["components"].estimate(simulated) for mask in masks])
        return _curve(depths, estimates, theory, fine)

    number = density.ratio("components", "cells") * deepest
    return {
        "number": _curve(
            deepest * density.statistic.chances, number, lambda n: n * bomb_euler_number(n), fine
        ),
        "area": on_pixels(lambda s: s["area"] / s["pixels"], lambda law: law.covered),
        "perimeter": on_pixels(
            lambda s: s["border_pixels"] / s["pixels"],
            lambda law: law.border_pixels_in(size) / math.prod(size),
        ),
        "width": on_pixels(run_width, lambda law: law.width),
    }


def _finding(curve: Curve, near: float, symbol: str) -> Finding:
    k = np.abs(curve["x"] - near).argmin()
    note = f"At {symbol} = {curve['x'][k]:.3g}."
    return Finding(curve["measured"][k], expected=float(curve["exact"][k]), note=note)


def _conjecture(name: str, curves: dict[str, Any], again: Estimate, near: float) -> Finding:
    """The count less its twin's. The true world, `again`, is a second sample of the twin."""
    random, regular = (curves[each]["number"] for each in (name, REGULAR_TWINS[name]))
    k = np.abs(random["x"] - near).argmin()
    twin = regular["measured"][k]
    note = f"At p = {random['x'][k]:g}. The twin has {twin.value:.4f}."
    holes = [each["measured"].value[k] - each["exact"][k] for each in (random, regular)]
    if name != "delaunay":  # whose Euler number is not that of its twin
        note += " Holes per cell are {:.4f}, and {:.4f} in the twin.".format(*holes)
    worlds = {"regular_twin": again[k] - twin}
    return Finding(random["measured"][k] - twin, note=note, true_worlds=worlds)


class Components(Item):
    sparse: float
    """The p or n, nearest to which the count is compared with the Euler number."""
    typical: float
    """The same for all other comparisons."""
    dense: float
    """A p at which components have merged and have holes, for the conjecture."""

    def fit(self, data: Data) -> Result:
        curves = {name: _cells(data[f"plane_{name}"]) for name in TESSELLATIONS}
        for shape in _SHAPES:
            masks = [data[name] for name in data if name.startswith(f"pixels_{shape}")]
            curves[shape] = _bombs(data[f"plane_{shape}"], masks)
        findings = {
            f"{_ID}.{quantity}.{name}": _finding(
                found[quantity],
                self.sparse if quantity == "number" else self.typical,
                "n" if name in _SHAPES else "p",
            )
            for name, found in curves.items()
            for quantity in _QUANTITIES
        }
        for name, twin in REGULAR_TWINS.items():
            density = data[f"plane_{name}"]["graph_density"]
            again = data[f"plane_{twin}_again"]["graph_density"].ratio("components", "cells")
            findings |= {
                f"{_ID}.conjecture.{name}": _conjecture(name, curves, again, self.typical),
                f"{_ID}.dense_conjecture.{name}": _conjecture(name, curves, again, self.dense),
                f"{_ID}.neighbours.{name}": Finding(density.ratio("neighbours", "cells")),
                f"{_ID}.valency.{name}": Finding(density.ratio("valencies", "vertices")),
            }
        return {"curves": curves, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(2, 4, width=3.1, height=3.1)
        for name, found in result["curves"].items():
            look, row = LOOKS[name], panels[4:] if name in _SHAPES else panels[:4]
            for axes, quantity in zip(row, _QUANTITIES, strict=True):
                curve = found.get("size", found["area"]) if quantity == "area" else found[quantity]
                line = {"color": look.colour, "linestyle": look.dashes, "linewidth": 0.9}
                positive = np.where(curve["curve"] > 0, curve["curve"], np.nan)
                axes.plot(curve["fine"], positive, **line)
                marks: Result = {"color": look.colour, "fmt": look.marker, "label": look.title}
                if name in REGULAR_TWINS:
                    marks |= {"fillstyle": "none", "markersize": 6}
                style.points(axes, curve["x"], curve["measured"], **marks)
        labels = (
            "components per cell",
            "cells in a component",
            "border per unit area (1 / cell size)",
            "mean black run (cell sizes)",
            "components per bomb's area",
            "covered share of the pixels",
            "share of pixels on the border",
            "mean covered run (pixels)",
        )
        titles = ["Number (lines: Euler number)", "Area", "Perimeter", "Width"] * 2
        titles[1] = "Area (lines: from Euler number)"
        for k, (axes, label) in enumerate(zip(panels, labels, strict=True)):
            across = "probability p that a cell is black" if k < 4 else "centres per bomb's area, n"
            axes.set(xlabel=across, ylabel=label, title=f"({'abcdefgh'[k]}) {titles[k]}")
        for axes in panels[::4]:
            axes.set_ylim(bottom=0)
        panels[1].set(yscale="log", ylim=(1, _LARGEST))
        panels[3].set_yscale("log")
        panels[3].set_yticks([1, 2, 5, 10], ["1", "2", "5", "10"])
        panels[3].minorticks_off()
        for axes in panels[3::4]:
            axes.legend(loc="upper left")
        return figure
