"""Table I: black components among 100 cells, in regular and in random mosaics."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.ahuja.looks import printed_values
from leafmosaic.papers.ahuja.rows import held_out, squared_scores
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics.components import deviation, touched_components
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import REGULAR_TWINS, run_recursion

_ID = "ahuja.table1"
_COLOURINGS = 10
_SMALL_P = 0.3


def _counts(data: Data, name: str) -> Batches:
    return data[f"table1_{name}"]["graph_components"]


def _mean_count(sums: Sums) -> Array:
    return sums["components"] / sums["mosaics"]


def _averaged(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: _mean_count(sums).mean())


def _with_runs(block: Ensemble) -> tuple[Batches, Callable[..., Array]]:
    """A block's counts and runs, and the recursion's counts as a function of T(r)."""
    batches = block["graph_components"].joined(block["row_runs"])
    p = batches.statistic.chances
    if not np.array_equal(p, block["row_runs"].statistic.chances):
        raise InputError("measure.row_runs.p must be the same as measure.graph_components.p")
    return batches, partial(run_recursion, block.model.tessellation, block.size[0], p)


def _recursion_findings(block: Ensemble) -> dict[str, Finding]:
    batches, recursion = _with_runs(block)

    def predicted(sums: Sums) -> Array:
        return recursion(touched_components(sums))

    def worst_error(counts: Callable[[Sums], Array]) -> Estimate:
        errors = batches.estimate(lambda sums: counts(sums) / _mean_count(sums) - 1)
        return errors[np.nan_to_num(np.abs(errors.value)).argmax()]

    def gaps(counted: Sums, other: Sums) -> Array:
        """The recursion with T(r) from half of the blocks, against the count in the other half."""
        counts = [predicted(other), recursion(1), _mean_count(other)]
        return np.abs(np.subtract(counts, _mean_count(counted))).mean(axis=1)

    found, ceiling = held_out(batches, gaps), worst_error(lambda _: recursion(1))
    return {
        "recursion": Finding(batches.estimate(lambda s: np.mean(predicted(s) - _mean_count(s)))),
        "recursion_error": Finding(worst_error(predicted), controls={"no_mergers": ceiling}),
        "held_out": Finding(
            found[0], controls={"no_mergers": found[1]}, true_worlds={"direct_count": found[2]}
        ),
    }


def _compare(data: Data, name: str) -> dict[str, Any]:
    """The numbers of one random mosaic and its regular twin."""
    twin, random = REGULAR_TWINS[name], _counts(data, name)
    regular, recursion = _with_runs(data[f"table1_{twin}"])
    total, in_window = random.total, _counts(data, f"{twin}_window")
    return {
        "predicted": regular.estimate(_mean_count),
        "recursion": regular.estimate(lambda sums: recursion(touched_components(sums))),
        "ceiling": recursion(1),
        "observed": random.estimate(_mean_count),
        "in_window": in_window.estimate(_mean_count),
        "spread": deviation(total["components"], total["squares"], total["mosaics"]),
        "cells": float(total["cells"] / total["mosaics"]),
        "mean_gap": _averaged(random) - _averaged(regular),
        "true_gaps": {
            "second_block": _averaged(_counts(data, f"{twin}_again")) - _averaged(regular),
            "twin_in_window": _averaged(in_window) - _averaged(regular),
        },
    }


def _findings(name: str, p: Array, found: dict[str, Any]) -> dict[str, Finding]:
    findings = {}
    for k, chance in enumerate(p):
        findings[f"{_ID}.{name}.predicted.p{chance:g}"] = Finding(
            found["predicted"][k],
            note=f"The run recursion gives {found['recursion'].value[k]:.2f}, and at most "
            f"{found['ceiling'][k]:.2f} whatever T(r) is.",
        )
        findings[f"{_ID}.{name}.observed.p{chance:g}"] = Finding(
            found["observed"][k],
            spread=float(found["spread"][k]),
            note=f"One mosaic's count has a standard deviation of {found['spread'][k]:.2f}.",
        )
    gaps = found["observed"] - found["predicted"]
    widest, low, high = np.abs(gaps.value).argmax(), p.argmin(), p.argmax()
    shares = gaps * (1 / found["predicted"].value)
    findings[f"{_ID}.conjecture.{name}"] = Finding(
        found["mean_gap"],
        note=f"The widest gap is {gaps.value[widest]:+.2f}, at p = {p[widest]:g}.",
        true_worlds=found["true_gaps"],
    )
    findings[f"{_ID}.best_at_small_p.{name}"] = Finding(
        shares[high] * np.sign(gaps.value[high]) - shares[low] * np.sign(gaps.value[low]),
        note=f"The gaps are {shares.value[high]:+.1%} and {shares.value[low]:+.1%}.",
    )
    return findings


def _nearness(name: str, p: Array, mosaics: dict[str, dict[str, Any]]) -> Finding:
    """The relative gap to the twin at one p. The controls are the other mosaics' twins."""
    k = np.abs(p - _SMALL_P).argmin()
    gaps = {
        REGULAR_TWINS[other]: (mosaics[name]["observed"] - found["predicted"])[k]
        * (1 / found["predicted"].value[k])
        for other, found in mosaics.items()
    }
    return Finding(gaps.pop(REGULAR_TWINS[name]), controls=gaps, note=f"At p = {p[k]:g}.")


