"""Where each picture of a TIFF lies along the axes that ImageJ, OME or tifffile have named."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic.io.frame import SMALLEST, Place

UNREAD = "?"
_PICTURE_AXES = "YXS"


def places(name: str, count: int) -> Iterator[Place]:
    """One for each of the file's `count` pictures, in order."""
    stacks = _stacks(name, count) if count > 1 else [("", ())]
    return (
        Place(number, axes, shape, index)
        for number, (axes, shape) in enumerate(stacks)
        for index in np.ndindex(shape)
    )


def _stacks(name: str, count: int) -> list[tuple[str, tuple[int, ...]]]:
    """From a handle of its own, as reading the axes changes how tifffile gives the pages."""
    import tifffile

    with tifffile.TiffFile(name) as file:
        is_ome = file.is_ome
        if not (file.is_imagej or is_ome or file.is_shaped or file.is_lsm or file.is_fluoview):
            return [("I", (count,))]
        if is_ome and re.findall(r'SizeZ="(\d+)"', file.ome_metadata or "") == [str(count)]:
            return [("Z", (count,))]  # known without opening the other files of its set
        try:
            stacks = [
                _leading(series)
                for series in file.series
                if series.keyframe.parent is file and not series.keyframe.is_reduced
            ]
        except Exception:  # metadata that cannot be read leave the pixels sound
            stacks = []
    sizes = [math.prod(shape) for _, shape in stacks]
    if sum(sizes) != count:
        return [(UNREAD, (count,))]
    is_flat = all(len(shape) < 2 for _, shape in stacks)
    if len(stacks) > 1 and is_flat and (max(sizes) if is_ome else min(sizes)) < SMALLEST:
        return [("I", (count,))]  # one stack, written a few pages at a time
    return stacks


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
