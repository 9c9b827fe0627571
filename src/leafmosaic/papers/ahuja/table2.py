"""Table II: the components, area and perimeter of square bombing."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.models.grid_disks import GridDisks
from leafmosaic.papers.ahuja.looks import printed_values
from leafmosaic.papers.ahuja.rows import held_out, size_of, squared_scores
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.components import deviation, touched_components
from leafmosaic.statistics.windows import CONVENTIONS
from leafmosaic.theory.bomb_runs import BombRuns, disk_rows
from leafmosaic.theory.components import CoveredPixels

_ID = "ahuja.table2"
_PRINTED_IMAGES = 5
_SUMS = {"components": "components", "area": "area", "perimeter": "border_pixels"}
_THEORY = {"area": "area", "perimeter": "framed_perimeter", "euler_number": "euler_number"}
"""The exact value that each observed quantity is to have, added up over the table's rows."""
_PREDICTORS = ("recursion", "no_mergers", "euler_number", "direct_count")
_LABELS = {
    "components": "8-connected components",
    "area": "covered area (pixels)",
    "perimeter": "perimeter (border pixels)",
}


def _exact(side: int, depth: float, size: Size) -> dict[str, float]:
    pixels = CoveredPixels.squares(side, depth)
    return {
        "euler_number": pixels.euler_number_in(size),
        "area": pixels.covered * math.prod(size),
        "perimeter": pixels.border_density * math.prod(size),
        "framed_perimeter": pixels.border_pixels_in(size),
    }


def _runs(ensemble: Ensemble) -> BombRuns:
    model, connectivity = ensemble.model, ensemble["run_components"].statistic.connectivity
    is_disk = isinstance(model, GridDisks)
    widths = disk_rows(model.radius) if is_disk else np.full(model.side, model.side)
    return BombRuns.of(widths, model.depth, ensemble.size, connectivity)


def _predictions(ensemble: Ensemble) -> dict[str, Estimate]:
    """The count in half of the images, and how far off each prediction from the other half is."""
    runs = _runs(ensemble)

    def numbers(counted: Sums, other: Sums) -> Array:
        count = counted["components"] / counted["images"]
        predicted: list[Any] = [runs.components(touched_components(other)), runs.components(1)]
        predicted += [other[key] / other["images"] for key in ("euler_number", "components")]
        return np.append(count, np.subtract(predicted, count))

    found = held_out(ensemble["run_components"], numbers)
    return {name: found[k] for k, name in enumerate(("count", *_PREDICTORS))}


def _held_out(rows: list[dict[str, Estimate]]) -> Finding:
    total = sum(row["count"].value for row in rows)
    gaps = {
        key: Estimate.sum([size_of(row[key]) for row in rows]) * (1 / total) for key in _PREDICTORS
    }
    each = ", ".join(f"{row['recursion'].value / row['count'].value:+.1%}" for row in rows)
    recursion, true_worlds = gaps.pop("recursion"), {"direct_count": gaps.pop("direct_count")}
    return Finding(recursion, note=f"By n: {each}.", controls=gaps, true_worlds=true_worlds)


def _row(ensemble: Ensemble) -> dict[str, Any]:
    batches, model = ensemble["run_components"], ensemble.model
    total, exact = batches.total, _exact(model.side, model.depth, ensemble.size)
    runs = _runs(ensemble)

    def recursion(sums: Sums) -> float:
        return runs.components(touched_components(sums))

    def error(count: Callable[[Sums], float]) -> Estimate:
        return batches.estimate(lambda s: count(s) * s["images"] / s["components"] - 1)

    rivals = {"no_mergers": runs.components(1), "euler_number": exact["euler_number"]}
    counted = batches.estimate(lambda s: s["images"] / s["components"])
    return {
        "n": model.depth,
        "images": ensemble.count,
        "exact": exact | rivals,
        "predicted": {"components": batches.estimate(recursion)}
        | {name: Estimate.exact(exact[name]) for name in ("area", "perimeter")},
        "observed": {name: batches.ratio(key, "images") for name, key in _SUMS.items()}
        | {"euler_number": batches.ratio("euler_number", "images")},
        "spread": {
            name: float(deviation(total[key], total[f"{key}_squared"], total["images"]))
            for name, key in _SUMS.items()
        },
        "holes": batches.estimate(lambda s: (s["components"] - s["euler_number"]) / s["images"]),
        "error": Finding(
            error(recursion), controls={name: counted * count - 1 for name, count in rivals.items()}
        ),
    }


