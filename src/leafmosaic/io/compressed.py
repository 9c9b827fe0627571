"""Unpacks compressed text tables, such as points.csv.gz."""

import bz2
import gzip
import lzma
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from leafmosaic._shared import limits
from leafmosaic._shared.errors import InputError
from leafmosaic.io.ownership import read_prefix

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xls")
"""ImageJ names its text files .xls."""

_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_MOST_BYTES = 4 * limits.PIXELS


def plain_suffix(path: Path) -> str:
    """The suffix in lower case. A compressed table has the table's, unless that lies beside it."""
    if (suffix := path.suffix.lower()) in _SUFFIXES:
        plain = path.with_suffix("")
        if plain.suffix.lower() in TEXT_SUFFIXES and not plain.exists():
            return plain.suffix.lower()
    return suffix


def _only_member(path: Path) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        names = [n for n in archive.namelist() if not (n.endswith("/") or "__MACOSX/" in n)]
        if len(names) != 1:
            raise InputError(f"{path} is a workbook or an archive: save it as CSV or plain text")
        return archive.open(names[0])


_OPENERS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"PK\3\4": _only_member,
}


def unpacked(path: Path) -> bytes | None:
    """What a compressed file holds, whatever its name. None if it is not compressed."""
    prefix = read_prefix(path, 8)
    if prefix.startswith(_ZSTANDARD):
        raise InputError(f"{path} is compressed with Zstandard: unpack it, or use gzip")
    if not (opener := next((f for magic, f in _OPENERS.items() if prefix.startswith(magic)), None)):
        return None
    data = bytearray()
    try:
        with opener(path) as file:
            while len(data) <= _MOST_BYTES and (piece := file.read(2**24)):
                data += piece
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as e:
        raise InputError(f"{path} cannot be unpacked: {e}") from e
    limits.require_within(len(data), _MOST_BYTES, "bytes of text", f"keep less of {path}")
    if data[257:262] == b"ustar" or data.startswith(b"\x93NUMPY"):
        raise InputError(f"{path} holds an archive or an array, not a text table: unpack it")
    return bytes(data)
