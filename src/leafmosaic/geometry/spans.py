"""Where a row crosses a convex shape. Every painter rasterises with these.

`outline` works out a grain's constants once, and `span` then serves one row or sixteen lanes.
A point belongs to the shape when left <= x < right.
"""

from typing import Any

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN
from leafmosaic.geometry.lanes import greater, lesser, root, store
from leafmosaic.jit import inline


def form_table(edges: Array, grains: int) -> Array:
    """Room for the constants of so many grains: three for an ellipse, or for each row of edges."""
    return np.empty((max(len(edges), 1), 3, grains))


@inline
def outline(
    grains: Array, index: int, edges: Array, forms: Array, slot: int
) -> tuple[float, float]:
    """Write a grain's constants to a slot of `forms`. Return how far it extends along x and y."""
    radius, aspect = grains[RADIUS, index], grains[ASPECT, index]
    if len(edges) == 0 and aspect == 1:
        forms[0, 0, slot], forms[0, 1, slot], forms[0, 2, slot] = radius * radius, 1.0, 0.0
        return radius, radius
    return outline_of(radius, grains[COS, index], grains[SIN, index], aspect, edges, forms, slot)


@inline
def outline_of(
    radius: Any, cos: Any, sin: Any, aspect: Any, edges: Array, forms: Array, slot: int
) -> tuple[Any, Any]:
    """`outline` for one grain's values, or for lanes of them, which fill sixteen slots."""
    slots = forms.shape[2]
    if len(edges) == 0:
        flat = aspect * aspect
        tall, wide = sin * sin + flat * cos * cos, cos * cos + flat * sin * sin
        inverse = 1.0 / tall
        store(forms, slot, radius * radius * flat * inverse)
        store(forms, slot + slots, flat * inverse * inverse)
        store(forms, slot + 2 * slots, sin * cos * (1.0 - flat) * inverse)
        return radius * root(wide), radius * root(tall)
    wide = tall = radius * 0.0
    for k in range(len(edges)):
        # A level edge is tilted by next to nothing, so that it too crosses every row.
        inverse = 1.0 / (edges[k, 0] * cos - edges[k, 1] * sin + 1e-100)
        front = radius * (edges[k, 2] + edges[k, 3] * aspect) * inverse
        back = front * -edges[k, 4]
        store(forms, slot + 3 * k * slots, (edges[k, 0] * sin + edges[k, 1] * cos) * inverse)
        store(forms, slot + (3 * k + 1) * slots, lesser(front, back))
        store(forms, slot + (3 * k + 2) * slots, greater(front, back))
        x, y = edges[k, 5], edges[k, 6] * aspect
        dx, dy = x * cos - y * sin, x * sin + y * cos
        wide, tall = greater(dx * dx, wide), greater(dy * dy, tall)
    return radius * root(wide), radius * root(tall)


@inline
def span(edges: Array, forms: Array, slot: int, dy: Any) -> tuple[Any, Any]:
    """The ends of the row at `dy` from the centre, relative to it. Empty if left >= right."""
    if len(edges) == 0:
        half = root(greater(forms[0, 0, slot] - forms[0, 1, slot] * dy * dy, 0.0))
        middle = forms[0, 2, slot] * dy
        return middle - half, middle + half
    shift = forms[0, 0, slot] * dy
    left, right = forms[0, 1, slot] - shift, forms[0, 2, slot] - shift
    for k in range(1, len(edges)):
        shift = forms[k, 0, slot] * dy
        left = greater(left, forms[k, 1, slot] - shift)
        right = lesser(right, forms[k, 2, slot] - shift)
    return left, right