def _findings(row: dict[str, Any]) -> dict[str, Finding]:
    exact, observed, key = row["exact"], row["observed"], f"n{float(row['n'])}"
    notes = {
        "components": f"A direct count gives {observed['components'].value:.1f}.",
        "perimeter": f"Within the image's frame it is {exact['framed_perimeter']:.1f}.",
    }
    findings = {f"{_ID}.recursion.{key}": row["error"]}
    for name in _SUMS:
        predicted, spread = row["predicted"][name], row["spread"][name]
        findings[f"{_ID}.{name}.predicted.{key}"] = Finding(predicted, note=notes.get(name, ""))
        findings[f"{_ID}.{name}.observed.{key}"] = Finding(
            observed[name], spread=spread, note=f"One image's standard deviation is {spread:.1f}."
        )
    return findings


def _conventions(fields: list[Ensemble], printed: dict[str, str]) -> dict[str, Finding]:
    """The chi-square of the printed counts under each way of counting."""

    def scores(field: Ensemble) -> Estimate:
        count = float(printed.get(f"n{float(field.model.depth)}", "nan"))
        return field["window_counts"].estimate(
            lambda s: squared_scores(
                count, s["counts"] / s["images"], s["squares"] / s["images"], _PRINTED_IMAGES
            )
        )

    terms, findings = list(map(scores, fields)), {}
    counts = np.array([field["window_counts"].ratio("counts", "images").value for field in fields])
    for k, (name, words) in enumerate(CONVENTIONS.items()):
        note = f"If {words}, the means are {', '.join(f'{c:.1f}' for c in counts[:, k])}."
        findings[f"{_ID}.convention.{name}"] = Finding(
            Estimate.sum([t[k] for t in terms]), note=note
        )
    return findings


def _table(rows: list[dict[str, Any]]) -> dict[str, list[Any]]:
    columns = []
    for row in rows:
        cells = {"n": row["n"], "images": row["images"]}
        for name in _SUMS:
            cells[f"{name}_predicted"] = row["predicted"][name].value
            cells[f"{name}_observed"] = row["observed"][name].value
            cells[f"{name}_standard_error"] = row["observed"][name].error
        cells["perimeter_predicted_in_frame"] = row["exact"]["framed_perimeter"]
        cells["holes_observed"] = row["holes"].value
        columns.append(cells | {"euler_number": row["exact"]["euler_number"]})
    return {key: [round(float(cells[key]), 3) for cells in columns] for key in columns[0]}