def _twin_gap(data: Data, pairs: dict[str, str], weights: Array) -> Estimate:
    """The relative gaps of mosaics to blocks, weighted over p and averaged over the `pairs`."""

    def gap(name: str, lattice: str) -> Estimate:
        counted, block = _counts(data, name), _counts(data, lattice)

        def weighted(observed: Sums, predicted: Sums) -> Array:
            return np.abs(_mean_count(observed) / _mean_count(predicted) - 1) @ weights

        own = counted.estimate(lambda sums: weighted(sums, block.total))
        other = block.estimate(lambda sums: weighted(counted.total, sums))
        return own - (other - other.value)

    return Estimate.sum(gap(*pair) for pair in pairs.items()) * (1 / len(pairs))


def _twin_gaps(data: Data, p: Array) -> dict[str, Finding]:
    """Over the whole table, as the paper judges it. The controls pair each with a wrong lattice."""
    lattices, small = list(REGULAR_TWINS.values()), p <= max(_SMALL_P, p.min())
    turned = {f"poisson_line_as_{lattices[k]}": lattices[k:] + lattices[:k] for k in (1, 2)}
    wrong = {name: dict(zip(REGULAR_TWINS, own, strict=True)) for name, own in turned.items()}
    true = {f"{lattice}_again": lattice for lattice in lattices}

    def finding(weights: Array, controls: dict[str, dict[str, str]]) -> Finding:
        each = (
            f"{k} {_twin_gap(data, {k: v}, weights).value:+.1%}" for k, v in REGULAR_TWINS.items()
        )
        return Finding(
            _twin_gap(data, REGULAR_TWINS, weights),
            note=f"By mosaic: {', '.join(each)}.",
            controls={name: _twin_gap(data, pairs, weights) for name, pairs in controls.items()},
            true_worlds={"regular_twins": _twin_gap(data, true, weights)} if controls else {},
        )

    return {
        f"{_ID}.twin_gap.all": finding(np.full(len(p), 1 / len(p)), wrong),
        f"{_ID}.twin_gap.small": finding(small / small.sum(), wrong),
        f"{_ID}.twin_gap_grows": finding(1 / len(p) - small / small.sum(), {}),
    }


