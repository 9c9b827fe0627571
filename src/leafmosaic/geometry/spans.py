"""Where a row crosses a convex shape. Every painter rasterises with these.

`outline` works out a grain's constants once, and `span` then serves one row or sixteen lanes.
A point belongs to the shape when left <= x < right.
"""

from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import inline
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN
from leafmosaic.geometry.lanes import get, greater, lesser, root, store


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
        nx, ny, depth = get(edges, 7 * k), get(edges, 7 * k + 1), get(edges, 7 * k + 2)
        # A level edge is tilted by next to nothing, so that it too crosses every row.
        inverse = 1.0 / (nx * cos - ny * sin + 1e-100)
        front = radius * (depth + get(edges, 7 * k + 3) * aspect) * inverse
        back = front * -get(edges, 7 * k + 4)
        store(forms, slot + 3 * k * slots, (nx * sin + ny * cos) * inverse)
        store(forms, slot + (3 * k + 1) * slots, lesser(front, back))
        store(forms, slot + (3 * k + 2) * slots, greater(front, back))
        x, y = get(edges, 7 * k + 5), get(edges, 7 * k + 6) * aspect
        dx, dy = x * cos - y * sin, x * sin + y * cos
        wide, tall = greater(dx * dx, wide), greater(dy * dy, tall)
    return radius * root(wide), radius * root(tall)


@inline
def span(edges: Array, forms: Array, slot: int, dy: Any) -> tuple[Any, Any]:
    """The ends of the row at `dy` from the centre, relative to it. Empty if left >= right."""
    slots = forms.shape[2]
    a, b, c = get(forms, slot), get(forms, slot + slots), get(forms, slot + 2 * slots)
    if len(edges) == 0:
        half, middle = root(greater(a - b * dy * dy, 0.0)), c * dy
        return middle - half, middle + half
    left, right = b - a * dy, c - a * dy
    for k in range(1, len(edges)):
        at = slot + 3 * k * slots
        shift = get(forms, at) * dy
        left = greater(left, get(forms, at + slots) - shift)
        right = lesser(right, get(forms, at + 2 * slots) - shift)
    return left, right