class Table2(Item):
    printed_counts: dict[str, str]

    def fit(self, data: Data) -> Result:
        ensembles = sorted(data.values(), key=lambda ensemble: ensemble.model.depth)
        counted = [each for each in ensembles if "run_components" in each.measured]
        disks = [each for each in counted if isinstance(each.model, GridDisks)]
        images = [each for each in counted if not isinstance(each.model, GridDisks)]
        fields = [each for each in ensembles if "window_counts" in each.measured]
        rows = list(map(_row, images))
        observed = {name: [row["observed"][name] for row in rows] for name in rows[0]["observed"]}
        findings = {key: finding for row in rows for key, finding in _findings(row).items()}
        findings |= _conventions(fields, self.printed_counts)
        for name, key in _THEORY.items():
            expected = sum(row["exact"][key] for row in rows)
            findings[f"{_ID}.theory.{name}"] = Finding(Estimate.sum(observed[name]), expected)
        shapes = {"squares": images[: len(self.printed_counts)], "disks": disks}
        predictions = {shape: list(map(_predictions, own)) for shape, own in shapes.items()}
        findings |= {f"{_ID}.held_out.{s}": _held_out(own) for s, own in predictions.items()}
        n, depths = np.array([row["n"] for row in rows]), np.linspace(0, rows[-1]["n"], 161)
        exact = [_exact(images[0].model.side, depth, images[0].size) for depth in depths]
        curves = {name: [depths, np.array([e[name] for e in exact])] for name in list(_SUMS)[1:]}
        recursion = Estimate.stack([row["predicted"]["components"] for row in rows])
        return {
            "n": n,
            "observed": {name: Estimate.stack(observed[name]) for name in _SUMS},
            "spread": {name: np.array([row["spread"][name] for row in rows]) for name in _SUMS},
            "curves": curves | {"components": [n, recursion.value]},
            "no_mergers": np.array([row["exact"]["no_mergers"] for row in rows]),
            "held_out": {
                shape: {key: Estimate.stack([row[key] for row in own]) for key in own[0]}
                | {"n": np.array([each.model.depth for each in shapes[shape]])}
                for shape, own in predictions.items()
            },
            "findings": findings,
            "table": _table(rows),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(2, 4, width=3.3, height=2.9, sharex="col")
        n = result["n"]
        for name, whole, close in zip(_SUMS, panels[:3], panels[4:7], strict=True):
            observed, spread = result["observed"][name], result["spread"][name]
            whole.plot(*result["curves"][name], "k", label="ours, predicted")
            style.points(whole, n, observed, color="C0", label="ours, observed", zorder=3)
            whole.set_ylabel(_LABELS[name])
            room: Array = 1.96 * spread / np.sqrt(_PRINTED_IMAGES)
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
        panels[0].plot(n, result["no_mergers"], ":", color="0.4", label="recursion with T = 1")
        panels[0].set(yscale="log", ylim=(0.7, 2000))
        panels[0].set_yticks([1, 3, 10, 30, 100, 300], ["1", "3", "10", "30", "100", "300"])
        panels[0].minorticks_off()
        for axes, letter in zip(panels, "abcdefgh", strict=True):
            axes.set_title(f"({letter})")
        for axes, (shape, found) in zip(panels[3::4], result["held_out"].items(), strict=True):
            _draw_held_out(axes, shape, found)
        panels[7].set_xlabel("centres per bomb's area, n")
        panels[0].legend(loc="upper right")
        panels[4].legend(loc="upper right")
        return figure


def _draw_held_out(axes: Any, shape: str, found: dict[str, Any]) -> None:
    n, count = found["n"], found["count"]
    style.points(axes, n, count, color="C0", label="counted")
    recursion, no_mergers = (count.value + found[key].value for key in _PREDICTORS[:2])
    axes.plot(n, recursion, "k+-", markersize=9, linewidth=0.8, label="T(r) from other images")
    axes.plot(n, no_mergers, ":", color="0.4", label="T = 1")
    axes.set(title=f"{axes.get_title('left')} Recursion for {shape}", ylabel=_LABELS["components"])
    axes.set_ylim(0, 1.45 * np.nan_to_num(no_mergers).max() + 1)
    axes.legend(loc="upper right")


def _gaps(axes: Any, n: Array, gaps: Array, look: str, options: Any, limit: float) -> None:
    """Gaps past `limit` would flatten the rest, so they are given in words."""
    far = np.abs(gaps) > limit
    axes.plot(n[~far], gaps[~far], look, **options)
    words = [f"n = {at:g}: {gap:+.0f}, off the scale" for at, gap in zip(n, gaps, strict=True)]
    text = "\n".join(np.array(words)[far])
    axes.text(0.98, 0.03, text, transform=axes.transAxes, ha="right", color=look[:2], size=8)
