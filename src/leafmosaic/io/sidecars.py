"""The JSON file beside generated images, which holds their parameters and their checksums.

A single file has a "checksum". A folder has "checksums", one string with a slot for each image.
A worker fills the slot in place before the image takes its name, so the sidecar is whole and true
wherever a run is killed.
"""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.atomic import atomic, write_text
from leafmosaic.io.ownership import sha256

Record = dict[str, Any]

SLOT = 16
"""How many hexadecimal digits of an image's SHA-256 a folder keeps."""
SHA256 = "sha256:"
"""What a single file's checksum starts with. Older sidecars have an `ownership.checksum`."""

_FILE_TYPES = ("npy", "png", "tif", "csv", "svg")
_BLANK, _END = b"-" * SLOT, b'"\n}\n'


def read(path: Path) -> Record | None:
    """What `generate` saved there, if that is what the file holds."""
    try:
        record = stored.read_json(path)
    except InputError:
        return None
    is_ours = record.get("file_type") in _FILE_TYPES and isinstance(record.get("count"), int)
    return record if is_ours else None


def file_checksum(path: Path) -> str:
    return SHA256 + sha256(path)


def image_checksum(path: Path) -> bytes:
    return sha256(path)[:SLOT].encode()


def save_for_file(path: Path, record: Record, checksum: str) -> None:
    write_text(path, json.dumps(record | {"checksum": checksum}, indent=2) + "\n")


def save_for_folder(path: Path, record: Record, checksums: Iterable[bytes]) -> None:
    """The checksum of an image that is not there yet is empty."""
    text = json.dumps(record | {"checksums": ""}, indent=2) + "\n"
    with atomic(path) as draft, draft.open("wb") as file:
        file.write(text.encode().removesuffix(_END))
        file.writelines(checksum or _BLANK for checksum in checksums)
        file.write(_END)


def fill_slot(path: Path, index: int, count: int, checksum: bytes) -> None:
    with path.open("r+b", buffering=0) as file:
        file.seek(-len(_END) - SLOT * (count - index), os.SEEK_END)
        file.write(checksum)


def slot(record: Record, index: int) -> bytes:
    """The checksum that a folder's sidecar has for an image, or none."""
    found = str(record.get("checksums", ""))[SLOT * index : SLOT * (index + 1)].encode()
    return b"" if found == _BLANK else found
