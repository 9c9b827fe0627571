"""Black components of mosaics that are given as graphs (Ahuja and Rosenfeld 1981, Sec. IV-A).

A sample holds "pairs" of adjacent cells and a row of "draws" for each colouring. A cell is black
if its draw is below p. A tessellation adds its "valencies", the number of cells at each vertex.
"""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, stacked
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.jit import inline, kernel
from leafmosaic._shared.parameters import Count, Probability
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import touched_if_any
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Axis, Curve, Quantities, Quantity
from leafmosaic.statistics.runs import Runs, bounds_of_runs, root


class OfColourings(Statistic):
    kinds = frozenset({"graph"})

    p: Probability | Annotated[tuple[Probability, ...], Field(min_length=1)]

    @property
    def chances(self) -> Array:
        """Each probability that a cell is black."""
        return np.array(self.p, float, ndmin=1)

    @property
    def suffixes(self) -> dict[str, float]:
        """Each p, by the ending of its quantities' names."""
        return {f"_p{p:g}": p for p in self.p} if isinstance(self.p, tuple) else {"": self.p}

    @property
    def axis(self) -> Axis:
        return Axis("p", self.chances, "chance p that a cell is black")

    def quantities(self, batches: Batches) -> Quantities:
        return {}


def _require(sample: Sample, key: str, model: str) -> None:
    if key not in sample:
        raise InputError(f"components on a graph need its {key}: use model={model}")


def _neighbours(sample: Sample) -> tuple[Array, Array]:
    """Those of cell k are neighbours[starts[k] : starts[k + 1]]."""
    pairs = sample["pairs"].astype(np.int64)
    own, other = np.concatenate([pairs, pairs[:, ::-1]]).T
    degrees = np.bincount(own, minlength=sample["draws"].shape[1])
    return np.append(0, degrees.cumsum()), other[np.argsort(own)]


def _binomial(trials: int, chances: Array) -> Array:
    """The probability of each number of successes, with a row for each chance."""
    special, p, k = scipy.special, chances[:, None], np.arange(trials + 1)
    ways = -np.log(trials + 1) - special.betaln(k + 1, trials - k + 1)
    with np.errstate(divide="ignore"):  # kept finite, so that no successes at p = 0 are certain
        hit, miss = np.maximum([np.log(p), np.log1p(-p)], -1e9)
    return np.exp(ways + k * hit + (trials - k) * miss)


def _moments(sample: Sample, counted: Array, chances: Array) -> Array:
    """The mean and mean square of the number of components whose first cell is `counted`.

    Cells turn black in the order of their draws, and the count after k of them is weighted by the
    chance that k are black (Newman and Ziff's method). So one pass serves every p.
    """
    colourings, cells = sample["draws"].shape
    moments, orders = np.zeros((2, cells + 1)), np.argsort(sample["draws"], axis=1)
    _grow(*_neighbours(sample), orders, counted, np.empty(cells, np.int64), moments)
    return moments @ _binomial(cells, chances).T / colourings


class GraphComponents(OfColourings):
    """The mean number of black components and its mean square, for each p.

    The Euler number, components less holes, is the mean over all colourings of the mosaic at hand.
    """

    def measure(self, sample: Sample) -> Sums:
        _require(sample, "pairs", "cell_graph")
        p, cells, edges = self.chances, sample["draws"].shape[1], len(sample["pairs"])
        means, squares = _moments(sample, np.ones(cells, bool), p)
        sums = {"components": means, "squares": squares}
        if "valencies" in sample:
            vertices = np.bincount(sample["valencies"])
            filled = np.polynomial.polynomial.polyval(p, np.append(vertices, 0))
            sums["euler_number"] = cells * p - edges * p**2 + filled
        return sums | {"mosaics": np.array(1), "cells": np.array(cells)}

    def quantities(self, batches: Batches) -> Quantities:
        """Counts are per mosaic. Where p is a list, each name ends in _p and its value."""
        count, each = (batches.ratio("components", key) for key in ("mosaics", "cells"))
        found = {
            "components": Quantity(count, NOT_NEGATIVE, "of black cells"),
            "components_per_cell": Quantity(each, SHARE, "the same over the number of cells"),
        }
        if "euler_number" in batches.total:
            euler = batches.ratio("euler_number", "mosaics")
            found["euler_number"] = Quantity(euler, meaning="components less their holes")
        cells = Quantity(batches.ratio("cells", "mosaics"), NOT_NEGATIVE, "in a mosaic")
        return {"cells": cells} | {
            name + suffix: replace(own, estimate=own.estimate[list(self.chances).index(p)])
            for name, own in found.items()
            for suffix, p in self.suffixes.items()
        }


