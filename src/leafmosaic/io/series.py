"""Reads signals and volumes: arrays of one or three dimensions, and stacks of them."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import precision, signal_tables, volumes
from leafmosaic.io.frame import SMALLEST, BlankImageError, light_marks, numbered
from leafmosaic.io.levels import Levels, Reading
from leafmosaic.io.named_values import Ignored, Named, note_fills
from leafmosaic.io.sources import Source, as_array, walk
from leafmosaic.io.table_options import TableOptions
from leafmosaic.io.tally import Tally

DIMENSIONS = {"signal": 1, "volume": 3}


def samples(
    data: Any,
    kind: str,
    encoding: str,
    read: Tally,
    options: TableOptions,
    *,
    ignore: Named = None,
    reading: Reading = Reading.EACH_ALONE,
) -> Iterator[Sample]:
    """The values as they are, NaN where masked. They are light unless one is negative."""
    if encoding not in ("auto", "linear", "log"):
        raise InputError(f"encoding={encoding} is not for a {kind}: give auto, linear or log")
    ignored, levels, blank = Ignored(ignore, read, "value"), Levels(read, reading, kind), ""
    for file in volumes.sources(data, read) if kind == "volume" else _signals(data, read, options):
        before, is_needed = read.images, False
        for name, content, was_named in file:
            stack, is_needed = _stack(as_array(content, name), kind, name), was_named
            for index, array in enumerate(stack):
                own = numbered(name, index, len(stack))
                known = _known(name, array, ignored, read)
                try:
                    sample = _sample(own, np.asarray(array), known, encoding)
                except BlankImageError as error:
                    blank = str(error)
                    read.skip_blank(own)
                    continue
                yield levels.add(own, sample, "values", guess=encoding == "auto")
        if is_needed and read.images == before:
            raise InputError(blank)
    if not read.images:
        raise InputError(blank)


def _signals(data: Any, read: Tally, options: TableOptions) -> Iterator[Iterable[Source]]:
    for name, content, was_named in walk(data, signal_tables.SUFFIXES, read):
        yield [Source(name, signal_tables.values_of(content, name, read, options), was_named)]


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


def _known(name: str, array: Array, ignored: Ignored, read: Tally) -> Array | None:
    """Where the values are neither missing nor ignored, unless that is everywhere."""
    values = np.asarray(array)
    known = np.isfinite(values) & ~np.ma.getmask(array)
    if not known.all():
        read.note_of(name, "has missing or infinite values, which are masked")
    if (named := ignored.among(values)) is not None:
        known &= ~named
    partial = None if known.all() else known
    note_fills(name, values, partial, read)
    return partial


def _sample(name: str, array: Array, known: Array | None, encoding: str) -> Sample:
    kept = array if known is None else array[known]
    low, high = (kept.min().item(), kept.max().item()) if kept.size else (0, 0)
    del kept
    if precision.is_constant(array.dtype, low, high):
        raise BlankImageError(f"{name} is constant or all masked, so there is nothing to measure")
    if encoding == "linear" and low < 0:
        raise InputError(f"{name} has negative values, so it is not light: use --encoding log")
    dtype = np.dtype(precision.float_type(array.dtype, low, high))
    if dtype.type is np.longdouble:  # on some processors it is no wider than float64
        precision.require_resolved(name, low, high, float(np.finfo(dtype).eps))
    span = precision.span(name, dtype, low, high)
    with np.errstate(over="ignore"):  # of masked values
        values = np.array(array, dtype)
    if known is not None:
        values[~known] = np.nan
    return {"image": values} | span | ({} if encoding == "log" else light_marks(values, low, high))
