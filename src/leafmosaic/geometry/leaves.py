"""The endless sequence of dead leaves, less those that are certain to be hidden.

Leaves are independent, and one that can touch only finished tiles changes nothing. Leaving it
out, and drawing from the same law restricted to the rest, gives the same image in law.
"""

from collections.abc import Iterator

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.geometry.germs import BATCH, Germs
from leafmosaic.geometry.grains import COS, RADIUS, X, Y, orient
from leafmosaic.geometry.lanes import TILE
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.jit import kernel

_HALF_BITS = 2.0**26


def falling_leaves(
    screen: Screen, sizes: PowerLaw, shape: Shape, rng: np.random.Generator
) -> Iterator[Array]:
    """Yield batches of grains, nearest first, until the caller has painted all of `screen`.

    Each batch overwrites the one before.
    """
    window = (screen.width, screen.height)
    # A small leaf centred within half a tile of a tile corner touches only the four tiles there.
    largest_small = TILE / 2 / shape.reach
    small, small_share = sizes.between(0, largest_small)
    large, large_share = sizes.between(largest_small, np.inf)
    far = Germs(window, large, shape.reach)
    layer = Germs(window, sizes, shape.reach).measure / (shape.area * sizes.moment(2))
    count = int(np.clip(layer / 4, min(8 * layer + 16, BATCH // 8), BATCH // 2))
    down, across = screen.tiles
    unfinished = screen.unfinished.view(bool)[: down + 2, : across + 2]
    grains = np.empty((6, count))
    while screen.uncovered:
        pairs = unfinished[:-1] | unfinished[1:]
        corners = np.flatnonzero(pairs[:, :-1] | pairs[:, 1:])
        near_mass, far_mass = small_share * len(corners) * TILE**2, large_share * far.measure
        near_share = near_mass / (near_mass + far_mass)
        rng.random(out=grains[:COS])
        is_large = np.flatnonzero(grains[X] >= near_share)
        if len(is_large) < count:
            grains[RADIUS] = small.quantile(grains[RADIUS])
            _place(grains[X], grains[Y], corners, across + 1, len(corners) / near_share)
        for row, values in zip(grains, far.draw(rng, len(is_large)), strict=False):
            row[is_large] = values
        orient(grains, shape, rng)
        yield grains


@kernel
def _place(x: Array, y: Array, corners: Array, across: int, stretch: float) -> None:
    """Turn uniform numbers into centres: x picks a corner, and the bits of y a point near it."""
    inverse = 1 / across
    for k in range(len(x)):
        corner = corners[np.uint64(min(x[k] * stretch, len(corners) - 1))]
        row = np.floor((corner + 0.5) * inverse)
        scaled = y[k] * _HALF_BITS
        high = np.floor(scaled)
        x[k] = (corner - row * across + (high + 0.5) / _HALF_BITS - 0.5) * TILE
        y[k] = (row + (scaled - high) - 0.5) * TILE
