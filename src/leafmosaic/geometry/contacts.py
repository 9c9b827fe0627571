"""Whether two ellipses, or two rectangles, meet. No pixels are involved."""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN, X, Y

_HALVINGS = 24


def bounding_radii(grains: Array, *, ellipses: bool) -> Array:
    return grains[RADIUS] * (1 if ellipses else np.hypot(1, grains[ASPECT]))


def meet(first: Array, second: Array, *, ellipses: bool) -> Array:
    """For each column of two arrays of grains, which may be broadcast."""
    gap = second[X] - first[X] + 1j * (second[Y] - first[Y])
    if ellipses:
        return _contact(gap, _form(first), _form(second)) <= 1
    sides = [
        (axis, half)
        for grains in (first, second)
        for axis, half in (
            (grains[COS] + 1j * grains[SIN], grains[RADIUS]),
            (1j * grains[COS] - grains[SIN], grains[RADIUS] * grains[ASPECT]),
        )
    ]

    def separates(axis: Array) -> Array:
        reach = sum(half * np.abs((own * axis.conj()).real) for own, half in sides)
        return np.abs((gap * axis.conj()).real) > reach

    return ~np.any([separates(axis) for axis, _ in sides], axis=0)


def _form(grains: Array) -> tuple[Array, Array]:
    """(m, z), such that an ellipse reaches sqrt(m + Re(z / u^2)) along the unit vector u."""
    long, short = grains[RADIUS] ** 2, (grains[RADIUS] * grains[ASPECT]) ** 2
    return (long + short) / 2, (long - short) / 2 * (grains[COS] + 1j * grains[SIN]) ** 2


def _contact(gap: Array, first: tuple[Array, Array], second: tuple[Array, Array]) -> Array:
    """Perram and Wertheim's function: the square of the factor by which both must grow to touch.

    It is the maximum over s of s (1 - s) gap' ((1 - s) A + s B)^-1 gap, which is concave in s.
    """
    length, turned = np.abs(gap) ** 2, gap.conj() ** 2
    start, end = (m * length - (z * turned).real for m, z in (first, second))
    a, b, c = (
        m * n - (z * w.conj()).real
        for (m, z), (n, w) in ((first, first), (first, second), (second, second))
    )

    def value(s: Array) -> Array:
        t = 1 - s
        return s * t * (t * start + s * end) / (t * t * a + 2 * s * t * b + s * s * c)

    best = np.full(gap.shape, 0.5)
    for step in 0.25 * 0.5 ** np.arange(_HALVINGS):
        best += np.where(value(best + 1e-9) > value(best - 1e-9), step, -step)
    return value(best)
