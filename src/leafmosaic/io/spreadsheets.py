"""Reads small CSV tables as Windows and spreadsheets save them."""

import codecs
import csv
import io
import unicodedata
from pathlib import Path

from leafmosaic.errors import InputError

_DELIMITERS = ",;\t|"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if 0 in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def readings(path: Path) -> list[dict[int, list[str]]]:
    """For each likely delimiter, the trimmed cells of each row that has any, by line number.

    The caller knows the header, and so can tell which reading is right.
    """
    try:
        data = path.read_bytes()
        if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path} is a workbook: save it as CSV")
        text = unicodedata.normalize("NFC", _decoded(data)).translate(_INVISIBLE)
        return [_rows(text, delimiter) for delimiter in _DELIMITERS]
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except (UnicodeError, csv.Error) as error:
        raise InputError(f"{path} is not CSV in UTF-8 or UTF-16: {error}") from error


def _rows(text: str, delimiter: str) -> dict[int, list[str]]:
    lines = ("\n" if line.startswith("# ") else line for line in io.StringIO(text, newline=None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    return {line: row for line, row in rows if any(row) and not row[0].startswith("# ")}
