"""Stored numbers: a zip of .npy arrays and a JSON tree that refers to them. Nothing is pickled."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io.atomic import atomic

FORMAT = 1
"""The version of every file that leafmosaic writes and reads again."""


def require_format(version: object, path: Path) -> None:
    if version != FORMAT:
        raise InputError(f"{path} has format {version}, and this leafmosaic reads format {FORMAT}")


def read_json(path: Path) -> dict[str, Any]:
    """Read one of our own JSON files."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from error
    require_format(content.get("format") if isinstance(content, dict) else None, path)
    return content


def save(path: Path, tree: Any, *, compression: int = 0) -> None:
    """Store nested dicts and lists of arrays, estimates and JSON values. Equal in, equal bytes.

    `compression` is zlib's level, from 0 to 9.
    """
    with atomic(path) as partial, zipfile.ZipFile(partial, "w") as archive:

        def add(name: str, content: bytes | str) -> None:
            method = zipfile.ZIP_DEFLATED if compression else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), content, method, compression or None)

        def encode(value: Any) -> Any:
            if isinstance(value, Estimate):
                return {"_estimate_": asdict(value.unbounded())}
            if isinstance(value, np.generic):
                return value.item()
            name = f"{len(archive.filelist)}.npy"
            np.save(file := io.BytesIO(), value, allow_pickle=False)
            add(name, file.getvalue())
            return {"_array_": name}

        text = json.dumps({"format": FORMAT, "tree": tree}, default=encode)
        add("tree.json", text)


@lru_cache(maxsize=1024)
def _layout(header: bytes) -> tuple[Any, ...]:
    """Sums are many small arrays of few shapes, and numpy is slow to parse a header."""
    np.lib.format.read_magic(file := io.BytesIO(header))
    return np.lib.format.read_array_header_1_0(file)


def _array(npy: bytes) -> Array:
    start = 10 + int.from_bytes(npy[8:10], "little")
    shape, is_fortran, dtype = _layout(npy[:start])
    values = np.frombuffer(npy, dtype, offset=start)  # which refuses objects
    return values.reshape(shape, order="F" if is_fortran else "C").copy("K")


def load(path: Path) -> Any:
    """What `save` stored. Tuples come back as lists."""

    def decode(node: dict[str, Any]) -> Any:
        if "_array_" in node:
            return _array(archive.read(node["_array_"]))
        if "_estimate_" in node:
            fields = node["_estimate_"]
            return Estimate(**fields | {key: np.asarray(fields[key]) for key in ("value", "error")})
        return node

    try:
        with zipfile.ZipFile(path) as archive:
            content = json.loads(archive.read("tree.json"), object_hook=decode)
    except (OSError, KeyError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path} cannot be read: {error}") from error
    require_format(content["format"], path)
    return content["tree"]


def save_samples(path: Path, samples: Iterable[dict[str, Array]]) -> None:
    """Store samples one at a time: a line of JSON, then the bytes of the arrays that it lists."""
    with atomic(path) as partial, partial.open("wb") as file:
        file.write(json.dumps({"format": FORMAT}).encode() + b"\n")
        for sample in samples:
            layout = {key: [array.dtype.str, array.shape] for key, array in sample.items()}
            file.write(json.dumps(layout).encode() + b"\n")
            for array in sample.values():
                file.write((np.packbits(array) if array.dtype == bool else array.ravel()).data)


def load_samples(path: Path) -> Iterator[dict[str, Array]]:
    """Yield what `save_samples` stored, one sample at a time."""
    with path.open("rb") as file:
        require_format(json.loads(file.readline())["format"], path)
        while line := file.readline():
            sample = {}
            for key, (dtype, shape) in json.loads(line).items():
                array = np.empty(shape, dtype)
                raw = np.empty(-(-array.size // 8), np.uint8) if array.dtype == bool else array
                if file.readinto(raw.reshape(-1).data) != raw.nbytes:
                    raise InputError(f"{path} is cut short: run the command again")
                if raw is not array:
                    array = np.unpackbits(raw, count=array.size).view(bool).reshape(shape)
                sample[key] = array
            yield sample
