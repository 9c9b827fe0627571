"""Decodes text files as editors and spreadsheets save them."""

import codecs
import re
import unicodedata
from pathlib import Path

from leafmosaic._shared.errors import InputError

_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]")
"""Another script, damaged UTF-8, or a byte that Windows-1252 lacks."""
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a\0"))


def read_text(path: Path, *, any_code_page: bool = False, data: bytes | None = None) -> str:
    """UTF-8, UTF-16 or UTF-32; or Windows-1252, if it looks like a western language.

    Where only the ASCII matters, `any_code_page` lets other letters come out wrong.
    `data` stands for the file's bytes, if they had to be unpacked.
    """
    try:
        data = path.read_bytes() if data is None else data
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or an archive: save it as CSV or plain text")
    encoding = _encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not _NOT_WESTERN.search(data):
            return data.decode("cp1252")
        if encoding == "utf-8" and any_code_page:
            return data.decode("latin-1")
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: the text is not {encoding.upper()}. Save it as UTF-8"
        ) from None


def visible_text(path: Path, *, any_code_page: bool = False, data: bytes | None = None) -> str:
    """The text with its accents composed, and without the characters that show nothing."""
    text = read_text(path, any_code_page=any_code_page, data=data)
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE)


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"
