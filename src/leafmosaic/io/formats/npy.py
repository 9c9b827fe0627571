"""NumPy arrays: one image, or a stack with the images along the first axis."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.io.frame import MOST_CHANNELS, Frame, numbered

_MAPPED_BYTES = 2**25
"""A stack is mapped anew after this much is read, so that its pages do not pile up in memory."""


def is_stack(array: Array) -> bool:
    return array.ndim == 4 or (array.ndim == 3 and array.shape[-1] > MOST_CHANNELS)


def frames(path: Path) -> Iterator[Frame]:
    array = np.lib.format.open_memmap(path, mode="r")
    if not is_stack(array):
        yield Frame.of(str(path), np.asarray(array))
        return
    if not array.size or (array.ndim == 4 and array.shape[-1] > MOST_CHANNELS):
        raise InputError(f"{path} has shape {array.shape}, not (images, rows, columns[, channels])")
    period = max(1, _MAPPED_BYTES // array[0].nbytes)
    for index in range(len(array)):
        if index % period == period - 1:
            array = np.lib.format.open_memmap(path, mode="r")
        yield Frame.of(numbered(str(path), index, len(array)), np.asarray(array[index]))
