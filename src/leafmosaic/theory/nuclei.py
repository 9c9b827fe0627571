"""W(d) by quadrature, for the three tessellations on Poisson nuclei of intensity 1.

Each integral is tabulated on first use, and is good to 1e-6.
"""

import math
from collections.abc import Callable
from functools import cache, wraps

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.theory.quadrature import gauss

_REACH = 5.0
"""Beyond this distance W(d) is below 1e-9."""
_KNOTS = 100

_CONE = (math.pi / 3 / math.gamma(4 / 3)) ** 1.5
"""Johnson-Mehl: the mean number of births in a cone of height 1. This many leave intensity 1."""
JOHNSON_MEHL_PERIMETER = 12 / math.pi * math.gamma(5 / 3) * _CONE ** (1 / 3)

_Curve = Callable[[Array], Array]


def _tabulated(integral: Callable[[float], float]) -> _Curve:
    @cache
    def spline() -> _Curve:
        knots = _REACH * np.linspace(0, 1, _KNOTS) ** 2
        return scipy.interpolate.CubicSpline(knots, [1, *map(integral, knots[1:])])

    @wraps(integral)
    def same_cell(distance: Array) -> Array:
        return np.where(distance < _REACH, spline()(np.minimum(distance, _REACH)).clip(0, 1), 0)

    return same_cell


def _union(place: Array, distance: float) -> tuple[Array, Array]:
    """The area of the two disks through a point, centred `distance` apart, and its Jacobian.

    The point has elliptic coordinates `place`, with the two centres as foci.
    """
    point = distance / 2 * np.cosh(place)
    left, right = distance / 2 + point, distance / 2 - point
    sectors = sum(abs(arm) ** 2 * (np.pi - abs(np.angle(arm))) for arm in (left, right))
    return sectors + distance * point.imag, abs(left * right)


@_tabulated
def voronoi(distance: float) -> float:
    """Two points share a nucleus if no other lies in the disks about them that pass through it."""
    (out, out_weights), (around, around_weights) = gauss(64), gauss(16)
    end = math.acosh(1 + 6 / distance)
    area, jacobian = _union(end * out[:, None] + 0.5j * np.pi * around, distance)
    return float(2 * np.pi * end * out_weights @ (jacobian * np.exp(-area)) @ around_weights)


@_tabulated
def johnson_mehl(distance: float) -> float:
    """As for Voronoi, with two cones of space and time in place of the disks.

    The cones are fixed by the times at which the cell reaches the two points. All the nuclei that
    give those times lie on an arc of a hyperbola, and the cones' sections are disks through it.
    """
    (out, out_weights), (around, around_weights) = gauss(64), gauss(12)
    end, turn = math.acosh(1 + 6 / distance), np.pi / 2 * around
    along = end * out[:, None]
    rise = end * distance / 2 * np.sinh(along)
    sections, jacobian = _union(along + 1j * turn, distance)
    tips = np.pi / 3 * (distance / 2) ** 3 * (2 + 6 * np.cos(turn) ** 2)
    volume = tips + _running(len(out)) @ (sections * rise)
    nuclei = end * _running(len(out)) @ jacobian
    rate = 3 * _CONE / np.pi
    density = rate * nuclei * rise * np.exp(-rate * volume)
    return float(2 * np.pi * out_weights @ density @ around_weights)


@cache
def _running(count: int) -> Array:
    """The matrix that turns values at Gauss's nodes into integrals from 0 up to each."""
    legendre, nodes = np.polynomial.legendre, 2 * gauss(count)[0] - 1
    series = np.linalg.inv(legendre.legvander(nodes, count - 1))
    return legendre.legvander(nodes, count) @ legendre.legint(series, lbnd=-1) / 2


@cache
def _delaunay_shapes() -> tuple[Array, Array]:
    """The longest level chord of triangles in the unit circle, and the share of the plane of each.

    Miles (1970): a typical triangle's corners are uniform on its circle, weighted by its area.
    """
    nodes, weights = gauss(14)
    u, v, w, right, left = np.meshgrid(nodes, nodes, nodes, [1, -1], [1, -1], indexing="ij")
    top, middle, bottom = np.pi * u * v * w, np.pi * u * v, np.pi * u  # angles from the zenith
    a, b, c = np.exp(1j * np.array([top * left, middle, bottom * right]))
    area = abs(((b - a).conj() * (c - a)).imag) / 2
    shares = np.einsum("i,j,k,ijklm->ijklm", weights, weights, weights, u**2 * v * area**2)
    return (2 * area / (a - c).real).ravel(), shares.ravel() / shares.sum()


@_tabulated
def delaunay(distance: float) -> float:
    """A triangle moved by d keeps (1 - d / chord)^2 of itself. Its radius is integrated exactly."""
    chords, shares = _delaunay_shapes()
    c = math.sqrt(math.pi) * distance / chords
    return float(shares @ (np.exp(-(c**2)) - 0.75 * math.sqrt(math.pi) * c * scipy.special.erfc(c)))
