"""What the pulses of a cascade add to the first and second differences of ln Q.

A pulse with the jump J adds v J to a difference, where v is that difference of its kernel. If m(v)
is the measure of the pulses with each v, the difference has the characteristic function
exp(density x the sum of m(v) psi(i t v)). The measures here lie on the fixed `VALUES` of |v|.
"""

import math
from functools import cache

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.theory.cascade import Kernel

PER_OCTAVE = 8
VALUES = 2.0 ** (np.arange(-10 * PER_OCTAVE, 1) / PER_OCTAVE)
_RATIOS = np.linspace(-11, 1, 193) * math.log(2)
"""ln(lag / diameter). From the last on, no pulse covers two of a difference's points."""
_ALONG, _ACROSS = 120, 20


def measures(kernel: Kernel, lags: Array, inner: float, outer: float) -> Array:
    """(4, ..., value) for `lags` of the shape (..., axis), with the axes (..., y, x).

    The four are the measures of v > 0 and of v < 0 for f(x + lag) - f(x), and then the same for
    (f(x - lag) + f(x + lag)) / 2 - f(x).
    """
    if kernel.name == "smooth":
        spans = np.log(np.multiply.outer([1, 1, 2, 2], np.linalg.norm(lags, axis=-1)))
        small, large = (_below(kernel.dimensions, spans - math.log(d)) for d in (inner, outer))
        return small - large
    offsets = np.moveaxis(np.multiply.outer([0, 1, 2], lags), -1, 0)
    whole, near, far = kernel.overlap(list(offsets), inner, outer)
    found = np.zeros((4, *whole.shape, len(VALUES)))
    half = -1 - PER_OCTAVE
    found[:2, ..., -1] = whole - near
    # A convex pulse covers one end, or one end and the middle, or the middle alone.
    found[2, ..., half] = 2 * (whole - near)
    found[3, ..., half] = 2 * (near - far)
    found[3, ..., -1] = whole - 2 * near + far
    return found


def _below(dimensions: int, ratios: Array) -> Array:
    """The measures of the smooth pulses whose ln(span / diameter) is below `ratios`."""
    table = _smooth_table(dimensions)
    places = np.maximum(ratios - _RATIOS[0], 0) / (_RATIOS[1] - _RATIOS[0])
    left = np.minimum(places.astype(int), len(_RATIOS) - 2)  # beyond the table it is linear
    kinds = np.arange(4).reshape(-1, *[1] * (ratios.ndim - 1))
    low, high = table[kinds, left], table[kinds, left + 1]
    return low + (places - left)[..., None] * (high - low)


@cache
def _smooth_table(dimensions: int) -> Array:
    """(4, ratio, value), by the midpoint rule over the centres of a pulse of radius 1."""
    y = (np.arange(_ACROSS)[:, None] + 0.5) / _ACROSS if dimensions > 1 else np.zeros((1, 1))
    along = _ALONG * (1 if dimensions > 1 else _ACROSS)
    shares = (1 / 2, 2 / math.pi, 1.5 * y)[dimensions - 1] / len(y) * np.ones((len(y), along))
    nodes, table = np.append(0, VALUES), np.zeros((4, len(_RATIOS), len(VALUES)))
    for k, half in enumerate(np.exp(_RATIOS)):  # half of the span, in radii
        x = (1 + half) * ((2 * np.arange(along) + 1) / along - 1)
        left, middle, right = (
            np.maximum(1 - y**2 - (x + d) ** 2, 0) ** 2 for d in (-half, 0, half)
        )
        weights = shares * 2 * (1 + half) / along
        first, second = right - left, (left + right) / 2 - middle
        for kind, values in enumerate([first, -first, second, -second]):
            places = np.interp(values[values > 0], nodes, np.arange(len(nodes)))
            below, own = places.astype(int), weights[values > 0]
            above = own * (places - below)
            masses = np.bincount(below, own - above, len(nodes) + 1)
            table[kind, k] = (masses + np.bincount(below + 1, above, len(nodes) + 1))[1:-1]
    table[3, :, 0] += (table[2] - table[3]) @ VALUES / VALUES[0]  # the exact mean of v is 0
    return scipy.integrate.cumulative_trapezoid(table, _RATIOS, axis=1, initial=0)
