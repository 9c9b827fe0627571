"""Gauss's rule of integration."""

from functools import cache

import numpy as np

from leafmosaic._shared.arrays import Array


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Nodes and weights on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
