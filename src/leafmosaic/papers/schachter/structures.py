"""What the items that compare the seven cell structures share."""

from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.papers.item import Data, Ensemble
from leafmosaic.theory.cells import CELLS

CHAINS = "chains"
"""The true world whose rows and columns are Markov chains, with the W(d) of Poisson lines."""
PLAIN_PIXELS = "supersample=1, mean_filter=1 and blur=0"


def has_plain_pixels(model: Any) -> bool:
    return (model.supersample, model.mean_filter, model.blur) == (1, 1, 0)


def structures(data: Data) -> dict[str, Ensemble]:
    return {name: data[f"cells_{name}"] for name in CELLS}


def plain_structures(data: Data) -> dict[str, Ensemble]:
    """The same, refused unless the paper's formulas for colours hold for them."""
    for name in (*(f"cells_{name}" for name in CELLS), CHAINS):
        model = data[name].model
        if model.colouring != "palette" or not has_plain_pixels(model) or model.noise_length:
            needs = f"colouring=palette, noise_length=0, {PLAIN_PIXELS}"
            raise InputError(f"ensemble.{name}.model: the theory of this item needs {needs}")
    return structures(data)


def lag_index(statistic: Any, lag: int) -> int:
    if lag not in statistic.lags:
        raise InputError(
            f"the claims are at lag {lag}, which is not in lags={list(statistic.lags)}"
        )
    return statistic.lags.index(lag)


def distances(statistic: Any) -> Array:
    """Where to draw the theory of a statistic's lags."""
    return np.linspace(0, max(statistic.lags), 200)
