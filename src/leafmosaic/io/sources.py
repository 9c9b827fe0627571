"""Walks a user's files, folders and arrays, for the kinds of data that are not images."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.images import find_images
from leafmosaic.io.intake import Tally
from leafmosaic.io.ownership import read_prefix


def named_sources(data: Any, suffixes: tuple[str, ...], read: Tally) -> Iterator[tuple[str, Any]]:
    """Each file as a Path and each array or table as it is, with a name for messages."""
    if _is_one(data):
        data = [data]
    if not isinstance(data, Iterable):
        raise InputError(f"the data must be paths or arrays, not {type(data).__name__}")
    seen, index = set(), -1
    for index, source in enumerate(data):
        if not isinstance(source, str | os.PathLike):
            yield f"array {index}", source
            continue
        try:
            files, skipped = find_images([Path(source)], suffixes)
        except InputError as error:
            raise InputError(str(error).replace("holds no images", "holds no data")) from error
        read.skipped_files += skipped
        for file in files:
            if file.absolute() not in seen:
                seen.add(file.absolute())
                yield str(file), file
    if index < 0:
        raise InputError("there are no data: give at least one file or array")


def _is_one(data: Any) -> bool:
    """Whether this is one source, as a list of numbers or of their rows is."""
    if isinstance(data, list | tuple):
        return bool(data) and isinstance(data[0], list | tuple | int | float | np.number)
    return (
        isinstance(data, str | os.PathLike) or hasattr(data, "__array__") or hasattr(data, "keys")
    )


def is_npy(path: Path) -> bool:
    return read_prefix(path, 8).startswith(np.lib.format.MAGIC_PREFIX)


def mapped(path: Path) -> Array:
    """The array in a .npy file, which is read as it is used."""
    try:
        return np.asarray(np.lib.format.open_memmap(path, mode="r"))
    except Exception as error:  # a damaged header raises many kinds
        raise InputError(f"{path} is cut, corrupt or not an array of numbers: {error}") from error


def as_array(source: Any, name: str) -> Array:
    try:
        array = np.asanyarray(source)
    except ValueError as error:
        raise InputError(f"{name} is not an array: {error}") from error
    if array.dtype.kind not in "buif":
        raise InputError(f"{name} holds {array.dtype}, not integers or floats")
    return array
