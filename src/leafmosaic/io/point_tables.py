"""Reads patterns of points from tables as people save them, and from arrays and data frames."""

from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import point_groups, text_tables
from leafmosaic.io.columns import Columns, bare, called, columns_of, unnamed_columns
from leafmosaic.io.compressed import TEXT_SUFFIXES
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import is_missing, looks_numeric
from leafmosaic.io.point_columns import Pair, given_pair, likeliest_pair, pairs_in
from leafmosaic.io.summary_rows import summary_rows
from leafmosaic.io.table_options import TableOptions

SUFFIXES = (*TEXT_SUFFIXES, ".npy")


def patterns_of(source: Any, name: str, read: Tally, options: TableOptions) -> list[Array]:
    """The (x, y) rows of each pattern in a file, an array, a data frame or a dict of columns."""
    if isinstance(source, Path) and not is_npy(source):
        table = _text_table(source, read, options)
    else:
        table = _array_table(memory_map(source) if isinstance(source, Path) else source, name)
    if not len(table):
        raise InputError(f"{name} has no points" + " below its header" * bool(table.delimiter))
    by = options.groups
    if options.xy:
        pair = given_pair(table, options.xy)
    else:
        is_split = bool(by) or (by is None and point_groups.has_images(table))
        pair = likeliest_pair(table, "local" if is_split else "global", options.mark)
    if by is None and not point_groups.has_images(table):
        _refuse_second_header(table, pair)
    table, points = _points(table, pair, options.mark, read)
    patterns, used = point_groups.patterns(table, points, pair, by, read)
    _note_columns(table, pair, used, options, read)
    return patterns


def _text_table(path: Path, read: Tally, options: TableOptions) -> Columns:
    name, lines = str(path), text_tables.lines_of(path)
    names = [wanted for wanted in options.xy or () if not str(wanted).isdecimal()]

    def is_header(row: list[str]) -> bool:
        return all(called(row, wanted) for wanted in names) if names else bool(pairs_in(row))

    if not (layout := text_tables.layout_by_header(lines, is_header)):
        delimiter = text_tables.delimiter_of(text_tables.sample_of(lines))
        layout = text_tables.layout_by_numbers(name, lines, delimiter)
    return text_tables.read_columns(name, lines, layout, read)


def _array_table(source: Any, name: str) -> Columns:
    if (table := columns_of(source, name)) is not None:
        return table
    try:
        array = np.asanyarray(source if hasattr(source, "__array__") else list(source), float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not a table of numbers: {error}") from error
    if array.ndim != 2 or array.shape[1] < 2 or 0 < len(array) <= 3 < array.shape[1]:
        raise InputError(f"{name} has shape {array.shape}, not (points, 2)")
    return unnamed_columns(np.ma.filled(array, np.nan), name)


def _second_headers(table: Columns, pair: Pair) -> Array:
    if table.delimiter is None or not table.header[pair.x]:
        return np.zeros(len(table), bool)
    return np.all([table.cells[k] == table.header[k] for k in (pair.x, pair.y)], axis=0)


def _refuse_second_header(table: Columns, pair: Pair) -> None:
    for row in np.flatnonzero(_second_headers(table, pair))[:1]:
        raise InputError(
            f"{table.place(row)} repeats the header. Save each pattern in a file of its own, "
            "or give --by none if all the rows make one"
        )


def _points(table: Columns, pair: Pair, mark: str | None, read: Tally) -> tuple[Columns, Array]:
    """The rows that are points, and their coordinates. Remarks, units and summaries are not."""
    axes = pair.x, pair.y
    mark = mark or table.mark(axes, read)
    points = np.column_stack([table.values(k, mark) for k in axes])
    is_known = np.isfinite(points)
    numeric, remarks = np.flatnonzero(is_known.any(axis=1)), _second_headers(table, pair)
    if table.delimiter is not None and numeric.size:
        for row in (*range(numeric[0]), *range(numeric[-1] + 1, len(table))):
            remarks[row] = not any(looks_numeric(column[row]) for column in table.cells)
    if remarks.any():
        read.note(text_tables.REMARKS)
    kept = ~(remarks | summary_rows(table, points, read))
    for row, axis in np.argwhere(~is_known & kept[:, None])[:1]:
        cell = table.texts(axes[axis])[row]
        fault = f"is {cell!r}, not a number" if cell else "is missing"
        if table.delimiter is None and is_missing(cell):
            fault = "is missing or not finite"
        raise InputError(f"{table.place(row)}: {'xy'[axis]} {fault}. Mend or delete the row")
    return table.rows(kept), points[kept]


def _note_columns(
    table: Columns, pair: Pair, groups: list[int], options: TableOptions, read: Tally
) -> None:
    x, y, *_ = pair
    names = [bare(table.header[k]).casefold() for k in (x, y)]
    unused = [k for k in table.filled() if k not in (x, y, *groups)]
    is_plain_array = table.delimiter is None and table.header == ["", ""]
    is_named = options.xy and all(called(table.header, wanted) for wanted in options.xy)
    has_rivals = not options.xy and len(pairs_in(table.header)) > 1
    if has_rivals or not (names == ["x", "y"] or is_named or is_plain_array):
        read.note(
            f"x is {table.title(x)} and y is {table.title(y)}"
            + ", of several pairs. --xy chooses another" * has_rivals
        )
    depths = [k for k in unused if k in pair.depths or bare(table.header[k]).casefold() == "z"]
    if depths := [k for k in depths if len(set(table.texts(k))) > 1]:
        read.note(
            f"The points were projected on the plane of x and y, without {table.listed(depths)}"
        )
    if unused := [k for k in unused if k not in depths]:
        read.note(f"Not used in a table: {table.listed(unused)}")
