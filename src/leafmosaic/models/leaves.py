"""Lee's leaves, opaque or transparent: their shapes, sizes and grey levels."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import NonNegative
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import SPREAD, Aspect, Exponent, Length, Sampler, Supersample

_Histogram = tuple[tuple[float, ...], tuple[float, ...]]


class Leaves(Sampler):
    """Convex shapes with radii from a power law, and a grey level each."""

    grey: Literal["laplace", "uniform", "gaussian", "empirical"]
    histogram: _Histogram | None
    shape: Literal["disk", "ellipse", "square", "rectangle", "polygon"]
    aspect: Aspect | tuple[Aspect, Aspect]
    sides: Annotated[int, Field(ge=3, le=64)]
    orientation: Literal["isotropic", "upright"]
    r_min: Length
    r_max: Length
    exponent: Exponent
    supersample: Supersample
    noise: NonNegative

    @model_validator(mode="after")
    def _check_leaves(self) -> Self:
        if self.histogram is not None:
            edges, counts = map(np.array, self.histogram)
            if len(edges) != len(counts) + 1 or (np.diff(edges) < 0).any() or not np.ptp(edges):
                raise ValueError("histogram must be [edges, counts], with one more rising edge")
            if (counts < 0).any() or not counts.any():
                raise ValueError("histogram needs counts that are not negative, nor all zero")
        if self.r_min > self.r_max:
            raise ValueError(f"r_min={self.r_min:g} is above r_max={self.r_max:g}")
        if isinstance(self.aspect, tuple) and self.aspect[0] > self.aspect[1]:
            raise ValueError(f"aspect={list(self.aspect)} must run from low to high")
        return self

    @property
    def outline(self) -> Shape:
        return Shape.of(self.shape, self.aspect, self.sides, self.orientation)

    def radii(self, scale: float = 1.0) -> PowerLaw:
        """The law of the radius, in units of which a pixel has `scale`."""
        return PowerLaw(self.r_min * scale, self.r_max * scale, self.exponent)

    def draw_greys(self, rng: np.random.Generator, count: int) -> Array:
        if self.grey == "laplace":  # as a difference it takes a third of the time of rng.laplace
            return (rng.standard_exponential(count) - rng.standard_exponential(count)) / 2**0.5
        if self.grey == "uniform":
            return rng.uniform(-math.sqrt(3), math.sqrt(3), count)
        if self.grey == "gaussian":
            return rng.standard_normal(count)
        values = fill_uniform(rng, np.empty(count))
        _through_aliases(values, _alias_table(self.histogram))
        return values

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


@lru_cache(maxsize=4)
def _alias_table(histogram: _Histogram | None) -> Array:
    """Walker's table: each slot holds a cut, then an offset and a gain for either side of it."""
    edges, counts = histogram or summaries.grey_histogram()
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
