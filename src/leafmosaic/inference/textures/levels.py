"""The law of a texture's grey levels, freed of noise and of the camera's mixing."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sums

_TO_ZERO = np.array([3.0, -3.0, 1.0])
"""Extrapolates crosses with arms of 1, 2 and 3 steps to one that no edge cuts."""
_LEAST_EXCESS = 0.04
"""Below this a third colour cannot be told from the error of the moments."""
_FARTHEST = 4.0
"""Bounds in standard deviations, which keep an outlier from becoming a colour."""
_ORDERS = np.arange(6)
_LEAST_CORRELATION = 0.05
"""Neighbours that are less alike than this say nothing of each colour's noise."""
MOST_EXACT = 8
"""The most grey levels that are taken as they are."""
_EVEN = 0.7
"""Each exact level is at least this persistent, compared with the most persistent."""


def _centring(mean: float) -> Array:
    """The matrix that takes the moments of orders 0 to 5 about the mean."""
    shifts = (-mean) ** np.maximum(_ORDERS[:, None] - _ORDERS, 0)
    return scipy.special.binom(_ORDERS[:, None], _ORDERS) * shifts


def neighbour_moments(image: Array) -> Sums:
    """The sums of x^j y^k over adjacent pixels x and y, in either order, for j and k up to 5."""
    powers = np.empty((len(_ORDERS), *image.shape))
    powers[0], values = np.isfinite(image), np.nan_to_num(image)
    for order in _ORDERS[1:]:
        np.multiply(powers[order - 1], values, out=powers[order])
    sums = np.tensordot(powers[:, 1:], powers[:, :-1], ((1, 2), (1, 2)))
    sums += np.tensordot(powers[:, :, 1:], powers[:, :, :-1], ((1, 2), (1, 2)))
    return {"neighbours": sums + sums.T}


def central_moments(sums: Sums) -> Array:
    """The means of those products, about the mean. Column 0 holds the moments of one pixel."""
    means = sums["neighbours"] / sums["neighbours"][0, 0]
    centring = _centring(means[1, 0])
    return centring @ means @ centring.T


def noise_of_points(sums: Sums) -> tuple[float, float]:
    """The noise variance if each pixel shows one colour, and a weight for it: 0 if it is unknown.

    Gaussian noise adds nothing to the third and fourth cumulants. So those of one pixel, over those
    that neighbours share, give the ratio of the sill to their covariance, whatever the model. The
    noise variance may rise with the level: `slope` is the covariance of the two.
    """
    moments = central_moments(sums)
    variance, covariance = moments[2, 0], moments[1, 1]
    third, fourth = moments[3, 0], moments[4, 0] - 3 * variance**2
    shared = moments[2, 1], moments[3, 1] - 3 * variance * covariance
    sill, slope = variance, 0.0
    for _ in range(6):
        lean = 3 * (third - 2 * slope) / sill
        determinant = 2 * shared[1] - lean * shared[0]
        if not (2 * fourth - lean * third) * determinant * covariance > 0:
            return 0.0, 0.0
        ratio = (2 * fourth - lean * third) / determinant
        sill, slope = ratio * covariance, (third - ratio * shared[0]) / 2
    return variance - sill, abs(determinant) / math.hypot(2, lean) / 2


