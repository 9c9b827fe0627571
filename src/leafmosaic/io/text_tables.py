"""Finds the separator, the header and the rows of a text table, as people and programs save it."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import visible_text
from leafmosaic.io.columns import Columns, called
from leafmosaic.io.compressed import unpacked
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import is_missing, looks_numeric, marks_of
from leafmosaic.io.tables import trimmed_rows

WHOLE_LINES = "\0"
"""The delimiter of a table of one column. No line holds it."""
REMARKS = "Titles, units or remarks in a table were passed over"
DATE = re.compile(r"\d[-/:]\d|\b\d\d?\.\d\d?\.\d\d|\b\d\d?\W+[A-Z][a-z]{2,8}\W+\d\d")

_DELIMITERS = "\t;,| "
_COMMENT = re.compile(r"\s*#(?!\d|N/A|[A-Z/0]+[!?])(\s|$|[^,;\t|]*$)")
"""Not a spreadsheet's #N/A or #DIV/0!, nor a row that begins with a name such as #12."""
_MISTYPED = re.compile(r"[<>]?[-+.]*\d[\W\d]*\w{0,3}|#[A-Z/0]+[!?]")
_UNIT = re.compile(r"[(\[].*|.*[/%°].*|.{0,3}")
_TITLE_LINES, _SAMPLED_LINES = 200, 60


class Layout(NamedTuple):
    start: int
    """How many lines come before the rows."""
    delimiter: str
    header: list[str]
    is_named: bool = True
    """Whether one of those lines is the header."""


def lines_of(path: Path) -> list[str]:
    text = visible_text(path, any_code_page=True, data=unpacked(path))
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip()
    if not text:
        raise InputError(f"{path} has no numbers: it is empty")
    return [line + "\n" for line in text.split("\n")]


def is_comment(line: str) -> bool:
    return "#" in line and bool(_COMMENT.match(line))


def _rows(lines: Sequence[str], delimiter: str, before: int = 0) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        lines = [" ".join(line.split()) + "\n" for line in lines]
    return trimmed_rows(lines, delimiter, before)


def cells_of(line: str, delimiter: str) -> list[str]:
    try:
        return next(_rows([line], delimiter), (0, []))[1]
    except csv.Error:
        return [line.strip()]


def _names(line: str, delimiter: str) -> list[str]:
    """The cells of a header, which may be a comment. Spaces do not part a name from its unit."""
    if delimiter == " ":
        line = re.sub(r"\s+(?=[(\[])", "", line)
    return cells_of(re.sub(r"^\s*[#%]+ *(?=[^,;\t|])", "", line), delimiter)


def layout_by_header(lines: Sequence[str], is_header: Callable[[list[str]], bool]) -> Layout | None:
    """The header is the last that `is_header` above the numbers: a title may pass for one too."""
    found = None
    for at, line in enumerate(lines[:_TITLE_LINES]):
        if found and not is_comment(line):
            row = cells_of(line, found.delimiter)
            is_as_wide = found.delimiter != " " or len(row) - len(found.header) in (0, 1)
            if is_as_wide and sum(map(looks_numeric, row)) > 1:
                break
        readings = (Layout(at + 1, d, _names(line, d)) for d in _DELIMITERS)
        found = next((each for each in readings if is_header(each.header)), found)
    return found