def _noise(data: Data, printed: dict[str, dict[str, str]]) -> dict[str, Finding]:
    """Each predicted column as means of a few colourings. The controls are the other lattices."""

    def chi_square(lattice: str, column: dict[str, str], less: float) -> Estimate:
        batches = _counts(data, lattice)
        values = np.array([column.get(f"p{p:g}", "nan") for p in batches.statistic.chances], float)
        return batches.estimate(
            lambda s: squared_scores(
                values - less, _mean_count(s), s["squares"] / s["mosaics"], _COLOURINGS
            ).sum()
        )

    readings = {lattice: (lattice, 0) for lattice in printed}
    findings = {}
    for key, (own, less) in (readings | {"hexagonal_less_one": ("hexagonal", 1)}).items():
        scores = {lattice: chi_square(lattice, printed[own], less) for lattice in printed}
        findings[f"{_ID}.noise.{key}"] = Finding(scores.pop(own), controls=scores)
    return findings


def _table(p: Array, mosaics: dict[str, dict[str, Any]]) -> dict[str, list[Any]]:
    rows = []
    for name, found in mosaics.items():
        numbers: dict[str, Array] = {}
        for key in ("predicted", "recursion", "observed"):
            numbers |= {key: found[key].value, f"{key}_standard_error": found[key].error}
        numbers["deviation_of_one_mosaic"] = found["spread"]
        columns = [p.tolist(), *(column.round(4).tolist() for column in numbers.values())]
        rows += [(name, REGULAR_TWINS[name], *row) for row in zip(*columns, strict=True)]
    return table_of(("mosaic", "lattice", "p", *numbers), rows)


class Table1(Item):
    printed_predictions: dict[str, dict[str, str]]
    """By lattice."""

    def fit(self, data: Data) -> Result:
        mosaics = {name: _compare(data, name) for name in REGULAR_TWINS}
        p = _counts(data, "voronoi").statistic.chances
        findings = _noise(data, self.printed_predictions) | _twin_gaps(data, p)
        for name, found in mosaics.items():
            findings |= _findings(name, p, found)
            findings[f"{_ID}.near_twin.{name}"] = _nearness(name, p, mosaics)
        for twin in REGULAR_TWINS.values():
            own = _recursion_findings(data[f"table1_{twin}"])
            findings |= {f"{_ID}.{key}.{twin}": finding for key, finding in own.items()}
        return {"p": p, "mosaics": mosaics, "findings": findings, "table": _table(p, mosaics)}

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(3, 3, width=3.4, height=2.5, sharex=True, sharey="row")
        p = result["p"]
        for column, (name, found) in enumerate(result["mosaics"].items()):
            regular, random, gap = panels[column::3]
            predicted, observed = found["predicted"], found["observed"]
            for axes, key in ((regular, "predicted"), (random, "observed")):
                printed = printed_values(result, f"{_ID}.{name}.{key}.p", p)
                style.points(axes, p, found[key], fmt="o-", color="C0", label="ours", markersize=2)
                axes.plot(p, printed, "D", color="C1", label="printed", zorder=3)
            regular.plot(p, found["recursion"].value, "k+", markersize=7, label="run recursion")
            regular.set_title(f"Predicted: {CELLS[REGULAR_TWINS[name]].title.lower()} block")
            room = 1.96 * found["spread"] / np.sqrt(3)
            band = {"color": "C0", "alpha": 0.15, "linewidth": 0, "label": "95% of means of 3"}
            random.fill_between(p, observed.value - room, observed.value + room, **band)
            random.set_title(f"Observed: {CELLS[name].title}, {found['cells']:.0f} cells")
            gap.axhline(0, color="k", linestyle="--", linewidth=0.8, label="conjecture")
            style.points(gap, p, observed - predicted, fmt="o-", color="C2", label="random")
            window = found["in_window"] - predicted
            style.points(gap, p, window, fmt="s:", color="C7", label="regular, in the window")
            gap.set(title="Less the regular block", xlabel="probability p that a cell is black")
        for axes in panels[::3]:
            axes.set_ylabel("black components")
        for axes in panels[0], panels[3], panels[8]:
            axes.legend(loc="upper right")
        return figure
