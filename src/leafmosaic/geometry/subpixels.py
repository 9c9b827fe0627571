"""Subpixels, and the block means that turn them into pixels and pixels into coarser ones."""

import math

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Size


def require_subpixels(size: Size, limit: int = limits.PIXELS) -> None:
    limits.require_within(math.prod(size), limit, "subpixels", "lower size or model.supersample")


def block_means(image: Array, side: int) -> Array:
    """Means of disjoint blocks over the first two axes. Rows and columns left over are dropped."""
    if side == 1:
        return image
    rows, columns = image.shape[0] // side, image.shape[1] // side
    whole = image[: rows * side, : columns * side]
    strips = whole.reshape(rows, side, *whole.shape[1:]).sum(
        axis=1, dtype=np.result_type(image, 1.0)
    )
    total = strips[:, 0::side].copy()
    for offset in range(1, side):  # much faster than a sum over a short last axis
        total += strips[:, offset::side]
    total /= side * side
    return total


def centres(image: Array, side: int) -> Array:
    """The subpixel at the centre of each block: just below and right of it, if `side` is even."""
    return image[side // 2 :: side, side // 2 :: side]
