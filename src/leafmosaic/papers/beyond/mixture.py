"""Lee's mixture of two pixels, in a model and in photographs that are cropped and centred alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches, halves
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.chainais import shapes
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import by_member
from leafmosaic.statistics import bivariate


def same_and_widths(pairs: Batches, lags: Sequence[int] = ()) -> Estimate:
    """Lambda at these lags or at all, and the standard deviation of g over that at the first."""

    def both(fits: list[bivariate.Mixture], _: Any) -> Array:
        laws = [fit.laws()["g"] for fit in fits]
        spreads = np.sqrt([g @ (np.arange(len(g)) - len(g) // 2) ** 2 for g in laws])
        return np.array([[fit.same for fit in fits], spreads / spreads[0]])

    rows = shapes.rows_of(pairs, lags or pairs.statistic.lags)
    pooled = dict(zip(rows, bivariate.mixtures(pairs, rows), strict=True))
    return bivariate.estimate(pairs, pooled, both)


def findings(
    family: str, photographs: Estimate, model: Estimate, dead_leaves: Estimate, pairs: Batches
) -> dict[str, Finding]:
    """The gaps in lambda at the first and last lags. The model's `pairs` give a true world."""
    first, second = (same_and_widths(half)[0] for half in halves(pairs))
    finding = Finding(
        (model - photographs)[[0, -1]],
        controls={"dead_leaves": (dead_leaves - photographs)[[0, -1]]},
        true_worlds={"nested_leaves": (first - second)[[0, -1]]},
        samples=photographs.samples,
    )
    return by_member(finding, family, ("near", "far"))
