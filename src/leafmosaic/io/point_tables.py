"""Reads patterns of points from tables as people save them, and from arrays and data frames."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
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
from leafmosaic.io.tables import trimmed_rows

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xls", ".npy")
"""ImageJ names its text files .xls."""

_DELIMITERS = "\t;,| "
_PATTERN_COLUMNS = ("image", "slice", "frame")
_SUMMARIES = {"mean", "sd", "min", "max", "total", "sum", "average"}
_UNIT = re.compile(r"\s*(\(.*\)|\[.*\])$")
_TITLE_LINES = 200

Rows = dict[int, list[str]]
"""The cells of each row that has any, by the number of its line."""


def _name(cell: object) -> str:
    return _UNIT.sub("", str(cell).strip()).casefold()


def _coordinates(source: object, header: Sequence[object]) -> tuple[int, int] | None:
    """The columns x and y, or else the one pair like "Position X" and "Position Y"."""
    names = [_name(cell) for cell in header]
    words = [re.findall(r"[^\W_]+", name) for name in names]
    turned = [[{"x": "y", "xm": "ym"}.get(word, word) for word in name] for name in words]
    pairs = [
        (i, j)
        for i, name in enumerate(turned)
        for j, other in enumerate(words)
        if name == other and name != words[i]
    ]
    pairs = [pair for pair in pairs if names[pair[0]] == "x"] or pairs
    if len(pairs) > 1:
        listed = ", ".join(repr(str(header[k])) for k in sorted({k for p in pairs for k in p}))
        raise InputError(f"{source} has several x and y columns ({listed}): keep one pair")
    return pairs[0] if pairs else None


def _pattern_columns(header: Sequence[object]) -> list[int]:
    return [k for k, cell in enumerate(header) if _name(cell) in _PATTERN_COLUMNS]


def _split(points: Array, keys: Sequence[tuple[Any, ...]]) -> list[Array]:
    members: dict[tuple[Any, ...], list[int]] = {}
    for row, key in enumerate(keys):
        members.setdefault(key, []).append(row)
    return [points[rows] for rows in members.values()] or [points]


def patterns_of(source: Any, name: str, read: Tally, options: TableOptions) -> list[Array]:
    """The (x, y) rows of each pattern in a file, an array, a data frame or a dict of columns."""
    return _read_patterns(source) if isinstance(source, Path) else _patterns_of(source, name)


def _patterns_of(table: Any, name: str) -> list[Array]:
    """The (x, y) rows of each pattern in an array of two columns, a data frame or a dict."""
    keys: list[tuple[Any, ...]] = []
    if hasattr(table, "keys"):
        header = list(table.keys())
        if not (pair := _coordinates(name, header)):
            raise InputError(f"{name} has no x and y columns, only {', '.join(map(str, header))}")
        columns = (map(str, table[header[k]]) for k in _pattern_columns(header))
        keys = list(zip(*columns, strict=False))
        table = zip(*(table[header[k]] for k in pair), strict=True)
    try:
        points = np.array(list(table), float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not a table of numbers: {error}") from error
    if points.ndim != 2 or points.shape[1] != 2:
        raise InputError(f"{name} has shape {points.shape}, not (points, 2)")
    if (bad := np.flatnonzero(~np.isfinite(points).all(axis=1))).size:
        raise InputError(f"{name}, row {bad[0]}: x or y is missing or not finite")
    return _split(points, keys)


def _read_patterns(path: Path) -> list[Array]:
    """The (x, y) rows of each pattern in a file. A column image, slice or frame parts them."""
    if is_npy(path):
        return _patterns_of(memory_map(path), str(path))
    lines = io.StringIO(visible_text(path, any_code_page=True), newline=None).readlines()
    try:
        start, delimiter, header = _header(path, lines)
        rows = _body(path, dict(_rows(lines[start:], delimiter, start)), header, delimiter)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}") from error
    pair, columns = _coordinates(path, header) or (0, 1), _pattern_columns(header)
    cells = {line: [row[k] for k in pair] for line, row in rows.items()}
    mark = decimal_mark(path, cells, (cell for row in rows.values() for cell in row), delimiter)
    points = np.array([[number(cell, mark) for cell in row] for row in cells.values()])
    for at, axis in np.argwhere(~np.isfinite(points))[:1]:
        line = list(cells)[at]
        fault = f"is {cell!r}, not a number" if (cell := cells[line][axis]) else "is missing"
        raise InputError(f"{path}, line {line}: {'xy'[axis]} {fault}. Mend or delete the row")
    return _split(points, [tuple(row[k] for k in columns) for row in rows.values()])


def _rows(lines: Sequence[str], delimiter: str, before: int) -> Iterator[tuple[int, list[str]]]:
    kept = ("\n" if re.match(r"\s*#(\s|$)", line) else line for line in lines)
    if delimiter == " ":
        kept = (" ".join(line.split()) + "\n" for line in kept)
    return trimmed_rows(kept, delimiter, before)


def _header(path: Path, lines: Sequence[str]) -> tuple[int, str, list[str]]:
    """The number of lines before the points, their delimiter, and the columns' names."""
    found: list[tuple[int, str, list[str]]] = []
    for at, line in enumerate(lines[:_TITLE_LINES]):
        readings = [(d, row) for d in _DELIMITERS for _, row in _rows([line.lstrip("#")], d, 0)]
        if found and any(len(row) > 1 and looks_numeric(row[-1]) for _, row in readings):
            break  # the header is the last above the numbers: a title may speak of x and y too
        found += [(at + 1, d, row) for d, row in readings if _coordinates(path, row)][:1]
    if found:
        return found[-1]
    for delimiter in _DELIMITERS:  # two columns of numbers need no names
        _, first = next(_rows(lines, delimiter, 0), (0, []))
        if len(first) == 2 and all(map(looks_numeric, first)):
            return 0, delimiter, ["x", "y"]
    text = next((line.strip() for line in lines if line.strip()), None)
    begins = f"it begins {text[:60]!r}" if text else "it is empty"
    raise InputError(f"{path} has no header with columns x and y: {begins}")


def _body(path: Path, rows: Rows, header: list[str], delimiter: str) -> Rows:
    """The rows of points, as long as the header. Notes, units and summaries are not points."""
    if all(
        len(row) == len(header) + 1 and row[0] == str(k) for k, row in enumerate(rows.values(), 1)
    ):
        rows = {line: row[1:] for line, row in rows.items()}  # R numbers rows under no heading
    pair = _coordinates(path, header) or (0, 1)
    padded = {line: row + [""] * (len(header) - len(row)) for line, row in rows.items()}
    numeric = [line for line, row in padded.items() if any(looks_numeric(row[k]) for k in pair)]
    if not numeric:
        raise InputError(f"{path} has no points below its header")
    body = {}
    for line, row in padded.items():
        if {cell.casefold().rstrip(":") for cell in row[:2]} & _SUMMARIES:
            continue
        if not numeric[0] <= line <= numeric[-1] and not any(map(looks_numeric, row)):
            continue
        if any(row[len(header) :]) or (delimiter == " " and len(rows[line]) != len(header)):
            cause = ". Decimal commas need quotes, or ; between columns" * (delimiter == ",")
            raise InputError(
                f"{path}, line {line} has {len(rows[line])} cells, and the header "
                f"{len(header)}{cause}"
            )
        body[line] = row
    return body
