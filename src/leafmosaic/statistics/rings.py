"""What a texture's models are fitted to: its variogram over all directions, and its moments."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sums

SPACINGS = (1, 2, 3)


@dataclass(frozen=True)
class Rings:
    """The lags of up to `reach` pixels in every direction, in rings that widen outwards."""

    reach: int
    growth: float
    """The ratio of a wide ring's outer radius to its inner."""

    @cached_property
    def lags(self) -> Array:
        """Each lag as x + iy, on a square with the zero lag at its centre."""
        steps = np.arange(-self.reach, self.reach + 1)
        return steps + 1j * steps[:, None]

    @cached_property
    def edges(self) -> Array:
        edges = [0.5]
        while (outer := max(edges[-1] + 1, edges[-1] * self.growth)) <= self.reach + 0.5:
            edges.append(outer)
        return np.array(edges)

    @cached_property
    def members(self) -> Array:
        """Whether each lag lies in each ring."""
        ring = np.searchsorted(self.edges, np.abs(self.lags)) - 1
        return ring == np.arange(len(self.edges) - 1)[:, None, None]

    def pairs(self, shape: tuple[int, ...]) -> Array:
        """How many pairs of pixels each lag joins in an image of `shape`."""
        rows, columns = shape[0] - np.abs(self.lags.imag), shape[1] - np.abs(self.lags.real)
        return np.maximum(rows, 0) * np.maximum(columns, 0)

    def sums(self, cyclic: Array) -> Array:
        """Add up over each ring a correlation that has the zero lag at its corner."""
        plane = cyclic[self.lags.imag.astype(int), self.lags.real.astype(int)]
        return np.array([plane[ring].sum() for ring in self.members])


def ring_variogram(image: Array, rings: Rings) -> Sums:
    """Half the squared differences, and the number of unmasked pairs, in each ring."""
    known = np.isfinite(image)
    values = np.where(known, image, 0).astype(float)
    sides = (max(side, rings.reach + 1) + rings.reach for side in image.shape)
    shape = [scipy.fft.next_fast_len(side, real=True) for side in sides]
    ones, plain, squared = (scipy.fft.rfft2(f, shape) for f in (known * 1.0, values, values**2))
    halves = scipy.fft.irfft2((squared * ones.conj()).real - np.abs(plain) ** 2, shape)
    pairs = scipy.fft.irfft2(np.abs(ones) ** 2, shape).round()
    return {"halves": rings.sums(halves), "pairs": rings.sums(pairs)}


def cross_moments(image: Array, step: int) -> Sums:
    """Products over a cross of five pixels, whose arms are each of SPACINGS times `step` long.

    "distinct" holds products of 1 to 5 different pixels, to which white noise adds nothing.
    "squared" holds the centre's square times 0 to 2 others, to which it adds its variance.
    """
    distinct, squared, crosses = [], [], []
    for arm in step * np.array(SPACINGS):
        before, middle, after = slice(None, -2 * arm), slice(arm, -arm), slice(2 * arm, None)
        places = [(middle, middle), (before, middle), (middle, after), (after, middle)]
        pixels = np.array([image[place].ravel() for place in [*places, (middle, before)]])
        pixels = pixels.compress(np.isfinite(pixels.sum(axis=0)), axis=1)
        products = [pixels[0]]
        for others in pixels[1:]:
            products.append(products[-1] * others)
        distinct.append([product.sum(dtype=float) for product in products])
        squared.append([(pixels[0] * product).sum(dtype=float) for product in products[:3]])
        crosses.append([pixels.shape[1]])
    sums = {"distinct": distinct, "squared": squared, "crosses": crosses}
    return {key: np.array(value) for key, value in sums.items()}
