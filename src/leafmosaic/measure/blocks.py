"""Averages over disjoint blocks, in any number of dimensions."""

from collections.abc import Iterable, Iterator
from functools import reduce

import numpy as np

from leafmosaic.arrays import Array


def plane(image: Array) -> Array:
    """A signal as one row, and a volume as its slices one below another."""
    return image.reshape(-1, image.shape[-1])


def whole_blocks(image: Array, side: int) -> Array:
    return image[tuple(slice(length - length % side) for length in image.shape)]


def combine(operation: np.ufunc, image: Array, side: int) -> Array:
    """`operation` over each whole block of `side` pixels along every axis."""
    image = whole_blocks(image, side)
    if not image.size:
        return np.empty([length // side for length in image.shape], image.dtype)
    for axis in range(image.ndim):
        before = (slice(None),) * axis
        image = reduce(operation, (image[(*before, slice(k, None, side))] for k in range(side)))
    return image


def coarsen(image: Array, side: int) -> Array:
    """Block means. A block with a masked pixel is masked."""
    return image if side == 1 else combine(np.add, image, side) / side**image.ndim


def pyramid(image: Array, sides: Iterable[int]) -> Iterator[Array]:
    """Block means at each side, made from the side before if that divides it."""
    level, last = image, 1
    for side in sides:
        level = coarsen(image, side) if side % last else coarsen(level, side // last)
        last = side
        yield level
