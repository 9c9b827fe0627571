"""NumPy arrays: one image, or a stack with the images along the first axis."""

import math
import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.lib.format import open_memmap, read_array_header_1_0, read_array_header_2_0

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.frame import MOST_CHANNELS, Frame, numbered
from leafmosaic.io.ownership import read_prefix

MAGIC = b"\x93NUMPY"
_MAPPED_BYTES = 2**25
"""A stack is mapped anew after this much is read, so that its pages do not pile up in memory."""


def is_npy(path: Path) -> bool:
    return read_prefix(path, len(MAGIC)) == MAGIC


def memory_map(path: Path) -> Array:
    """The array in a .npy file, which is read as it is used."""
    try:
        return np.asarray(open_memmap(path, mode="r"))
    except Exception as error:  # a damaged header raises many kinds
        raise InputError(f"{path} is cut, corrupt or not an array of numbers: {error}") from error


def is_stack(array: Array) -> bool:
    return array.ndim == 4 or (array.ndim == 3 and array.shape[-1] > MOST_CHANNELS)


def _arrays(path: Path) -> Iterator[Callable[[], Array]]:
    """What maps each array. Saving several to one open file leaves them end to end."""
    with path.open("rb") as file:
        while file.read(len(MAGIC)) == MAGIC:
            is_first_version = file.read(2)[0] == 1
            read = read_array_header_1_0 if is_first_version else read_array_header_2_0
            shape, is_fortran, dtype = read(file)
            if dtype.hasobject:
                raise InputError(f"{path} holds Python objects, not integers or floats")
            order: Literal["C", "F"] = "F" if is_fortran else "C"
            yield partial(np.memmap, path, dtype, "r", file.tell(), shape, order)
            file.seek(math.prod(shape) * dtype.itemsize, os.SEEK_CUR)


def frames(path: Path) -> Iterator[Frame]:
    arrays = list(_arrays(path))
    for index, mapped in enumerate(arrays):
        yield from _array_frames(numbered(str(path), index, len(arrays)), mapped)


def _array_frames(name: str, mapped: Callable[[], Array]) -> Iterator[Frame]:
    array = mapped()
    if not is_stack(array):
        yield Frame.of(name, np.asarray(array))
        return
    if not array.size or (array.ndim == 4 and array.shape[-1] > MOST_CHANNELS):
        raise InputError(f"{name} has shape {array.shape}, not (images, rows, columns[, channels])")
    period = max(1, _MAPPED_BYTES // array[0].nbytes)
    for index in range(len(array)):
        if index % period == period - 1:
            array = mapped()
        yield Frame.of(numbered(name, index, len(array)), np.asarray(array[index]))
