"""Writes and reads CSV files in which text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from leafmosaic.io.atomic import write_text

_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def _cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    if text.startswith(_FORMULA):  # a spreadsheet would run it, unless it is a number
        try:
            float(text)
        except ValueError:
            return f"'{text}"
    return text


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    """Missing numbers are left empty."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    write_text(path, text.getvalue())


def read_csv(path: Path) -> list[dict[str, str]]:
    """The rows of a table that `write_csv` wrote."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def trimmed_rows(
    lines: Iterable[str], delimiter: str, before: int = 0
) -> Iterator[tuple[int, list[str]]]:
    """The line's number and the cells of each row that has any, in a table that a person saved."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        if any(cells := [" ".join(cell.split()) for cell in row]):
            yield before + reader.line_num, cells
