"""Reads signals and volumes: arrays of one or three dimensions, and stacks of them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import signal_tables
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.frame import SMALLEST, light_marks, numbered
from leafmosaic.io.images import read_frames
from leafmosaic.io.intake import Tally
from leafmosaic.io.sources import as_array, named_sources
from leafmosaic.io.table_options import TableOptions

DIMENSIONS = {"signal": 1, "volume": 3}
_SUFFIXES = {"signal": signal_tables.SUFFIXES, "volume": (".npy", ".tif", ".tiff")}


def samples(
    data: Any, kind: str, encoding: str, read: Tally, options: TableOptions
) -> Iterator[Sample]:
    """The values as they are, NaN where masked. They are light unless one is negative."""
    if encoding not in ("auto", "linear", "log"):
        raise InputError(f"encoding={encoding} is not for a {kind}: give auto, linear or log")
    for name, source in named_sources(data, _SUFFIXES[kind], read):
        if kind == "signal":
            source = signal_tables.values_of(source, name, read, options)
        stack = _stack(as_array(_loaded(source), name), kind, name)
        for index, array in enumerate(stack):
            sample = _sample(array, encoding, numbered(name, index, len(stack)))
            read.images += 1
            read.pixels += array.size
            read.masked_pixels += int(np.isnan(sample["image"]).sum())
            read.encodings["values"] += 1
            read.values_as_light += "is_light" in sample
            yield sample


def _loaded(source: Any) -> Any:
    if not isinstance(source, Path):
        return source
    if is_npy(source) or source.suffix.lower() == ".npy":
        return memory_map(source)
    return _slices(source)


def _slices(path: Path) -> Array:
    slices: list[Array] = []
    count = 0
    for frame in read_frames(path):
        if frame.pixels.ndim > 2:
            raise InputError(f"{frame.name} has colour, and the slices of a volume must be grey")
        if slices and frame.pixels.shape != slices[0].shape:
            raise InputError(f"{frame.name} differs in size from the slices before it")
        count += frame.pixels.size
        limits.require_within(count, limits.PIXELS, "voxels", f"crop or reduce {path}")
        slices.append(
            np.ma.array(frame.pixels, mask=False if frame.opaque is None else ~frame.opaque)
        )
    return np.ma.stack(slices)


def _stack(array: Array, kind: str, name: str) -> Array:
    dimensions, shape = DIMENSIONS[kind], array.shape
    if array.ndim > dimensions and shape[-1] == 1:  # a column, or one channel
        array = array[..., 0]
    stack = array[None] if array.ndim == dimensions else array
    if stack.ndim != dimensions + 1 or not len(stack) or min(stack.shape[1:]) < SMALLEST:
        raise InputError(
            f"{name} has shape {shape}, but a {kind} is {dimensions}-D with at least {SMALLEST} "
            "values along each axis, and a stack has one more axis in front"
        )
    limits.require_within(stack[0].size, limits.PIXELS, "values", f"crop or reduce {name}")
    return stack


def _sample(array: Array, encoding: str, name: str) -> Sample:
    with np.errstate(over="ignore"):
        values = np.array(array, np.float32)
    values[~np.isfinite(values) | np.ma.getmask(array)] = np.nan
    low, high = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    if not low < high:
        raise InputError(f"{name} is constant or all masked, so there is nothing to measure")
    if encoding == "linear" and low < 0:
        raise InputError(f"{name} has negative values, so it is not light: use --encoding log")
    return {"image": values} | ({} if encoding == "log" else light_marks(values, low, high))
