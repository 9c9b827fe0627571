"""Table II: the components, area and perimeter of square bombing."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Array, Size
from leafmosaic.estimate import Estimate
from leafmosaic.fit.components import deviation
from leafmosaic.papers.ahuja.rows import printed_values, stacked
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.theory.components import CoveredPixels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ID = "ahuja.table2"
_SUMS = {"components": "components", "area": "area", "perimeter": "border_pixels"}
_LABELS = {
    "components": "8-connected components",
    "area": "covered area (pixels)",
    "perimeter": "perimeter (border pixels)",
}


def _predicted(side: int, depth: float, size: Size) -> dict[str, float]:
    pixels = CoveredPixels.squares(side, depth)
    return {
        "components": pixels.euler_number_in(size),
        "area": pixels.covered * math.prod(size),
        "perimeter": pixels.border_density * math.prod(size),
        "framed_perimeter": pixels.border_pixels_in(size),
    }


def _row(ensemble: Ensemble) -> dict[str, Any]:
    batches, model = ensemble["components"], ensemble.model
    total = batches.total
    return {
        "n": model.depth,
        "images": ensemble.count,
        "predicted": _predicted(model.side, model.depth, ensemble.size),
        "observed": {name: batches.ratio(key, "images") for name, key in _SUMS.items()},
        "spread": {
            name: float(deviation(total[key], total[f"{key}_squared"], total["images"]))
            for name, key in _SUMS.items()
        },
        "euler_number": batches.ratio("euler_number", "images"),
        "holes": batches.estimate(lambda s: (s["components"] - s["euler_number"]) / s["images"]),
    }


def _findings(row: dict[str, Any]) -> dict[str, Finding]:
    predicted, observed, key = row["predicted"], row["observed"], f"n{float(row['n'])}"
    notes = {
        "components": f"An image has {row['holes'].value:.1f} holes and "
        f"{observed['components'].value:.1f} components.",
        "perimeter": f"Within the image's frame it is {predicted['framed_perimeter']:.1f}.",
    }
    findings = {}
    for name in _SUMS:
        exact, spread = Estimate.exact(predicted[name]), row["spread"][name]
        findings[f"{_ID}.{name}.predicted.{key}"] = Finding(exact, note=notes.get(name, ""))
        findings[f"{_ID}.{name}.observed.{key}"] = Finding(
            observed[name], spread=spread, note=f"One image's standard deviation is {spread:.1f}."
        )
    return findings


def _summed(rows: list[dict[str, Any]], measured: list[Estimate], key: str) -> Finding:
    """Theory against simulation, added up over the table's rows."""
    each = stacked(measured)
    total = Estimate(each.value.sum(), np.sqrt(np.sum(each.error**2)), each.freedom)
    return Finding(total, expected=sum(row["predicted"][key] for row in rows))


def _table(rows: list[dict[str, Any]]) -> dict[str, list[Any]]:
    columns = []
    for row in rows:
        cells = {"n": row["n"], "images": row["images"]}
        for name in _SUMS:
            cells[f"{name}_predicted"] = row["predicted"][name]
            cells[f"{name}_observed"] = row["observed"][name].value
            cells[f"{name}_standard_error"] = row["observed"][name].error
        cells["perimeter_predicted_in_frame"] = row["predicted"]["framed_perimeter"]
        columns.append(cells | {"holes_observed": row["holes"].value})
    return {key: [round(float(cells[key]), 3) for cells in columns] for key in columns[0]}


class Table2(Item):
    def fit(self, data: Data) -> Result:
        ensembles = sorted(data.values(), key=lambda ensemble: ensemble.model.depth)
        rows, first = list(map(_row, ensembles)), ensembles[0]
        observed = {name: [row["observed"][name] for row in rows] for name in _SUMS}
        findings = {key: finding for row in rows for key, finding in _findings(row).items()}
        findings |= {
            f"{_ID}.theory.area": _summed(rows, observed["area"], "area"),
            f"{_ID}.theory.perimeter": _summed(rows, observed["perimeter"], "framed_perimeter"),
            f"{_ID}.theory.euler_number": _summed(
                rows, [row["euler_number"] for row in rows], "components"
            ),
        }
        depths = np.linspace(0, rows[-1]["n"], 161)
        curves = [_predicted(first.model.side, depth, first.size) for depth in depths]
        return {
            "n": np.array([row["n"] for row in rows]),
            "observed": {name: stacked(observed[name]) for name in _SUMS},
            "predicted": {name: np.array([r["predicted"][name] for r in rows]) for name in _SUMS},
            "spread": {name: np.array([row["spread"][name] for row in rows]) for name in _SUMS},
            "depths": depths,
            "curves": {name: np.array([curve[name] for curve in curves]) for name in _SUMS},
            "findings": findings,
            "table": _table(rows),
        }

    def plot(self, result: Result) -> "Figure":
        figure, panels = style.panels(2, 3, width=3.6, height=2.9, sharex=True)
        n = result["n"]
        for name, whole, close in zip(_SUMS, panels[:3], panels[3:], strict=True):
            observed, spread = result["observed"][name], result["spread"][name]
            label = "predicted: Euler number" if name == "components" else "predicted"
            whole.plot(result["depths"], result["curves"][name], "k", label=f"ours, {label}")
            style.points(whole, n, observed, color="C0", label="ours, observed", zorder=3)
            whole.set_ylabel(_LABELS[name])
            room: Array = 1.96 * spread / np.sqrt(5)
            band = {"color": "C0", "alpha": 0.15, "linewidth": 0, "label": "95% of means of 5"}
            close.fill_between(n, -room, room, **band)
            close.axhline(0, color="C0", linewidth=0.8)
            for key, look in (("predicted", "C2s"), ("observed", "C1D")):
                printed = printed_values(result, f"{_ID}.{name}.{key}.n", n)
                hollow = {"fillstyle": "none", "markersize": 6, "label": f"printed, {key}"}
                whole.plot(n, printed, look, **hollow)
                _gaps(close, n, printed - observed.value, look, hollow, limit=12 * room.max())
            close.set(
                xlabel="square centres per square's area, n", ylabel="printed less our observed"
            )
        panels[0].axhline(0, color="0.7", linewidth=0.6, zorder=0)
        panels[0].legend()
        panels[3].legend(loc="lower right")
        return figure


def _gaps(axes: Any, n: Array, gaps: Array, look: str, options: Any, limit: float) -> None:
    """Gaps past `limit` would flatten the rest, so they are given in words."""
    far = np.abs(gaps) > limit
    axes.plot(n[~far], gaps[~far], look, **options)
    words = [f"n = {at:g}: {gap:+.0f}, off the scale" for at, gap in zip(n, gaps, strict=True)]
    text = "\n".join(np.array(words)[far])
    axes.text(0.98, 0.03, text, transform=axes.transAxes, ha="right", color=look[:2], size=8)
