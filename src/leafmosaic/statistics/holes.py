"""Keeps masked pixels from biasing statistics of blocks and neighbourhoods.

A wide hole is ground that was not seen, and what touches it is left out. Scattered holes touch
nearly every large block, so there the known pixels must stand for the rest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.statistics import blocks

_SWEEPS = 4
_FEW = 0.1
"""The share of blocks that may be left out for a masked pixel."""


def wide(masked: Array) -> Array:
    """The pixels in and beside wholly masked blocks of side 4, or of 8 in a signal."""
    side = 8 if masked.ndim == 1 else 4
    cores = blocks.combine(np.logical_and, masked, side)
    if not cores.any():
        return np.zeros(masked.shape, bool)
    return blocks.enlarged(scipy.ndimage.maximum_filter(cores, 3), side, masked.shape)


def bounding_box(known: Array) -> tuple[slice, ...]:
    """The least box that holds the `known` pixels, of which there must be one."""
    axes = range(known.ndim)
    held = (np.flatnonzero(known.any(axis=tuple(set(axes) - {axis}))) for axis in axes)
    return tuple(slice(places[0], places[-1] + 1) for places in held)


def fill(image: Array, masked: Array) -> Array:
    """Fill the masked pixels in place, smoothly from coarse to fine. One must be known."""
    if not masked.any():
        return image
    image[masked] = 0
    counts = _halved((~masked).view(np.uint8))
    coarse = _halved(image)
    coarse /= np.maximum(counts, 1)
    fill(coarse, counts == 0)
    strips = [strip for strip in blocks.strips(image, 2) if masked[strip].any()]
    for strip in strips:
        part = coarse[strip.start // 2 : strip.stop // 2]
        np.copyto(image[strip], blocks.enlarged(part, 2, image[strip].shape), where=masked[strip])
    for _ in range(_SWEEPS):
        _smooth(image, masked, strips)
    return image


def _smooth(image: Array, masked: Array, strips: list[slice]) -> None:
    """Masked pixels take the mean of their neighbourhoods as they were before."""
    rows_above = [image[max(strip.start - 1, 0) : strip.start].copy() for strip in strips]
    for strip, above in zip(strips, rows_above, strict=True):
        smooth = scipy.ndimage.uniform_filter(
            np.concatenate([above, image[strip.start : strip.stop + 1]]), 3
        )
        np.copyto(image[strip], smooth[len(above) :][: len(image[strip])], where=masked[strip])


def _halved(array: Array) -> Array:
    """Sums over blocks of side 2, with those that the edges cut."""
    sums = np.zeros([(side + 1) // 2 for side in array.shape], array.dtype)
    for corner in np.ndindex(*[2] * array.ndim):
        part = array[tuple(slice(start, None, 2) for start in corner)]
        sums[tuple(map(slice, part.shape))] += part
    return sums


class Level(NamedTuple):
    """The means of the blocks of one side, which are NaN where a block is left out."""

    means: Array
    shares: Array | None = None
    """Of each block's pixels that are known, if the means rest on less than all."""
    noise: Array | None = None
    """The variances of those means' errors. One known pixel does not show it, and gives NaN."""


def pyramid(image: Array, sides: Sequence[int], spoiled: float = _FEW) -> Iterator[Level]:
    """Block means at each side.

    Blocks with a masked pixel are left out, unless scattered holes alone have `spoiled` more than
    that share of the blocks. Then those blocks get the mean of their known pixels.
    """
    unseen = None
    for side, means in zip(sides, blocks.pyramid(image, sides), strict=True):
        level = Level(means)
        if side > 1 and (lost := ~np.isfinite(means)).sum() > spoiled * means.size:
            unseen = wide(~np.isfinite(image)) if unseen is None else unseen
            beyond = blocks.combine(np.logical_or, unseen, side)
            if (lost & ~beyond).sum() > spoiled * (~beyond).sum():
                level = _known_means(image, side)
                level.means[beyond & lost] = np.nan
        yield level


def _known_means(image: Array, side: int) -> Level:
    """The known pixels of a block are a sample of it, drawn without replacement."""
    parts = np.empty((3, *(length // side for length in image.shape)), np.float32)
    for strip in blocks.strips(image, side):
        known = np.isfinite(image[strip])
        values = np.where(known, image[strip], 0).astype(float)
        count, total, squares = (
            blocks.combine(np.add, terms, side)
            for terms in (known.astype(np.int32), values, values**2)
        )
        with np.errstate(all="ignore"):
            mean, share = total / count, count / side**image.ndim
            variance = np.maximum(squares - total * mean, 0) / (count - 1)
            noise = variance * (1 - share) / count
        parts[:, strip.start // side : strip.stop // side] = mean, share, noise
    return Level(*parts)
