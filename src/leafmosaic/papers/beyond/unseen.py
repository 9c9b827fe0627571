"""Nested and flat leaves, fitted alike, on photographs that neither was fitted to."""

import math
from collections.abc import Callable
from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches, add_up, halves
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic._shared.streams import stream
from leafmosaic.papers import claims, index
from leafmosaic.papers.beyond import mixture, rivals, unseen_figure
from leafmosaic.papers.beyond.rivals import FLAT, NESTED, StoredItem
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics import distances
from leafmosaic.statistics.crops import score, series, trends, vector
from leafmosaic.statistics.distances import Features

_VECTORS = {"statistics": vector, "trends": trends}
_FEWEST = 4
"""Batches, two for each half."""
_COLUMNS = ("scored_on", "images", "score", "low", "high")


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
        first, second = (numbers(half.total) for half in halves(every))
        others = score(first, second, 2 * error)
        scores = {
            name: distances.estimate(lambda own: score(unseen.pooled, own, unit), model)
            for name, model in ((NESTED, nested), (FLAT, flat))
        }

        def lead(photographs: Array, with_parts: Array, without: Array) -> float:
            return (
                score(photographs, without, unit) ** 2 - score(photographs, with_parts, unit) ** 2
            )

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
        alike = Finding(
            scores[NESTED] - most,
            controls={"flat_leaves": scores[FLAT] - most},
            true_worlds={"other_photographs": Estimate.exact(others - most)},
        )
        gaussian = distances.estimate(
            lambda own: score(unseen.pooled, own, unit), Features.of(field, numbers)
        )
        near = Finding(
            scores[NESTED] * np.divide(1, most),
            controls={"gaussian": gaussian * np.divide(1, most)},
            true_worlds={"other_photographs": Estimate.exact(np.divide(others, most))},
        )
        shown = {"other photographs": Estimate.exact(others)}
        shown |= {f"{name} leaves": own for name, own in scores.items()}
        return {"scores": shown, "most": most}, {"parts": parts, "alike": alike, "near": near}

    def fit(self, data: Data) -> Result:
        natural = data["natural"]
        every, names = natural["crops"], natural.about["images"]
        sets = {"unseen": rivals.unseen(every, names)}
        sets |= {name: rivals.measured(name, "crops", every) for name in (NESTED, FLAT)}
        pairs = rivals.measured(NESTED, "crop_pairs", natural["crop_pairs"])
        if not (pairs.parts and sets[NESTED].parts) or len(sets["unseen"].parts) < _FEWEST:
            return _lacking()
        contests: Result = {}
        findings: dict[str, Finding] = {}
        for kind, numbers in _VECTORS.items():
            with np.errstate(all="ignore"):
                contests[kind], found = self._contest(
                    every, sets, data["gaussian"]["crops"], numbers
                )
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
            (kind, name, *map(float, (own.value, own.low, own.high)))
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
        return unseen_figure.draw(result)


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
