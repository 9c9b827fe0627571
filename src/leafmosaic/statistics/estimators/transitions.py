"""Transition matrices, their memory, and the widths and borders of patches."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.theory.transects import memory_of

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
