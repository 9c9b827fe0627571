"""The endless sequence of dead leaves, less those that are certain to be hidden.

Leaves are independent, and one that can touch only finished tiles changes nothing. Leaving it
out, and drawing from the same law restricted to the rest, gives the same image in law.
"""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.germs import BATCH, Germs, to_sizes
from leafmosaic.geometry.grains import COS, RADIUS, X, Y, blank, vary
from leafmosaic.geometry.lanes import TILE, count_bits, eight_bytes, get, lesser, put
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw

_HALF_BITS = 2.0**26
_BITS = np.arange(256)[:, None] >> np.arange(8) & 1
_SET_BITS = np.argsort(-_BITS, kind="stable").astype(np.uint32)
"""For each byte, the positions of its set bits, followed by the others."""


def leaves_per_layer(window: tuple[int, ...], sizes: PowerLaw, shape: Shape) -> float:
    """How many leaves can meet `window` while each point is covered once on average."""
    return Germs(window, sizes, shape.reach).measure / (shape.area * sizes.moment(2))


@lru_cache(maxsize=8)
def _plan(
    window: tuple[int, int], sizes: PowerLaw, shape: Shape
) -> tuple[PowerLaw, float, Germs, float, int]:
    """The small leaves and their mass at a corner, the large and their mass, and a batch's size."""
    # A small leaf centred within half a tile of a tile corner touches only the four tiles there.
    largest_small = TILE / 2 / shape.reach
    small, small_share = sizes.between(0, largest_small)
    large_sizes, large_share = sizes.between(largest_small, np.inf)
    large = Germs(window, large_sizes, shape.reach)
    layer = leaves_per_layer(window, sizes, shape)
    count = int(np.clip(layer / 4, min(8 * layer + 16, BATCH // 8), BATCH // 2))
    return small, small_share * TILE**2, large, large_share * large.measure, count


def falling_leaves(
    screen: Screen, sizes: PowerLaw, shape: Shape, rng: np.random.Generator
) -> Iterator[tuple[Array, float]]:
    """Yield batches of grains, nearest first, until the caller has painted all of `screen`.

    Each overwrites the one before, and comes with the mean area over which its centres were drawn.
    """
    window, stride = (screen.width, screen.height), screen.unfinished.shape[1]
    small, corner_mass, large, large_mass, count = _plan(window, sizes, shape)
    grains = blank(count, shape)
    x, y, radii = grains[X], grains[Y], grains[RADIUS]
    corners, indices = np.empty(screen.unfinished.size, np.uint32), np.empty(count, np.int64)
    # An older list of corners holds more than it need, so a large screen is surveyed less often.
    batches_per_list = max(1, math.prod(screen.tiles) // (4 * count))
    for batch in itertools.count():
        if not screen.uncovered:
            return
        if batch % batches_per_list == 0:
            live = corners[: _list_corners(screen.unfinished, _SET_BITS, corners)]
            area = len(live) * corner_mass + large_mass
            small_share = len(live) * corner_mass / area
        fill_uniform(rng, grains[:COS])
        is_large = indices[: _place(x, y, live, stride, small_share, indices)]
        if len(is_large) < count:
            to_sizes(radii, small)
        x[is_large], y[is_large], radii[is_large] = large.draw(rng, len(is_large))
        vary(grains, shape, rng)
        yield grains, area


@kernel
def _list_corners(unfinished: Array, set_bits: Array, corners: Array) -> int:
    """List the corners of unfinished tiles, by the offset of the tile above and to the left."""
    stride, used = unfinished.shape[1], 0
    for at in range(0, unfinished.size - stride - 8, 8):
        flags = eight_bytes(unfinished, at) | eight_bytes(unfinished, at + 1)
        flags |= eight_bytes(unfinished, at + stride) | eight_bytes(unfinished, at + stride + 1)
        byte = flags * 0x0102040810204080 >> 56 & 255  # a bit for each of the eight bytes
        for k in range(8):
            put(corners, used + k, at + get(set_bits, 8 * byte + k))
        used += count_bits(flags)
    return used


@kernel
def _place(x: Array, y: Array, corners: Array, stride: int, share: float, large: Array) -> int:
    """Turn uniform numbers into centres: x picks a corner, and the bits of y a point near it.

    Where x is past `share` the leaf is large instead. List those, and return their number.
    """
    stretch, used = len(corners) / share, 0
    for k in range(len(x)):  # on its own, so that cache misses overlap and the rest vectorises
        put(large, used, k)
        used += x[k] >= share
        x[k] = get(corners, np.int64(lesser(x[k] * stretch, len(corners) - 1.0)))
    inverse = 1 / stride
    for k in range(len(x)):
        row = np.floor((x[k] + 0.5) * inverse)
        scaled = y[k] * _HALF_BITS
        high = np.floor(scaled)
        x[k] = (x[k] - row * stride + (high + 0.5) / _HALF_BITS - 0.5) * TILE
        y[k] = (row + (scaled - high) - 0.5) * TILE
    return used
