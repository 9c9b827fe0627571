"""Reads a signal from a text table, a data frame or a dict of columns."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import text_tables
from leafmosaic.io.columns import Columns, called, columns_of, unnamed_columns
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.frame import SMALLEST
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import is_missing, looks_numeric, marks_of
from leafmosaic.io.sources import as_array
from leafmosaic.io.summary_rows import summary_rows
from leafmosaic.io.table_options import TableOptions
from leafmosaic.io.text_tables import DATE, WHOLE_LINES, Layout, cells_of

SUFFIXES = (".npy", ".csv", ".tsv", ".txt", ".dat")

_UNEVEN = 1.5
"""The longest step of a clock over its shortest. Months and rounded times stay below it."""
_MOSTLY = 0.8
_MANY_FRACTIONS = 30
"""Among so many of two digits or more, one begins with 0 if they are decimals."""


def values_of(source: Any, name: str, read: Tally, options: TableOptions) -> Any:
    """The signal, or the stack of signals, in a file, an array, a data frame or a dict."""
    if isinstance(source, Path):
        if not is_npy(source) and source.suffix.lower() != ".npy":
            return _read_signal(source, read, options)
        source = memory_map(source)
    if (table := columns_of(source, name)) is None:
        if options.column is None or (array := as_array(source, name)).ndim != 2:
            return source
        table = unnamed_columns(array, name)
    elif options.column is None and hasattr(source, "iloc"):
        if len(source.columns) >= SMALLEST:
            read.note("Each row of a data frame is a signal. --column would take a column")
            return source
        if len(source.columns) == 1:
            options = replace(options, column=table.header[-1])
    return _signal(table, read, options)[0]


def _read_signal(path: Path, read: Tally, options: TableOptions) -> Array:
    name, lines = str(path), text_tables.lines_of(path)
    delimiter = text_tables.delimiter_of(text_tables.sample_of(lines))
    if delimiter in ", " and _is_one_column(name, lines, delimiter, options):
        delimiter = WHOLE_LINES
    layout = text_tables.layout_by_numbers(name, lines, delimiter, options.column)
    first = cells_of(lines[layout.start], delimiter) if layout.start < len(lines) else []
    if first == ["0"] and not layout.is_named:
        if str(options.column) == "0":
            layout = Layout(layout.start + 1, delimiter, first)
        elif all("." in line for line in lines[layout.start + 1 :]):
            read.note("A first line 0 was read as a value. If it is a header, give --column 0")
    if len(layout.header) == 1 and re.search(r"\s[-+]?\d+[.,]\d+$", layout.header[0]):
        read.note(text_tables.REMARKS)  # it may be a value with a word before it
    table = text_tables.read_columns(name, lines, layout, read)
    if len(table) == 1 and len(table.header) >= SMALLEST:
        read.note("A table's only row was read as the signal")
        cells = np.concatenate(table.cells)[: table.filled()[-1] + 1]
        table = Columns(name, [""], [cells], np.repeat(table.lines, len(cells)), delimiter)
        return _signal(table, read, options)[0]
    values, places, has_clock = _signal(table, read, options)
    return values if has_clock else _with_gaps(values, places, lines, len(table.filled()), read)


def _is_one_column(name: str, lines: Sequence[str], delimiter: str, options: TableOptions) -> bool:
    """Whether the commas or spaces in the lines are within numbers. 17,42 may be one or two."""
    sample = [line.strip() for line in text_tables.sample_of(lines)]
    if all(line.endswith(",") for line in sample) or lines[0] == ",0\n":  # pandas's header
        return False
    marks = [set(marks_of(line)) for line in sample if looks_numeric(line)]
    if 2 * len(marks) <= len(sample) or not (possible := set.intersection(*marks)):
        return False
    if options.mark in possible and (options.column is None or options.mark == delimiter):
        return True
    layout = text_tables.layout_by_numbers(name, lines, WHOLE_LINES, options.column)
    rows = [row.split(delimiter) for row in map(str.strip, lines) if looks_numeric(row)]
    is_indexed = _counts([row[0] for row in rows])
    if not is_indexed and sum(len(row) == 1 for row in rows) > 1:
        return True
    title = lines[layout.start - 1] if layout.is_named else ""
    if options.column is not None:
        is_first = layout.is_named and str(options.column) == "1" and delimiter not in title
        return is_first or bool(called(layout.header, options.column))
    if options.mark or (delimiter == "," and len(cells_of(title, ",")) > 1):
        return False
    if not is_indexed:
        fractions = {row[1] for row in rows if len(row) > 1 and len(row[1]) > 1}
        if any(re.match(r"0\d", fraction) for fraction in fractions):
            return True
        if layout.is_named and delimiter == "," and len(fractions) < _MANY_FRACTIONS:
            return True
    mark = "point" if "." in possible and (delimiter == " " or "," not in possible) else "comma"
    raise InputError(
        f"{name}: {sample[0]!r} may be one number or two columns. Give --column 2 for the second "
        f"column, or --decimal {mark} for one number"
    )


def _counts(cells: Sequence[str]) -> bool:
    """Whether these rise as an index does, or mostly by one, as the hours of several days do."""
    steps = np.diff([float(cell) for cell in cells if re.fullmatch(r"[+-]?[0-9]+", cell)])
    return steps.size > 1 and bool((steps > 0).all() or np.mean(steps == 1) > _MOSTLY)


def _signal(table: Columns, read: Tally, options: TableOptions) -> tuple[Array, Array, bool]:
    """The values, the line of each, and whether another column counts or times the rows."""
    filled = sorted({*table.filled(), *(k for k, name in enumerate(table.header) if name)})
    clocks = {k: steps for k in filled if len(filled) > 1 and (steps := _steps(table, k, options))}
    if options.column is not None:
        chosen = table.find(options.column, "--column")
    else:
        chosen = _only_signal(table, filled, clocks)
    clocks.pop(chosen, None)
    mark = options.mark or table.mark([chosen], read)
    values = table.values(chosen, mark)
    kept = ~summary_rows(table, values[:, None], read)
    cells = table.texts(chosen) if table.cells[chosen].dtype.kind not in "buif" else []
    if cells and table.delimiter is not None:
        for row in range(len(table) - 1, 0, -1):  # remarks at the end
            if kept[row] and not _is_remark(table, row, chosen):
                break
            if kept[row]:
                read.note(text_tables.REMARKS)
            kept[row] = False
    for row in np.flatnonzero(np.isnan(values) & kept).tolist() if cells else ():
        if not is_missing(cell := cells[row]):
            raise InputError(
                f"{table.place(row)}: {cell[:40]!r} is not one number. Write NaN for a missing one"
            )
    if others := [k for k in filled if k != chosen]:
        read.note(
            f"The signal is {table.title(chosen)}, in the order of the rows and at even steps. "
            f"Not used: {table.listed(others)}"
        )
    if uneven := [k for k, steps in clocks.items() if steps == "uneven"]:
        read.note(f"The steps of {table.listed(uneven)} are not even. Fill any gap with NaN")
    return values[kept], table.lines[kept], bool(clocks)


def _is_remark(table: Columns, row: int, chosen: int) -> bool:
    cells = [column[row] for column in table.cells]
    if any(looks_numeric(cell) or (cell[:1].isdigit() and DATE.search(cell)) for cell in cells):
        return False
    return not (cells[chosen] and text_tables.is_value(cells[chosen]))


def _steps(table: Columns, k: int, options: TableOptions) -> str | None:
    """Of an index or a time: "even", "uneven" or "unknown". None for any other column."""
    texts = table.texts(k) if table.cells[k].dtype.kind in "OU" else []
    if table.cells[k].dtype.kind in "Mm":
        times = table.cells[k].astype(float)
    elif 2 * len(dates := list(filter(DATE.search, texts))) > len(table):
        try:
            with warnings.catch_warnings(action="ignore"):  # of time zones
                times = np.array(dates, "datetime64[us]").astype(float)
        except ValueError:
            return "unknown"
        if 2 * len(set(dates)) <= len(dates):  # the hours are in another column
            return "unknown"
    else:
        times = table.values(k, options.mark or ("," if "," in "".join(texts[:99]) else "."))
        times = times[np.isfinite(times)]
        if len(times) < max(len(table) / 2, 3) or (np.diff(times) <= 0).any():
            return None
    steps = np.diff(times)
    return "even" if steps.size and abs(steps).max() < _UNEVEN * abs(steps).min() else "uneven"


def _only_signal(table: Columns, filled: list[int], clocks: dict[int, str]) -> int:
    """The column that is left beside even clocks and one name for all the rows."""
    left = [k for k in filled if clocks.get(k, "uneven") == "uneven"]
    numeric = [k for k in left if any(looks_numeric(str(cell)) for cell in table.cells[k])]
    varied = [k for k in left if k in numeric or len(set(table.texts(k)[:-4]) - {""}) > 1]
    if len(filled) == 1 or (len(numeric) == 1 and varied == numeric):
        return (numeric or filled)[0]
    if not filled:
        raise InputError(f"{table.name} has no values")
    likeliest = [k for k in numeric if k not in clocks] or filled
    uneven = [k for k in left if k in clocks]
    raise InputError(
        f"{table.name} has several columns ({table.listed(filled)})"
        + f", and the steps of {table.listed(uneven)} are not even" * bool(uneven)
        + f": choose the signal, as with --column {table.argument(likeliest[-1])}"
        + ". If the commas are decimal marks, give --decimal comma"
        * (table.delimiter == "," and len(filled) == 2 and "." not in "".join(table.texts(1)))
    )


def _with_gaps(
    values: Array, places: Array, lines: Sequence[str], width: int, read: Tally
) -> Array:
    """Put NaN for each empty row, unless such rows only space the text out."""
    if not len(places):
        return values
    steps = np.diff(places)
    if steps.size and (steps == 2).all():
        read.note("The empty lines between all of a signal's values were passed over")
        return values
    empty = {at for at, line in enumerate(lines, 1) if not line.strip(' \t\n,;|"')}
    if width > 1:  # a row of missing values has its separators
        empty = {at for at in empty if lines[at - 1].strip(" \n")}
    first, last = places[0], places[-1]
    while first - 1 in empty:
        first -= 1
    while last + 1 in empty and '"' in lines[last]:
        last += 1
    if first < places[0] and '"' not in lines[first - 1]:
        has_gaps = places[0] - first > 1 or any(places[0] < at < last for at in empty)
        if first == 1 or not has_gaps:
            first = places[0]
            read.note("Empty lines above a signal were passed over. Write NaN for missing values")
    if not (gaps := [at for at in empty if first <= at <= last]):
        return values
    read.note("Empty lines in a signal were read as missing values")
    order = np.argsort(np.concatenate([places, gaps]))
    return np.concatenate([values, np.full(len(gaps), np.nan)])[order]
