"""Reads small CSV tables as Windows and spreadsheets save them."""

import csv
import io
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import visible_text

_DELIMITERS = ",;\t|"


def readings(path: Path) -> list[dict[int, list[str]]]:
    """For each likely delimiter, the trimmed cells of each row that has any, by line number.

    The caller knows the header, and so can tell which reading is right.
    """
    text = visible_text(path)
    try:
        return [_rows(text, delimiter) for delimiter in _DELIMITERS]
    except csv.Error as error:
        raise InputError(f"{path} is not CSV: {error}") from error


def _rows(text: str, delimiter: str) -> dict[int, list[str]]:
    lines = ("\n" if line.startswith("# ") else line for line in io.StringIO(text, newline=None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    return {line: row for line, row in rows if any(row) and not row[0].startswith("# ")}
