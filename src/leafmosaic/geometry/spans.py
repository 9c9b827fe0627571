"""Where a row crosses a convex shape. Every painter rasterises with these.

`outline` works out a grain's constants once, and `span` then serves one row or sixteen lanes.
A point belongs to the shape when left <= x < right.
"""

import math
from typing import Any

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN
from leafmosaic.geometry.lanes import greater, lesser, root
from leafmosaic.jit import inline

_FAR = 1e300


def form_table(edges: Array, grains: int) -> Array:
    """Room for the constants of so many grains: three for an ellipse, or for each edge."""
    return np.empty((grains, max(len(edges), 1), 3))


@inline
def outline(
    grains: Array, index: int, edges: Array, forms: Array, slot: int
) -> tuple[float, float]:
    """Write a grain's constants to forms[slot]. Return how far it extends along x and y."""
    radius, aspect = grains[RADIUS, index], grains[ASPECT, index]
    cos, sin = grains[COS, index], grains[SIN, index]
    if len(edges) == 0:
        if aspect == 1:
            forms[slot, 0, 0], forms[slot, 0, 1], forms[slot, 0, 2] = radius * radius, 1.0, 0.0
            return radius, radius
        flat = aspect * aspect
        tall, wide = sin * sin + flat * cos * cos, cos * cos + flat * sin * sin
        inverse = 1 / tall
        forms[slot, 0, 0] = radius * radius * flat * inverse
        forms[slot, 0, 1] = flat * inverse * inverse
        forms[slot, 0, 2] = sin * cos * (1 - flat) * inverse
        return radius * math.sqrt(wide), radius * math.sqrt(tall)
    wide = tall = 0.0
    for k in range(len(edges)):
        nx = edges[k, 0] * cos - edges[k, 1] * sin
        ny = edges[k, 0] * sin + edges[k, 1] * cos
        inverse = 1 / greater(abs(nx), 1e-100)
        offset = radius * (edges[k, 2] + edges[k, 3] * aspect) * inverse
        # Each edge bounds one side; pushing it out of sight on the other side saves a branch.
        forms[slot, k, 0] = ny * inverse
        forms[slot, k, 1] = greater(offset, math.copysign(_FAR, nx))
        forms[slot, k, 2] = greater(offset, math.copysign(_FAR, -nx))
        x, y = edges[k, 4], edges[k, 5] * aspect
        wide, tall = greater(abs(x * cos - y * sin), wide), greater(abs(x * sin + y * cos), tall)
    return radius * wide, radius * tall


@inline
def span(edges: Array, forms: Array, slot: int, dy: Any) -> tuple[Any, Any]:
    """The ends of the row at `dy` from the centre, relative to it. Empty if left >= right."""
    if len(edges) == 0:
        half = root(greater(forms[slot, 0, 0] - forms[slot, 0, 1] * dy * dy, 0.0))
        middle = forms[slot, 0, 2] * dy
        return middle - half, middle + half
    shift = forms[slot, 0, 0] * dy
    left, right = shift - forms[slot, 0, 1], forms[slot, 0, 2] - shift
    for k in range(1, len(edges)):
        shift = forms[slot, k, 0] * dy
        left = greater(left, shift - forms[slot, k, 1])
        right = lesser(right, forms[slot, k, 2] - shift)
    return left, right
