"""Where each picture of a TIFF lies along the axes that ImageJ, OME or tifffile have named."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic.io.frame import SMALLEST, Place

_PICTURE_AXES = "YXS"


def places(file: Any, count: int) -> Iterator[Place] | None:
    """One for each of the `count` pictures, in order. None if the file names no sound axes."""
    if not (file.is_imagej or file.is_ome or file.is_shaped or file.is_lsm or file.is_fluoview):
        return None
    if file.is_ome and len(set(re.findall(r'FileName="([^"]*)"', file.ome_metadata))) > 1:
        return None  # its axes span other files
    try:
        stacks = [_leading(series) for series in file.series if not series.keyframe.is_reduced]
    except Exception:  # metadata that cannot be read leave the pixels sound
        return None
    sizes = [math.prod(shape) for _, shape in stacks]
    if sum(sizes) != count:
        return None
    is_flat = all(len(shape) < 2 for _, shape in stacks)
    if len(stacks) > 1 and is_flat and (max(sizes) if file.is_ome else min(sizes)) < SMALLEST:
        return None  # one stack, written a few pages at a time
    return (
        Place(number, axes, shape, index)
        for number, (axes, shape) in enumerate(stacks)
        for index in np.ndindex(shape)
    )


def _leading(series: Any) -> tuple[str, tuple[int, ...]]:
    """The axes along which the pictures are stacked, less those of length 1."""
    pictures = series.size // series.keyframe.size * series.keyframe.imagedepth
    axes, shape = "", list[int]()
    for axis, length in zip(series.axes, series.shape, strict=True):
        if length > 1 and math.prod(shape) < pictures:
            axes, shape = axes + ("Q" if axis in _PICTURE_AXES else axis), [*shape, length]
    return axes, tuple(shape)


def may_be_stack(page: Any) -> bool:
    """Told nothing else, tifffile writes an array of 3 or 4 images as the planes of one in RGB."""
    is_planar = page.planarconfig == 2 and page.samplesperpixel in (3, 4)
    first = page.parent.pages.first
    return is_planar and first.is_shaped and '"axes"' not in first.shaped_description
