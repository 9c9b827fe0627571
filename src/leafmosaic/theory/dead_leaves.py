"""Exact expectations of the dead leaves model (Lee et al. 2001, Sec. 2.4 and the Appendix)."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.curve_fits import OffsetPowerLaw, log_slope, offset_power_law
from leafmosaic.geometry.shapes import Shape, disk_overlap
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.theory.covariogram import along_axes, overlap

DISK = Shape.of("disk")


def p_same(distance: ArrayLike, radii: PowerLaw, shape: Shape = DISK) -> Array:
    """The probability that two points lie on one leaf: Eq. 38, for any shape and size law.

    It is also C(x) / C(0), by Eq. 19. For upright shapes it is the mean along rows and columns.
    """
    shares = np.array([overlap(shape, radii, distance, turn) for turn in along_axes(shape)])
    return (shares / (2 - shares)).mean(axis=0)


def power_law(
    lags: ArrayLike, ends: Sequence[float], radii: PowerLaw, shape: Shape = DISK
) -> OffsetPowerLaw:
    """The fit of Eq. 20 to `p_same` at those `lags` that lie between `ends`."""
    return offset_power_law(lags, p_same(lags, radii, shape), ends)


def scaling_exponent(radii: PowerLaw, distances: ArrayLike = (2, 4, 8, 16)) -> float:
    """Half the log-log slope of P_same(x) - P_same(2x). It is 0 if Eq. 8 holds.

    The distances double. The difference is the variance that an octave of scales adds.
    """
    distances = np.asarray(distances)
    return float(log_slope(distances[:-1], -np.diff(p_same(distances, radii)))) / 2


def overlap_cubic() -> Array:
    """a0 to a3 of Eq. 40: the least-squares cubic for the overlap of two disks on all of [0, 2]."""
    nodes, weights = np.polynomial.legendre.leggauss(200)
    return np.polynomial.polynomial.polyfit(nodes + 1, disk_overlap(nodes + 1), 3, w=weights**0.5)


def p_same_by_cubic(distance: ArrayLike, r_min: float, r_max: float, cubic: ArrayLike) -> Array:
    """Eq. 38 with the approximations of Eqs. 41 and 50, for disks of the cubic law."""
    distance, (a0, *others) = np.asarray(distance, dtype=float), np.asarray(cubic)
    upper, lower = np.minimum(distance / r_min, 2), np.minimum(distance / r_max, 2)
    integral = a0 * np.log(upper / lower)
    integral += sum(a * (upper**k - lower**k) / k for k, a in enumerate(others, start=1))
    return integral / (2 * math.log(r_max / r_min) - integral)


def difference_below(difference: ArrayLike, same: float) -> Array:
    """The distribution function of Eq. 17: Laplace greys of variance 1, where P_same is `same`."""
    difference = np.asarray(difference, dtype=float)
    scaled = math.sqrt(2) * np.abs(difference)
    tail = (1 - same) * (2 + scaled) * np.exp(-scaled) / 4
    return np.where(difference < 0, tail, 1 - tail)


def p_constant(screen: float, radii: PowerLaw) -> float:
    """Eq. 45: the probability that one disk fills a circular screen of radius `screen`."""

    def mean_square(law: PowerLaw, shift: float) -> float:
        return law.moment(2) + 2 * shift * law.moment(1) + shift**2

    large, share = radii.between(screen, math.inf)
    return max(share * mean_square(large, -screen) / mean_square(radii, screen), 0.0)


def area_below(radius: float, radii: PowerLaw) -> float:
    """The fraction of the image that shows leaves smaller than `radius` (Eq. 37)."""
    return radii.weighted(2).between(0, radius)[1]