@dataclass(frozen=True)
class GreyLevels:
    """The law of the noise-free grey level, scaled to mean 0 and variance 1."""

    skewness: float
    excess: float
    """Kurtosis - skewness² - 1, which is 0 for two colours and 2 for a normal law."""
    tilt: float
    """The last entry of the Jacobi matrix, which the fifth moment fixes."""
    noise: tuple[float, ...]
    """The noise variance's mean, and its means times the level and the level's square."""

    @classmethod
    def unknown(cls) -> "GreyLevels":
        """Two equally likely colours with equal noise."""
        return cls(0.0, 0.0, 0.0, (1.0, 0.0, 1.0))

    @classmethod
    def of(cls, sums: Sums) -> "GreyLevels":
        """From the cross moments of images whose mean is near 0, and whose shapes hold a cross."""
        if not sums["crosses"].all():
            return cls.unknown()
        distinct, squared = (
            _TO_ZERO @ (sums[k] / sums["crosses"]) for k in ("distinct", "squared")
        )
        central = _centring(distinct[0]) @ np.append(1, distinct)
        return cls._scaled(central[2:], squared - distinct[1:4])

    @classmethod
    def of_points(cls, sums: Sums, noise: float) -> "GreyLevels":
        """From the neighbour moments of pixels that each show one colour, with Gaussian noise.

        It is exact for shapes of any size, since two pixels either share a colour or have
        independent ones. Below, m is the level and v the variance of its noise.
        """
        moments = central_moments(sums)
        pixel, variance = moments[:, 0], moments[2, 0] - noise
        if not noise or not moments[1, 1] > _LEAST_CORRELATION * variance > 0:
            return cls.of_means(sums, noise, 1.0)
        apart = np.outer(pixel, pixel)
        shared = apart + (moments - apart) * variance / moments[1, 1]
        m3, vm = np.linalg.solve([[1, 3], [1, 1]], [pixel[3], shared[2, 1]])
        m4, vm2, _ = np.linalg.solve(
            [[1, 6, 3], [1, 3, 0], [1, 2, 1]], [pixel[4], shared[3, 1], shared[2, 2]]
        )
        m5, *_ = np.linalg.solve(
            [[1, 10, 15], [1, 6, 3], [1, 4, 3]], [pixel[5], shared[4, 1], shared[3, 2]]
        )
        return cls._scaled(np.array([variance, m3, m4, m5]), np.array([noise, vm, vm2]))

    @classmethod
    def of_means(cls, sums: Sums, noise: float, kept: float) -> "GreyLevels":
        """From the moments of pixels that mix colours, and so keep this share of their variance.

        The noise is taken as Gaussian and the same for all colours, and the shares of the colours
        in a pixel as those of a Dirichlet process. That is within 2% for a straight edge.
        """
        second, third, fourth, fifth = central_moments(sums)[2:, 0]
        second -= noise
        fourth -= 6 * second * noise + 3 * noise**2
        fifth -= 10 * third * noise
        mixing = 1 / min(max(kept, 1e-3), 1) - 1
        gains = np.cumprod(1 + mixing / _ORDERS[1:5])
        m2, m3, m4, m5 = gains * [second, third, fourth, fifth]
        central = np.array([m2, m3, m4 - mixing * m2**2 / 2, m5 - mixing * m2 * m3 * 5 / 6])
        return cls._scaled(central, np.array([m2, 0, m2**2]))

    @classmethod
    def _scaled(cls, central: Array, noise: Array) -> "GreyLevels":
        """From the central moments of orders 2 to 5."""
        if not central[0] > 0:
            return cls.unknown()
        units = math.sqrt(central[0]) ** _ORDERS[2:]
        _, third, fourth, fifth = central / units
        excess = fourth - third**2 - 1
        tilt = (fifth - 2 * third * fourth + third**3) / max(excess, _LEAST_EXCESS)
        third, tilt = np.clip([third, tilt], -_FARTHEST * 2, _FARTHEST * 2)
        excess = min(excess, _FARTHEST**2) if excess > _LEAST_EXCESS else 0.0
        return cls(third, excess, tilt, tuple(noise / units[:3]))

    def colours(self) -> tuple[Array, Array]:
        """Two or three levels, rising, and their probabilities: the law's Gauss quadrature."""
        count = 3 if self.excess else 2
        diagonal, beside = [0, self.skewness, self.tilt], [1, math.sqrt(self.excess)]
        levels, vectors = scipy.linalg.eigh_tridiagonal(diagonal[:count], beside[: count - 1])
        return levels, vectors[0] ** 2

    def noise_shares(self) -> Array:
        """Each colour's noise variance, over the mean of them."""
        levels, probabilities = self.colours()
        powers = levels ** np.arange(len(levels))[:, None]
        variances, _ = scipy.optimize.nnls(powers * probabilities, self.noise[: len(levels)])
        mean = variances @ probabilities
        return variances / mean if mean > 0 else np.ones_like(levels)


@dataclass(frozen=True)
class ExactLevels:
    """The few values that the pixels of a mask or of a map of phases take."""

    values: Array
    shares: Array

    @classmethod
    def of(cls, images: list[Array]) -> "ExactLevels | None":
        """None if there are many, or if some lie only along edges, as mixtures of the others do."""
        values = np.empty(0)
        for image in images:
            for part in (image[0], image):  # one row of most images settles it
                values = np.union1d(values, part[np.isfinite(part)])
                if len(values) > MOST_EXACT:
                    return None
        counts, pairs = np.zeros(len(values)), np.zeros((2, len(values)))
        for image in images:
            known = np.isfinite(image)
            for k, value in enumerate(values):
                own = image == value
                counts[k] += own.sum()
                for one, other in ((np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1])):
                    pairs[:, k] += [(own[one] & each[other]).sum() for each in (own, known)]
        shares = counts / counts.sum()
        if len(values) > 2:
            persistence = (pairs[0] / np.maximum(pairs[1], 1) - shares) / (1 - shares)
            if persistence.min() < _EVEN * persistence.max() - _LEAST_CORRELATION:
                return None
        return cls(values, shares)

    def histogram(self) -> list[Array]:
        """Edges and counts, in which each level is a bin of no width."""
        counts = np.column_stack([self.shares, 0 * self.shares]).ravel()[:-1]
        return [self.values.repeat(2), counts]
