"""Averages over disjoint blocks, in any number of dimensions."""

from collections.abc import Iterable, Iterator
from functools import reduce

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel

STRIP = 2**21
"""Pixels that are worked on at a time, so that a large image needs no large temporaries."""


def strips(array: Array, multiple: int = 1) -> list[slice]:
    """Slices of the first axis that cover the array, each but the last a `multiple` long."""
    step = max(STRIP * len(array) // max(array.size, 1) // multiple, 1) * multiple
    return [slice(top, top + step) for top in range(0, max(len(array), 1), step)]


def finite_mean(image: Array) -> float:
    """The mean of the pixels that are not masked, or 0 if there are none."""
    total, count = 0.0, 0
    for strip in strips(image):
        valid = np.isfinite(image[strip])
        kept = image[strip] if valid.all() else image[strip][valid]
        total, count = total + kept.sum(dtype=float), count + kept.size
    return total / max(count, 1)


def enlarged(array: Array, side: int, shape: tuple[int, ...]) -> Array:
    """Each entry as a block of `side` pixels, cut to `shape`."""
    for axis, length in reversed(list(enumerate(shape))):
        array = array.take(np.arange(length) // side, axis, mode="clip")
    return array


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
    if side == 1:
        return image
    is_plain = image.ndim == 2 and image.dtype == np.float32 and image.flags.carray
    if is_plain and side <= min(image.shape):
        means = np.empty([length // side for length in image.shape], np.float32)
        _block_means(image, side, np.empty(image.shape[1], np.float32), means)
        return means
    return combine(np.add, image, side) / side**image.ndim


@kernel
def _block_means(image: Array, side: int, columns: Array, means: Array) -> None:
    """It adds in the order of `combine`, and so gives the same bits."""
    across, area = means.shape[1], np.float32(side * side)
    for row in range(len(means)):
        first, second, own = image[row * side], image[row * side + 1], means[row]
        for j in range(len(columns)):
            columns[j] = first[j] + second[j]
        for i in range(2, side):
            further = image[row * side + i]
            for j in range(len(columns)):
                columns[j] += further[j]
        if side == 2:  # with a fixed step it is vectorised
            for j in range(across):
                own[j] = (columns[np.uint64(2 * j)] + columns[np.uint64(2 * j + 1)]) / area
            continue
        for j in range(across):
            total = columns[np.uint64(j * side)]
            for k in range(1, side):
                total += columns[np.uint64(j * side + k)]
            own[j] = total / area


def pyramid(image: Array, sides: Iterable[int]) -> Iterator[Array]:
    """Block means at each side, made from the side before if that divides it."""
    level, last = image, 1
    for side in sides:
        level = coarsen(image, side) if side % last else coarsen(level, side // last)
        last = side
        yield level
