"""The mean covariogram of shapes of random size, on which dead leaves and bombing both rest."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.theory.quadrature import gauss

_NODES = 64
_KNOTS = 400


def overlap(shape: Shape, radii: PowerLaw, distance: ArrayLike, direction: float = 0.0) -> Array:
    """G(x) / G(0): the chance that a shape over one point also covers a point `distance` away.

    `direction`, in radians from x towards y, does not matter for isotropic shapes.
    """
    distance = np.abs(np.asarray(distance, dtype=float))
    if shape.area == 0:
        return (distance == 0) * 1.0
    if radii.low == radii.high:
        return shape.covariogram(distance / radii.low, direction) / shape.area
    # Quadrature in log r, from the smallest shape that spans the distance. Nodes crowd that end,
    # where the covariogram has its corners.
    nodes, weights = gauss(_NODES)
    start = np.clip(distance / shape.diameter, radii.low, radii.high)[..., None]
    span = np.log(radii.high / start)
    radius = start * np.exp(span * nodes**2)
    power, whole = 3 - radii.exponent, math.log(radii.high / radii.low)
    heavier_end = radii.high if power > 0 else radii.low
    mass = -math.expm1(-abs(power) * whole) / abs(power) if power else whole
    density = (radius / heavier_end) ** power * span * 2 * nodes * weights / mass
    scaled = distance[..., None] / radius
    is_dear = shape.isotropic and shape.name != "disk"
    covariogram = _tabulated(shape)(scaled) if is_dear else shape.covariogram(scaled, direction)
    return np.minimum((covariogram * density).sum(axis=-1) / shape.area, 1)


@lru_cache(maxsize=8)
def _tabulated(shape: Shape) -> Callable[[Array], Array]:
    """The covariogram of an isotropic shape, whose mean over directions is dear."""
    knots = shape.diameter * np.linspace(0, 1, _KNOTS) ** 2
    curve = scipy.interpolate.PchipInterpolator(knots, shape.covariogram(knots))
    return lambda distance: (
        curve(np.minimum(distance, shape.diameter)) * (distance < shape.diameter)
    )


def along_axes(shape: Shape) -> tuple[float, ...]:
    """The directions to average over for pairs of pixels along rows and columns."""
    return (0.0,) if shape.isotropic else (0.0, math.pi / 2)
