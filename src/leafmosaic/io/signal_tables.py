"""Reads a signal from a text table."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import visible_text
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import decimal_mark, looks_numeric, number
from leafmosaic.io.table_options import TableOptions

SUFFIXES = (".npy", ".csv", ".txt", ".dat")
_MISSING = ("", "nan", "na")


def values_of(source: Any, name: str, read: Tally, options: TableOptions) -> Any:
    """The signal, or the stack of signals, in a file, an array, a data frame or a dict."""
    if not isinstance(source, Path):
        return source
    if is_npy(source) or source.suffix.lower() == ".npy":
        return memory_map(source)
    return _read_signal(source)


def _read_signal(path: Path) -> Array:
    """A text file with a number on each line, below any titles."""
    text = visible_text(path, any_code_page=True).rstrip()
    cells = [line.strip().strip('"') for line in re.split(r"\r\n?|\n", text)]
    start = next(
        (k for k, cell in enumerate(cells) if cell[:1] in set("+-.0123456789")), len(cells)
    )
    lines = {k: [cell] for k, cell in enumerate(cells[start:], start + 1)}
    if start and "," in cells[start - 1] and any("," in cell for (cell,) in lines.values()):
        raise InputError(f"{path} has several columns ({cells[start - 1]}): keep only the signal")
    mark = decimal_mark(path, lines, (), ",")
    values = np.array([number(cell, mark) for (cell,) in lines.values()])
    for (line, (cell,)), value in zip(lines.items(), values, strict=True):
        if cell.casefold() not in _MISSING and (math.isnan(value) or " " in cell):
            fault = "several numbers" if looks_numeric(cell) else "not one number"
            raise InputError(f"{path}, line {line}: {cell[:40]!r} is {fault}. Give one column")
    return values