class GraphDensity(OfColourings):
    """Black components per cell in the whole plane, for each p.

    A component counts if its leftmost cell is far from the window's border, so that those which
    the border cuts have little effect. It is largest at the percolation threshold, where it adds
    about 2% in a window of 6400 cells.
    """

    margin: Annotated[float, Field(ge=0, lt=0.5)]
    """The share of each side of the window, at both ends, in which cells are not counted."""

    def measure(self, sample: Sample) -> Sums:
        _require(sample, "places", "cell_graph")
        inner = np.abs(sample["places"] - 0.5).max(axis=1) <= 0.5 - self.margin
        order = np.argsort(sample["places"][:, 0])
        from_left = {
            "pairs": np.argsort(order)[sample["pairs"]],
            "draws": sample["draws"][:, order],
        }
        valencies = sample.get("valencies", np.empty(0, int))
        return {
            "components": _moments(from_left, inner[order], self.chances)[0],
            "cells": inner.sum(),
            "neighbours": inner[sample["pairs"]].sum(),
            "vertices": np.array(len(valencies)),
            "valencies": valencies.sum(),
        }

    def curves(self, batches: Batches) -> list[Curve]:
        per_cell = batches.ratio("components", "cells").within(0, 1)
        return [Curve("per_cell", per_cell, self.axis, "black components per cell")]


class GraphBorders(OfColourings):
    """The black area, the length of its border, and the width of its runs along rows.

    "widths" is the mean width in the mosaic at hand, whereas area over runs pools all mosaics.
    """

    needs_labels = True

    def measure(self, sample: Sample) -> Sums:
        _require(sample, "segments", "cell_graph")
        dx, dy = (sample["segments"][:, 2:] - sample["segments"][:, :2]).T
        return self.summed(sample, np.hypot(dx, dy), np.abs(dy))

    def summed(self, sample: Sample, lengths: Array, heights: Array) -> Sums:
        """From the length of each pair's edge, and the number of rows that it crosses."""
        black = sample["draws"].T[:, None] < self.chances[:, None]
        first, second = sample["pairs"].T
        on_border = (black[first] != black[second]).mean(axis=2)
        area, runs = sample["areas"] @ black.mean(axis=2), heights @ on_border / 2
        return {
            "area": area,
            "border": lengths @ on_border,
            "runs": runs,
            "widths": np.divide(area, runs, out=np.full_like(area, np.nan), where=runs > 0),
            "mosaics": np.array(1),
        }

    def curves(self, batches: Batches) -> list[Curve]:
        width = batches.ratio("area", "runs").within(0)
        return [Curve("width", width, self.axis, "mean black run (pixels)")]


class RowRuns(OfColourings):
    """What T(r) needs of a block of regular cells: `Runs.merges`, with a row for each p."""

    longest: Count

    def measure(self, sample: Sample) -> Sums:
        _require(sample, "row_length", "cell_block")
        side, edges = int(sample["row_length"]), int(sample["edges"])
        draws, stride = sample["draws"].reshape(-1, side, side), (side + 2) | 1
        # All colourings lie in one image, with white between them. Rows keep their parity.
        image = np.ones((len(draws), (side + 2) // 2 * 2, stride))
        image[:, :side, 1 : side + 1] = draws
        unit, merges = 2 if edges == 6 else 1, []
        for p in self.chances:
            bounds = bounds_of_runs(image < p)
            if edges == 6:  # odd rows of hexagons are shifted by half a cell
                bounds = 2 * bounds + (bounds // stride & 1)
            runs = Runs.joined(
                bounds, unit * stride, unit=unit, odd_only=edges == 3, longest=self.longest
            )
            merges.append(runs.merges())
        return stacked(merges)

    def quantities(self, batches: Batches) -> Quantities:
        touched = batches.estimate(touched_if_any)
        found: Quantities = {}
        for k, p in enumerate(self.chances):
            own = Quantity(touched[k], (1, math.inf), "T(r): components above that a run touches")
            found |= own.series(f"touched_p{p:g}_", range(1, self.longest + 1))
        return found


@inline
def _blacken(starts: Array, neighbours: Array, counted: Array, parents: Array, cell: int) -> int:
    """Join a cell to its black neighbours, and give the gain in `counted` roots.

    A component's root is its first cell, and a white cell's parent is -1.
    """
    parents[cell] = own = cell
    gain = int(counted[cell])
    for k in range(starts[cell], starts[cell + 1]):
        if parents[neighbours[k]] >= 0:
            other = root(parents, neighbours[k])
            if other != own:
                parents[max(own, other)] = min(own, other)
                gain -= counted[max(own, other)]
                own = min(own, other)
    return gain


@kernel
def _grow(
    starts: Array, neighbours: Array, orders: Array, counted: Array, parents: Array, moments: Array
) -> None:
    for colouring in range(len(orders)):
        for cell in range(len(parents)):
            parents[cell] = -1
        count = 0
        for k in range(len(parents)):
            count += _blacken(starts, neighbours, counted, parents, orders[colouring, k])
            moments[0, k + 1] += count
            moments[1, k + 1] += count * count
