"""What the score of nested leaves loses when an ingredient is left out, or one is added."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches, batch_ranges
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic.inference.nested.fitting import variant_sums
from leafmosaic.papers.beyond import rivals
from leafmosaic.papers.claims import Finding, with_ends
from leafmosaic.papers.item import Data, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics import distances
from leafmosaic.statistics.crops import features, score, vector
from leafmosaic.statistics.distances import Features

_BATCHES = 8
_REFITTED = "no_parts_refitted"
_COLUMNS = ("change", "keys", "score", "rise", "low", "high", "moves_most", "by_errors")


class Ingredients(rivals.StoredItem):
    changes: dict[str, dict[str, Any]]
    """The keys that each variant sets."""
    images: Count

    def _shifts(self, data: Data) -> dict[str, Features]:
        """How each change moves the statistics, with common random numbers."""
        whole = data["nested"]
        models = [whole.model] + [
            whole.model.checked(dict(whole.model) | keys, f"beyond.ingredients.changes.{name}")
            for name, keys in self.changes.items()
        ]
        batches = (
            variant_sums(models, whole.seed, "ingredients", dict.fromkeys(own, whole.size))[1]
            for own in batch_ranges(self.images, _BATCHES)
        )
        same, *changed = (
            Features.of(Batches(None, parts, self.images), vector)
            for parts in zip(*batches, strict=True)
        )
        return {
            name: Features(
                own.estimate - same.pooled,
                [a - b for a, b in zip(own.rests, same.rests, strict=True)],
            )
            for name, own in zip(self.changes, changed, strict=True)
        }

    def fit(self, data: Data) -> Result:
        crops, model = data["natural"]["crops"], Features.of(data["nested"]["crops"], vector)
        names, natural = list(features(crops.total)), crops.estimate(vector)
        wanted, errors = natural.value, natural.error

        def rise(whole: Array, shift: Array) -> float:
            return score(wanted, whole + shift, errors) - score(wanted, whole, errors)

        def scored(found: Estimate) -> list[float]:
            return [float(start + found.value), *with_ends(found)]

        start, rises, rows = score(wanted, model.pooled, errors), {}, []
        for name, shift in self._shifts(data).items():
            rises[name] = found = distances.estimate(rise, model, shift)
            with np.errstate(all="ignore"):
                moves = np.nan_to_num(shift.pooled / errors)
            most, keys = np.abs(moves).argmax(), self.changes[name].items()
            keys_text = " ".join(f"{key}={value}" for key, value in keys)
            rows.append((name, keys_text, *scored(found), names[most], moves[most]))
        stored = [rivals.measured(name, "crops", crops) for name in (rivals.NESTED, rivals.FLAT)]
        if stored[0].parts:
            rises[_REFITTED] = found = distances.estimate(
                lambda nested, flat: rise(nested, flat - nested),
                *(Features.of(own, vector) for own in stored),
            )
            rows.append((_REFITTED, "levels=1", *scored(found), "", math.nan))
        return {
            "score": start,
            "rises": rises,
            "table": table_of(_COLUMNS, rows),
            "findings": {
                f"beyond.ingredients.{name}": Finding(rises.get(name))
                for name in ("no_parts", "no_inherited_contrast", "no_inherited_direction")
            },
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (axes,) = style.panels(width=7.5, height=3.8)
        rises: dict[str, Estimate] = result["rises"]
        names = sorted(rises, key=lambda name: float(rises[name].value))
        scores = [result["score"] + rises[name].value for name in names]
        arms = style.arms(Estimate.stack(rises[name] for name in names))
        axes.errorbar(scores, range(len(names)), xerr=arms, fmt="o", elinewidth=0.8, capsize=1.5)
        if _REFITTED in names:
            at = names.index(_REFITTED)
            axes.plot(scores[at], at, "^", color="C2", ms=7, zorder=3, label="fitted again")
        axes.axvline(result["score"], color="C7", label=f"the whole model: {result['score']:.2f}")
        axes.set_yticks(range(len(names)), [style.literal(n.replace("_", " ")) for n in names])
        axes.set_xlabel("score, in standard errors of the natural images (logarithmic axis)")
        style.doubling(axes, [2**k for k in range(-1, 7)])
        known = [x for x in (*scores, result["score"]) if 0 < x < math.inf] or [1]
        axes.set_xlim(min(known) / 2, max(known) * 1.5)
        axes.grid(axis="y", color="0.92")
        axes.legend(loc="lower right")
        return figure