def sample_of(lines: Sequence[str]) -> list[str]:
    """Lines with digits from all over the file but its top, where titles are."""
    rows = [line for line in lines if not is_comment(line) and re.search(r"\d", line)]
    return rows[min(len(rows) // 2, _SAMPLED_LINES) :: len(rows) // _SAMPLED_LINES + 1]


def delimiter_of(sample: Sequence[str]) -> str:
    """What parts most lines. Commas and spaces, which numbers may hold too, come last."""
    shares = {}
    for delimiter in _DELIMITERS:
        rows = [cells_of(line, delimiter) for line in sample]
        if sum(len(row) > 1 for row in rows) > len(rows) / 2:
            if delimiter not in ", ":
                return delimiter
            shares[delimiter] = np.mean([bool(marks_of(cell)) for row in rows for cell in row])
    return max(shares, key=shares.__getitem__, default=WHOLE_LINES)


def layout_by_numbers(
    name: str, lines: Sequence[str], delimiter: str, wanted: str | int | None = None
) -> Layout:
    """The rows begin at the first line that is like those further down.

    If a line above them has the name `wanted`, it is the header.
    """
    sample = [cells_of(line, delimiter) for line in sample_of(lines)]
    width = Counter(map(len, sample)).most_common(1)[0][0] if sample else 0
    columns = [[x for x in cells if x and not is_missing(x)] for cells in zip_longest(*sample)]
    del columns[width:]
    numeric = [k for k, c in enumerate(columns) if 2 * sum(map(looks_numeric, c)) > len(c)]
    dated = [k for k, c in enumerate(columns) if 2 * sum(bool(DATE.search(x)) for x in c) > len(c)]
    numeric = [k for k in numeric if k not in dated]

    def likeness(at: int) -> list[bool]:
        """For each column of numbers or dates, whether this line has one."""
        row = cells_of(lines[at], delimiter) if at >= 0 and not is_comment(lines[at]) else []
        if len(row) <= max(numeric + dated):
            return [False]
        if set(row) == {"-"} and lines.count(lines[at]) == 1:  # units that are none
            return [False]
        return [bool(DATE.search(row[k])) for k in dated] + [is_value(row[k]) for k in numeric]

    start = next((at for at in range(len(lines)) if numeric and all(likeness(at))), None)
    if start is None:
        first = next(line.strip() for line in lines if line.strip())
        raise InputError(f"{name} has no column of numbers: it begins {first[:60]!r}")
    if width > 1 and _counts_columns(first_row := cells_of(lines[start], delimiter), sample):
        return Layout(start + 1, delimiter, first_row)
    above = cells_of(lines[start - 1], delimiter) if start else []
    if len(above) == width and all(above) and likeness(start - 1)[0] and (dated or start == 2):
        start -= not any(likeness(start - 2))  # a first row with a fault is no header
    header = _header_above(lines[:start], delimiter, width, numeric)
    if wanted is not None and not str(wanted).isdecimal():
        titles = (_names(line, delimiter) for line in reversed(lines[:start]))
        header = next((row for row in titles if called(row, wanted)), header)
    return Layout(start, delimiter, header or [""] * width, is_named=bool(header))


def is_value(cell: str) -> bool:
    """Whether a cell is meant for a number, though it may be missing or mistyped."""
    return looks_numeric(cell) or is_missing(cell) or bool(_MISTYPED.fullmatch(cell))


def _header_above(
    lines: Sequence[str], delimiter: str, width: int, numeric: list[int]
) -> list[str]:
    """The names, if any. They are above units, and below titles."""
    header: list[str] = []
    for line in reversed(lines):
        if not (row := _names(line, delimiter)) and not header:
            continue
        needed = max(numeric) + 1 - (delimiter != ",")  # R has no name for its numbers of rows
        if len(row) < max(needed, min(width, 2)) or any(row[width:]):
            break
        if not all(row[k] for k in numeric if k < len(row) and (k or header)):
            break
        header = row
        if width == 1 or not all(map(_UNIT.fullmatch, row)):
            break
    return header


def _counts_columns(row: list[str], sample: list[list[str]]) -> bool:
    """Whether this is the header 0, 1, 2 that pandas writes above columns without names."""
    has_index = not row[0]
    if row[has_index:] != [str(k) for k in range(len(row) - has_index)]:
        return False
    return has_index or all("." in cell for other in sample for cell in other if cell)


def read_columns(name: str, lines: Sequence[str], layout: Layout, read: Tally) -> Columns:
    """The rows that have any cell, each as long as the header."""
    start, delimiter, header, is_named = layout
    body = ["\n" if is_comment(line) else line for line in lines[start:]]
    above = [line for line in lines[:start] if line.strip(' \t\n,;|"')]
    if len(above) > is_named or body != lines[start:]:
        read.note(REMARKS)
    try:
        rows = dict(_rows(body, delimiter, start))
    except csv.Error as error:
        raise InputError(f"{name} is not a table: {error}") from error
    if rows and all(
        len(row) == len(header) + 1
        and row[-1]
        and (row[0] == str(k) or (lines[line - 1].startswith('"') and row[0].isalnum()))
        for k, (line, row) in enumerate(rows.items(), 1)
    ):
        header = ["", *header]  # R names its rows under no heading
    width = len(header)
    for line, row in rows.items():
        is_ragged = any(row[width:]) or (delimiter == " " and len(row) < width)
        if is_ragged and 2 * sum(map(looks_numeric, row)) >= min(len(row), 4):
            cause = ". Decimal commas need quotes, or ; between columns" * (delimiter == ",")
            above_it = "the header" if is_named else "most have"
            raise InputError(
                f"{name}, line {line} has {len(row)} cells, and {above_it} {width}{cause}"
            )
        if is_ragged:
            row = [" ".join(row)]  # a remark, whose words belong to no column
        if len(row) != width:
            rows[line] = (row + [""] * width)[:width]
    cells = np.array(list(rows.values()), object).reshape(len(rows), width)
    return Columns(name, header, list(cells.T), np.array(list(rows), int), delimiter)
