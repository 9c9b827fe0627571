"""The sequence of a mosaic's colours along transects (Schachter and Ahuja 1979, Sec. 3.2)."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.references import LineMosaic, Lists
from leafmosaic.statistics.reports import Curve, Quantities, lag_axis
from leafmosaic.theory.transects import memory_of, transition_matrix

SHORT_LAGS = (1, 2, 3)
_MOST_PIXELS = 2**21
"""On the transects of a user's map."""


class Transitions(Statistic):
    """Counts along every `stride`-th row and column of a map of colours.

    "pairs"[lag, i, j] and "triples"[lag, i, j, k] count colours at equal intervals, and "short"
    counts pairs at SHORT_LAGS. "runs"[i, n - 1] counts runs of n pixels, or at least `longest`.
    Over the whole map, "corners" counts the 2 x 2 "blocks" in which one pixel differs from three.
    """

    kinds = frozenset({"labels"})
    needs_labels = True

    colours: Annotated[int, Field(ge=2, le=32)]
    lags: Annotated[tuple[Count, ...], Field(min_length=1)]
    longest: Annotated[int, Field(ge=1, le=10**5)]
    stride: Count

    def measure(self, sample: Sample) -> Sums:
        if "colours" not in sample:
            raise InputError("transitions need a map of colours, which this model does not have")
        colours = sample["colours"]
        if colours.min() < 0:
            raise InputError("transitions need colours that are numbered from 0")
        if colours.max() >= self.colours:
            raise InputError(f"colours={self.colours} is fewer than the model has")
        rows, columns = (
            self._along(np.array(side[:: self.stride], np.uint8, order="C"))
            for side in (colours, colours.T)
        )
        across, down = colours[:, 1:] != colours[:, :-1], colours[1:] != colours[:-1]
        turns = (across[1:] != across[:-1]) & (down[:, 1:] != down[:, :-1])
        blocks = {"corners": np.array(np.count_nonzero(turns)), "blocks": np.array(turns.size)}
        return {key: rows[key] + columns[key] for key in rows} | blocks

    def _along(self, transects: Array) -> Sums:
        m, lags = self.colours, list({*SHORT_LAGS, *self.lags})
        # The third colour is m where the transect ends before it.
        counts = np.zeros((len(lags), m, m, m + 1), np.int64)
        within = np.array([min(lag, transects.shape[1]) for lag in lags])
        _count_triples(transects, within, m, counts)
        pairs = dict(zip(lags, counts.sum(axis=-1), strict=True))
        triples = dict(zip(lags, counts[..., :m], strict=True))
        return {
            "pairs": np.array([pairs[lag] for lag in self.lags]),
            "triples": np.array([triples[lag] for lag in self.lags]),
            "short": np.array([pairs[lag] for lag in SHORT_LAGS]),
            "runs": self._runs(transects.astype(np.intp)),
        }

    def _runs(self, transects: Array) -> Array:
        """Only runs that start with `longest` pixels to spare count, so the border cuts none."""
        starts = np.flatnonzero(np.diff(transects, prepend=-1))
        lengths = np.minimum(np.diff(starts, append=transects.size), self.longest)
        place = starts % transects.shape[1]
        whole = (place > 0) & (place <= transects.shape[1] - self.longest)
        kinds = (transects.ravel()[starts] * self.longest + lengths - 1)[whole]
        return np.bincount(kinds, minlength=self.colours * self.longest).reshape(self.colours, -1)

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        return {"stride": -(-first["labels"].size // _MOST_PIXELS)}

    def quantities(self, batches: Batches) -> Quantities:
        return {}

    def curves(self, batches: Batches) -> list[Curve]:
        pairs = batches.mapped(lambda sums: {"pairs": sums["pairs"]})
        same = pairs.estimate(lambda s: np.einsum("lii->l", s["pairs"]) / s["pairs"].sum((1, 2)))
        return [
            Curve("same_colour", same.within(0, 1), lag_axis(self.lags), "chance of one colour")
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: LineMosaic) -> Lists:
        if math.isnan(reference.step) or "matrix" not in curves:
            return {}
        return {"matrix": transition_matrix(reference.shares, reference.step ** curves["lags"])}


@kernel
def _count_triples(transects: Array, lags: Array, m: int, counts: Array) -> None:
    for k in range(len(lags)):
        for row in range(len(transects)):
            first, second = transects[row], transects[row, lags[k] :]
            third = second[lags[k] :]
            for j in range(len(second)):
                counts[k, first[j], second[j], third[j] if j < len(third) else np.uint8(m)] += 1


_SLOPE_AT_0 = np.array([3, -3 / 2, 1 / 3])
"""The slope at 0 of the cubic through the origin and the values at lags 1, 2 and 3."""


def matrices(batches: Batches) -> Estimate:
    """[lag, i, j]: the chance of colour j, a lag after colour i."""
    return batches.estimate(lambda sums: sums["pairs"] / sums["pairs"].sum(axis=2, keepdims=True))


def memory(batches: Batches) -> Estimate:
    """At each lag: see `memory_of`."""
    return batches.estimate(lambda sums: memory_of(sums["triples"]))


def _changes(sums: Sums) -> Array:
    """Changes from colour i to j per unit length, with those that fall between pixels."""
    joint = sums["short"] / sums["short"].sum(axis=(1, 2), keepdims=True)
    return np.tensordot(_SLOPE_AT_0, joint, 1) * (1 - np.eye(joint.shape[1]))


def patch_widths(batches: Batches) -> Estimate:
    """The mean length of a run of each colour along a line in the plane."""

    def widths(sums: Sums) -> Array:
        return sums["short"][0].sum(axis=1) / sums["short"][0].sum() / _changes(sums).sum(axis=1)

    return batches.estimate(widths)


def edge_density(batches: Batches, greys: Array) -> Estimate:
    """The sum of the jumps in grey per unit length of a transect."""
    jumps = np.abs(np.subtract.outer(greys, greys))
    return batches.estimate(lambda sums: (_changes(sums)[: len(greys), : len(greys)] * jumps).sum())


def diagonal_steps(batches: Batches) -> Estimate:
    """Per pixel, in the chain code of the borders. Each cuts one of the two corners of a stair."""
    return batches.ratio("corners", "blocks") * 0.5


def run_survival(batches: Batches) -> Estimate:
    """[i, n - 1]: the share of the runs of colour i that have at least n pixels."""

    def survival(sums: Sums) -> Array:
        longer = sums["runs"][:, ::-1].cumsum(axis=1)[:, ::-1]
        return longer / longer[:, :1]

    return batches.estimate(survival)
