"""Independently coloured cells along a transect (Schachter and Ahuja 1979, Sec. 3).

W is the chance of one cell, at any number of distances; colours take the last axes.
"""

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array


def transition_matrix(shares: Array, same_cell: ArrayLike) -> Array:
    """Eq. 1: the chance of colour j at the far point, given colour i at the near one."""
    return shares + np.multiply.outer(same_cell, np.eye(len(shares)) - shares)


def pair_chances(shares: Array, same_cell: ArrayLike) -> Array:
    """The chance of colours i and j at two points."""
    return shares[:, None] * transition_matrix(shares, same_cell)


def triple_chances(shares: Array, next_cell: Array, outer_cell: Array) -> Array:
    """The same for three evenly spaced points, from W(d) and W(2d).

    Cells must be convex, so that one which holds the outer points holds the middle one.
    """
    one = np.diag(shares)
    together = one[:, :, None] * np.eye(len(shares))
    split = np.multiply.outer(one, shares) + np.multiply.outer(shares, one)
    apart = np.multiply.outer(np.outer(shares, shares), shares)
    chances = np.stack(
        [outer_cell, next_cell - outer_cell, 1 - 2 * next_cell + outer_cell], axis=-1
    )
    return np.tensordot(chances, np.array([together, split, apart]), 1)


def memory_of(triples: Array) -> Array:
    """How much likelier a colour is to last a step if it has just lasted one than if it is new.

    It is averaged over the colours that occur, from chances or counts. A Markov chain has 0.
    """
    lasts, old = np.einsum("...iii->...i", triples), np.einsum("...iik->...i", triples)
    all_last, seen = np.einsum("...hii->...i", triples), np.einsum("...hik->...i", triples)
    with np.errstate(divide="ignore", invalid="ignore"):
        gains = np.where(seen > 0, lasts / old - (all_last - lasts) / (seen - old), 0)
        return gains.sum(axis=-1) / (seen > 0).sum(axis=-1)
