"""Nested and flat leaves, fitted alike, on photographs that neither was fitted to."""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches, add_up, halves
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic._shared.streams import stream
from leafmosaic.papers import claims, index
from leafmosaic.papers.beyond import mixture, rivals
from leafmosaic.papers.beyond.rivals import FLAT, NESTED, StoredItem
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics import distances
from leafmosaic.statistics.crops import HAAR_SCALES, SCALES, score, series, trends, vector
from leafmosaic.statistics.distances import Features

_VECTORS = {"statistics": vector, "trends": trends}
_FEWEST = 4
"""Batches, two for each half."""
_COLUMNS = ("scored_on", "images", "score", "low", "high")
_LOOKS = {
    "unseen": ("unseen photographs", "C6", "o"),
    "nested": ("nested leaves, stored", "C0", "s"),
    "flat": ("flat leaves, stored", "C2", "^"),
    "dead": ("Lee's leaves, not fitted", "C1", "D"),
}
_TITLES = {"statistics": "(a) the fitted statistics", "trends": "(b) their changes with scale"}


def _kurtosis(sums: Sums) -> Array:
    found = series(sums)
    return np.add(found["shape.kurtosis_rows"], found["shape.kurtosis_columns"]) / 2


def _diagonal(sums: Sums) -> Array:
    return np.array(series(sums)["haar.diagonal"])


_CURVES: dict[str, tuple[Callable[[Sums], Array], Callable[[Array], float]]] = {
    "kurtosis": (_kurtosis, lambda values: values[-1] - values[0]),
    "diagonal": (_diagonal, np.mean),
}
"""Each curve over scales, and the number that a claim takes from it."""


