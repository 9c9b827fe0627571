"""Reads maps of objects or classes, and binary masks, from any image that keeps its values."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io.frame import Frame
from leafmosaic.io.images import frames_of, read_frames
from leafmosaic.io.intake import Tally
from leafmosaic.io.ownership import read_prefix
from leafmosaic.io.sources import IMAGE_SUFFIXES, as_array, named_sources

_JPEG = b"\xff\xd8\xff"


def samples(data: Any, read: Tally) -> Iterator[Sample]:
    """Each map's "labels", 0 where masked, and which pixels are "known" unless all are."""
    for name, source in named_sources(data, IMAGE_SUFFIXES, read):
        is_file = isinstance(source, Path)
        if is_file and read_prefix(source, len(_JPEG)) == _JPEG:
            raise InputError(
                f"{name} is a JPEG file, which does not keep labels exactly: use PNG or TIFF"
            )
        for frame in read_frames(source) if is_file else frames_of(as_array(source, name), name):
            labels, known = _labels(frame)
            if frame.opaque is not None:  # files draw the ground as transparent
                known &= frame.opaque | ((labels == 0) & is_file)
            if not known.any():
                raise InputError(f"{frame.name} is all masked, so there is nothing to measure")
            read.images += 1
            read.pixels += labels.size
            read.masked_pixels += int(np.count_nonzero(~known))
            if known.all():
                yield {"labels": labels}
            else:
                yield {"labels": np.where(known, labels, 0), "known": known}


def _labels(frame: Frame) -> tuple[Array, Array]:
    """Whole numbers, and where they are finite. A colour is the number 0xRRGGBB."""
    pixels, known = frame.pixels, np.ones(frame.pixels.shape[:2], bool)
    if min(known.shape) < 2:
        raise InputError(f"{frame.name} has shape {known.shape}, which is no map")
    if frame.indices is not None and (pixels.ndim == 3 or pixels.min() > 0):
        return frame.indices, known  # a palette of greys from black up gives the labels itself
    if pixels.dtype.kind == "f":
        known = np.isfinite(np.atleast_3d(pixels)).all(axis=2)
        pixels = np.nan_to_num(pixels, nan=0, posinf=0, neginf=0)
        if (strays := pixels[(pixels != np.rint(pixels)) | (abs(pixels) > 2**53)]).size:
            raise InputError(
                f"{frame.name} holds {strays[0]:g}, but labels are whole numbers: threshold it, "
                "or measure it as an image"
            )
        pixels = pixels.astype(np.int64)
    if pixels.ndim == 3:
        base = max(frame.white or 255, int(pixels.max())) + 1
        pixels = pixels.astype(np.int64) @ np.array([base**2, base, 1])
    if frame.opaque is not None and pixels.min() == pixels.max() != 0:
        return frame.opaque.view(np.uint8), known  # the mask is in the alpha channel alone
    return pixels, known
