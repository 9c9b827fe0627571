"""The laws of a leaf's grey level."""

import math
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.jit import kernel
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import SPREAD, Sampler


class Greys(Sampler):
    """A model whose shapes each have one grey level."""

    grey: Literal["laplace", "uniform", "gaussian", "empirical"]
    histogram: tuple[tuple[float, ...], tuple[float, ...]] | None

    @model_validator(mode="after")
    def _check_histogram(self) -> Self:
        if self.histogram is not None:
            edges, counts = map(np.array, self.histogram)
            if len(edges) != len(counts) + 1 or (np.diff(edges) <= 0).any():
                raise ValueError("histogram must be [edges, counts], with one more rising edge")
            if (counts < 0).any() or not counts.any():
                raise ValueError("histogram needs counts that are not negative, nor all zero")
        return self

    def draw_greys(self, rng: np.random.Generator, count: int) -> Array:
        if self.grey == "laplace":  # as a difference it takes a third of the time of rng.laplace
            return (rng.standard_exponential(count) - rng.standard_exponential(count)) / 2**0.5
        if self.grey == "uniform":
            return rng.uniform(-math.sqrt(3), math.sqrt(3), count)
        if self.grey == "gaussian":
            return rng.standard_normal(count)
        values = fill_uniform(rng, np.empty(count))
        _through_aliases(values, self._aliases())
        return values

    def _aliases(self) -> Array:
        return _stored_aliases() if self.histogram is None else _alias_table(*self.histogram)

    def grey_moments(self) -> tuple[float, float]:
        """The mean and variance of a grey level."""
        if self.grey != "empirical":
            return 0.0, 1.0
        edges, counts = map(np.array, self.histogram or summaries.grey_histogram())
        middles, shares = (edges[1:] + edges[:-1]) / 2, counts / counts.sum()
        mean = middles @ shares
        return mean, ((middles - mean) ** 2 + np.diff(edges) ** 2 / 12) @ shares

    def value_range(self) -> tuple[float, float]:
        mean, variance = self.grey_moments()
        return mean - SPREAD * math.sqrt(variance), mean + SPREAD * math.sqrt(variance)

    def files(self) -> list[Path]:
        stored = self.grey == "empirical" and self.histogram is None
        return [summaries.GREY_LAW] if stored else []


@cache
def _stored_aliases() -> Array:
    return _alias_table(*summaries.grey_histogram())


@lru_cache(maxsize=4)
def _alias_table(edges: tuple[float, ...], counts: tuple[float, ...]) -> Array:
    """Walker's table: each slot holds a cut, then an offset and a gain for either side of it."""
    starts, widths = np.array(edges[:-1]), np.diff(edges)
    cuts = np.array(counts) / sum(counts) * len(counts)
    alias = np.arange(len(counts))
    short, tall = list(alias[cuts < 1]), list(alias[cuts >= 1])
    while short and tall:
        slot = short.pop()
        alias[slot] = tall[-1]
        cuts[tall[-1]] -= 1 - cuts[slot]
        if cuts[tall[-1]] < 1:
            short.append(tall.pop())
    cuts[short + tall] = 1
    below, above = widths / np.maximum(cuts, 1e-300), widths[alias] / np.maximum(1 - cuts, 1e-300)
    return np.column_stack([cuts, starts + widths, below, starts[alias], above])


@kernel
def _through_aliases(values: Array, table: Array) -> None:
    """Turn uniform numbers into draws that are uniform within each bin of a histogram."""
    for k in range(len(values)):
        scaled = values[k] * len(table)
        slot = np.uint64(np.int64(scaled))
        beyond = scaled - np.floor(scaled) - table[slot, 0]
        side = np.uint64(1 + 2 * (beyond >= 0))
        values[k] = table[slot, side] + beyond * table[slot, side + np.uint64(1)]
