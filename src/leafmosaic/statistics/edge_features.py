"""Features that tell mosaics apart where the variogram cannot: the shape and order of edges.

With g = gx + i gy the gradient, |g|² marks an edge and g² also gives its direction, whichever side
is the brighter. The features are correlations between these fields, the image and its square.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.subpixels import block_means
from leafmosaic.statistics.rings import Rings

_SPINS = {"value": 0, "square": 0, "edge": 0, "direction": 2, "mirrored": -2}
"""A field's phase turns this many times as the image turns once."""
_PAIRS = [*combinations_with_replacement(list(_SPINS)[:4], 2), ("direction", "mirrored")]
"""Direction with itself is high along straight edges, and with its mirror image along arcs too."""
_MOST_MASKED = 0.25
_VALUE_SMOOTHING = 0.5


@dataclass(frozen=True)
class EdgeFeatures:
    """Features of square tiles of an image, sampled once in each block. Lengths are in blocks."""

    block: int
    tile: int
    smoothing: float
    rings: Rings
    variance: float = math.inf
    """Tiles that vary more than this are toned down, or a few would outweigh the rest."""

    @cached_property
    def _padded(self) -> int:
        return scipy.fft.next_fast_len(self.tile + self.rings.reach)

    @cached_property
    def _filters(self) -> dict[int, Array]:
        """For each spin, what turns a cross-spectrum into the mean correlation in each ring."""
        rings, lags = self.rings, self.rings.lags
        pairs = (rings.members * rings.pairs((self.tile, self.tile))).sum(axis=(1, 2))
        filters = {}
        for spin in {_SPINS[a] - _SPINS[b] for a, b in _PAIRS}:
            cyclic = np.zeros((len(pairs), self._padded, self._padded), np.complex64)
            turned = rings.members * np.exp(-1j * spin * np.angle(lags))
            cyclic[:, lags.imag.astype(int), lags.real.astype(int)] = turned
            filters[spin] = scipy.fft.ifft2(cyclic).reshape(len(pairs), -1).T / np.float32(pairs)
        return filters

    def _tiles(self, field: Array) -> Array:
        rows, columns = (side // self.tile for side in field.shape)
        grid = field[: rows * self.tile, : columns * self.tile]
        grid = grid.reshape(rows, self.tile, columns, self.tile)
        return grid.swapaxes(1, 2).reshape(-1, self.tile, self.tile)

    def usable(self, masked: Array) -> Array:
        """Whether each tile has few enough masked pixels."""
        share = self._tiles(block_means(masked.astype(np.float32), self.block))
        return share.mean(axis=(1, 2)) <= _MOST_MASKED

    def fields(self, image: Array) -> dict[str, Array]:
        """The tiles of each field. A masked pixel takes the value of the nearest other."""
        image = image[tuple(slice(side - side % self.block) for side in image.shape)]
        masked = np.isnan(image)
        kept: Array | slice = slice(None)
        if masked.any():
            nearest = scipy.ndimage.distance_transform_edt(
                masked, return_distances=False, return_indices=True
            )
            image = image[tuple(nearest)]
            kept = self.usable(masked)

        def filtered(sigma: float, *orders: int) -> Array:
            down, across = (
                _sampling(side, self.block, sigma, order)
                for side, order in zip(image.shape, orders, strict=True)
            )
            return self._tiles(down @ image @ across.T)[kept]

        gx, gy = filtered(self.smoothing, 0, 1), filtered(self.smoothing, 1, 0)
        value = _centred(filtered(_VALUE_SMOOTHING, 0, 0))
        gain = (1 + (value**2).mean(axis=(1, 2), keepdims=True) / self.variance) ** -0.5
        value, gx, gy = gain * value, gain * gx, gain * gy
        direction = (gx + 1j * gy) ** 2
        return {
            "value": value,
            "square": value**2,
            "edge": gx**2 + gy**2,
            "direction": direction,
            "mirrored": direction.conj(),
        }

    def measure(self, image: Array) -> Array:
        """A row of features for each tile that is not mostly masked."""
        fields = self.fields(image)
        spectra = {
            name: scipy.fft.fft2(f if _SPINS[name] else _centred(f), (self._padded,) * 2)
            for name, f in fields.items()
        }
        columns = []
        for a, b in _PAIRS:
            cross = (spectra[a] * spectra[b].conj()).reshape(-1, self._padded**2)
            columns.append((cross @ self._filters[_SPINS[a] - _SPINS[b]]).real)
        columns += [fields[name].mean(axis=(1, 2)) for name in ("square", "edge")]
        columns += [(fields["square"] * fields[n]).mean(axis=(1, 2)) for n in ("value", "square")]
        # Parallel edges, squares, and triangles or hexagons have 2-, 4- and 6-fold order.
        unit = fields["direction"] / (fields["edge"] + 1e-20)
        weights = fields["edge"] / (fields["edge"].sum(axis=(1, 2), keepdims=True) + 1e-20)
        for _ in range(3):
            weights = weights * unit
            columns.append(np.abs(weights.sum(axis=(1, 2))))
        return np.column_stack(columns).astype(float)


@lru_cache(maxsize=32)
def _sampling(length: int, block: int, sigma: float, order: int) -> Array:
    """The matrix that applies a Gaussian filter, or its derivative, once in each block.

    Plain block means would give features that depend on where an edge falls within a block.
    """
    identity = np.eye(length, dtype=np.float32)
    matrix = scipy.ndimage.gaussian_filter1d(identity, sigma * block, axis=0, order=order)
    return matrix[block // 2 :: block] * block**order


def _centred(tiles: Array) -> Array:
    return tiles - tiles.mean(axis=(1, 2), keepdims=True)
