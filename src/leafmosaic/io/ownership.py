"""Tells the files that leafmosaic wrote from a user's own, which are never replaced."""

import hashlib
import os
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.matplotlib_import import import_matplotlib
from leafmosaic.io import stored

_CHUNK = 2**18
_NAMED = 5
_RELEASED_DPI, _METRES_PER_INCH = 130, 0.0254


def require_ours(paths: Iterable[Path], is_ours: Callable[[Path], bool]) -> None:
    """Refuse, by name, any path that holds something for which `is_ours` does not vouch."""
    foreign = [str(path) for path in paths if _holds_something(path) and not is_ours(path)]
    if foreign:
        more = f" and {len(foreign) - _NAMED} more" * (len(foreign) > _NAMED)
        raise InputError(
            f"{', '.join(foreign[:_NAMED])}{more} would be replaced, and leafmosaic did not write "
            "what is there now. Move it, or write to another place"
        )


def _holds_something(path: Path) -> bool:
    return os.path.lexists(path) and not (path.is_file() and path.stat().st_size == 0)


def checksum(path: Path) -> str | None:
    """A file's length and the CRC-32 of all of it, or None if there is none."""
    crc = 0
    try:
        with path.open("rb") as file:
            while chunk := file.read(_CHUNK):
                crc = zlib.crc32(chunk, crc)
            return f"{file.tell()}:{crc:08x}"
    except OSError:
        return None


def sha256(path: Path) -> str:
    with path.open("rb", buffering=0) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_prefix(path: Path, length: int = 4096) -> bytes:
    """The first bytes of a file, or none if it cannot be read."""
    try:
        with path.open("rb") as file:
            return file.read(length)
    except OSError:
        return b""


def is_record(path: Path, *keys: str) -> bool:
    """Whether this is JSON in our format, with these keys."""
    try:
        return stored.read_json(path).keys() >= set(keys)
    except InputError:
        return False


def is_figure(path: Path) -> bool:
    """Whether a PNG or PDF with no checksum is saved as ours are. A record must name it too."""
    if path.suffix == ".pdf":
        content = path.read_bytes() if path.is_file() else b""
        return b"/Creator (Matplotlib" in content and b"/CreationDate" not in content
    head = read_prefix(path)
    if b"Software\0Matplotlib" not in head:
        return False
    dpi = round(int.from_bytes(head.partition(b"pHYs")[2][:4]) * _METRES_PER_INCH)
    return dpi in (_RELEASED_DPI, import_matplotlib().rcParams["savefig.dpi"])