class Unseen(StoredItem):
    splits: Count
    share: Annotated[float, Field(gt=0, lt=1)]

    def _most(self, every: Batches, numbers: Callable[[Sums], Array], unit: Array) -> float:
        """The most that one half of the photographs usually scores against the other."""
        rng, count, scores = stream(0, "splits", 0), len(every.parts), []
        for _ in range(self.splits):
            orders = np.array_split(rng.permutation(count), 2)
            first, second = (numbers(add_up(every.parts[k] for k in own)) for own in orders)
            scores.append(score(first, second, unit))
        return float(np.quantile(scores, self.share))

    def _contest(
        self,
        every: Batches,
        sets: dict[str, Batches],
        field: Batches,
        numbers: Callable[[Sums], Array],
    ) -> tuple[Result, dict[str, Finding]]:
        """Scores are in standard errors of the gap that sampling alone would leave."""
        unseen, nested, flat = (Features.of(own, numbers) for own in sets.values())
        error, counts = every.estimate(numbers).error, (every.samples, unseen.estimate.samples)
        # A model carries the sampling error of the photographs that it was fitted to.
        shares = [n / counts[0] for n in (counts[1], counts[0] - counts[1]) if n]
        unit = np.hypot(error * math.sqrt(sum(1 / s for s in shares)), nested.estimate.error)
        most = self._most(every, numbers, 2 * error)
        one, other = (numbers(half.total) for half in halves(every))
        others = score(one, other, 2 * error)

        def scored(model: Features) -> Estimate:
            return distances.estimate(lambda own: score(unseen.pooled, own, unit), model)

        def lead(photographs: Array, first: Array, second: Array) -> float:
            return score(photographs, second, unit) ** 2 - score(photographs, first, unit) ** 2

        def halved(name: str) -> list[Features]:
            return [Features.of(half, numbers) for half in halves(sets[name])]

        (flat_world, flat_rest), (nested_world, nested_rest) = halved(FLAT), halved(NESTED)
        parts = Finding(
            distances.estimate(lead, unseen, nested, flat),
            controls={"flat_leaves": distances.estimate(lead, flat_world, nested, flat_rest)},
            true_worlds={
                "nested_leaves": distances.estimate(lead, nested_world, nested_rest, flat)
            },
            samples=counts[1],
        )
        with_parts, without, gaussian = map(scored, (nested, flat, Features.of(field, numbers)))
        alike = Finding(
            with_parts - most,
            controls={"flat_leaves": without - most},
            true_worlds={"other_photographs": Estimate.exact(others - most)},
        )
        near = Finding(
            with_parts * np.divide(1, most),
            controls={"gaussian": gaussian * np.divide(1, most)},
            true_worlds={"other_photographs": Estimate.exact(np.divide(others, most))},
        )
        shown = {"other photographs": Estimate.exact(others)}
        shown |= {"nested leaves": with_parts, "flat leaves": without}
        return {"scores": shown, "most": most}, {"parts": parts, "alike": alike, "near": near}

    def fit(self, data: Data) -> Result:
        natural = data["natural"]
        every, names, field = natural["crops"], natural.about["images"], data["gaussian"]["crops"]
        sets = {"unseen": rivals.unseen(every, names)}
        sets |= {name: rivals.measured(name, "crops", every) for name in (NESTED, FLAT)}
        pairs = rivals.measured(NESTED, "crop_pairs", natural["crop_pairs"])
        if not (pairs.parts and sets[NESTED].parts) or len(sets["unseen"].parts) < _FEWEST:
            return _lacking()
        contests: Result = {}
        findings: dict[str, Finding] = {}
        for kind, numbers in _VECTORS.items():
            with np.errstate(all="ignore"):
                contests[kind], found = self._contest(every, sets, field, numbers)
            findings |= {f"beyond.unseen.{name}.{kind}": own for name, own in found.items()}
        curves: Result = {}
        for name, (curve, number) in _CURVES.items():
            curves[name] = {key: own.estimate(curve) for key, own in sets.items()}
            findings[f"beyond.unseen.{name}"] = _gap(sets, curve, number)
        joint = rivals.unseen(natural["crop_pairs"], names), pairs, data["few_leaves"]["crop_pairs"]
        photographs, nested, dead = (mixture.same_and_widths(own)[0] for own in joint)
        curves["lambda"] = {"unseen": photographs, NESTED: nested, "dead": dead}
        findings |= mixture.findings("beyond.unseen.lambda", photographs, nested, dead, pairs)
        rows = [
            (kind, name, *claims.with_ends(own))
            for kind, contest in contests.items()
            for name, own in contest["scores"].items()
        ]
        return {
            "contests": contests,
            "curves": curves,
            "lags": list(pairs.statistic.lags),
            "unseen": sets["unseen"].samples,
            "table": table_of(_COLUMNS, rows),
            "findings": findings,
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (whole,) = style.panels(width=10, height=5)
        if "note" in result:
            whole.text(0, 0.5, f"Needs data.\n{result['note']}", va="center")
            whole.set_axis_off()
            return figure
        whole.remove()
        grid: Any = figure.add_gridspec(2, 1, height_ratios=(2, 3))
        _draw_contests(grid[0].subgridspec(1, 2).subplots(sharex=True), result)
        _draw_curves(grid[1].subgridspec(1, 3).subplots(), result)
        return figure


def _gap(
    sets: dict[str, Batches], curve: Callable[[Sums], Array], number: Callable[[Array], float]
) -> Finding:
    model, unseen = (sets[key].estimate(lambda s: number(curve(s))) for key in (NESTED, "unseen"))
    return Finding(model - unseen, samples=unseen.samples)


def _lacking() -> Result:
    note = (
        f"This needs {_FEWEST} batches of unseen photographs, and the default measure.crops and "
        "measure.crop_pairs."
    )
    rows = claims.expand(index.items()["beyond/unseen"]["claims"])
    return {
        "note": note,
        "placeholder": True,
        "table": {key: [] for key in _COLUMNS},
        "findings": dict.fromkeys(rows, Finding(None, note=note)),
    }


def _draw_contests(row: Sequence[style.Axes], result: Result) -> None:
    for axes, (kind, contest) in zip(row, result["contests"].items(), strict=True):
        axes.axvspan(0, np.nan_to_num(contest["most"]), color="0.92", lw=0)
        for k, own in enumerate(contest["scores"].values()):
            _, colour, marker = list(_LOOKS.values())[k]
            axes.errorbar(own.value, k, xerr=style.arms(own), fmt=marker, color=colour)
        axes.set_yticks(range(3), list(contest["scores"]))
        axes.set(title=_TITLES[kind], ylim=(2.6, -0.6))
        axes.set_xlabel(f"score on {result['unseen']} photographs; grey: what others score")
    axes.set_xlim(left=0)


def _draw_curves(row: Sequence[style.Axes], result: Result) -> None:
    panels = {
        "kurtosis": ("(c) kurtosis of D", "scale N", "ln kurtosis"),
        "diagonal": ("(d) diagonal Haar response", "scale N", "ln std, over cH and cV"),
        "lambda": ("(e) share on one object", "lag (pixels)", "λ"),
    }
    places = SCALES, HAAR_SCALES, result["lags"]
    for axes, x, (name, (title, across, up)) in zip(row, places, panels.items(), strict=True):
        for key, own in result["curves"][name].items():
            label, colour, marker = _LOOKS[key]
            shown = own.within(0, 1) if name == "lambda" else own
            style.points(axes, x, shown, fmt=f"{marker}-", color=colour, label=label)
        axes.set(title=title, xlabel=across, ylabel=up)
        style.doubling(axes, x)
        if name != "kurtosis":
            axes.legend(loc="lower left" if name == "lambda" else "upper left")
    axes.set_ylim(0, 1)
