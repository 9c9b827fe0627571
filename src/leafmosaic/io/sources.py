"""The one walker of inputs: it finds the files in folders, and passes arrays through."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.compressed import plain_suffix
from leafmosaic.io.formats import iml, unread
from leafmosaic.io.ownership import read_prefix
from leafmosaic.io.tally import Tally

IMAGE_SUFFIXES = (
    *(".png", ".tif", ".tiff", ".jpg", ".jpeg", ".jpe", ".jfif", ".gif", ".bmp", ".webp"),
    *(".apng", ".mpo", ".btf", ".stk", ".pbm", ".pgm", ".ppm", ".pnm", ".npy", *iml.SUFFIXES),
)


class Source(NamedTuple):
    name: str
    """For messages."""
    content: Any
    """A file's Path, or an array or table as it was given."""
    was_named: bool = True
    """False if it was only found in a folder."""


def walk(data: Any, suffixes: tuple[str, ...], read: Tally | None = None) -> Iterator[Source]:
    """Each array, each file and the files in each folder. No file comes twice.

    A folder's files are those with one of `suffixes`, in order of name. `read` counts the rest.
    """
    if _is_single(data):
        data = [data]
    if not isinstance(data, Iterable):
        raise InputError(f"{_noun(suffixes)} must be paths or arrays, not {type(data).__name__}")
    named = {Path(item) for item in data if is_path(item)} if isinstance(data, list | tuple) else ()
    seen, index = set(), -1
    for index, item in enumerate(data):
        if not is_path(item):
            yield Source(f"array {index}", item)
            continue
        path = Path(item)
        for file in _files_in(path, suffixes, read) if _is_folder(path) else [path]:
            if file.absolute() not in seen:
                seen.add(file.absolute())
                yield Source(str(file), file, file == path or file in named)
    if index < 0:
        cause = f"the list of {_noun(suffixes)} is empty"
        raise InputError(f"there are no data, since {cause}: give at least one file or array")


def named_sources(data: Any, suffixes: tuple[str, ...], read: Tally) -> Iterator[tuple[str, Any]]:
    """The name and the content of all that `walk` finds."""
    return ((source.name, source.content) for source in walk(data, suffixes, read))


def find_files(paths: Path | list[Path], suffixes: tuple[str, ...] = IMAGE_SUFFIXES) -> list[Path]:
    return [source.content for source in walk(paths, suffixes)]


def images_by_stem(folder: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in find_files(folder):
        if (twin := found.setdefault(path.stem, path)) != path:
            raise InputError(f"{twin} and {path.name} differ only in extension: keep one")
    return found


def is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def _noun(suffixes: tuple[str, ...]) -> str:
    return "images" if set(suffixes) <= set(IMAGE_SUFFIXES) else "data"


def _is_single(data: Any) -> bool:
    """Whether this is one source, as a list of numbers or of their rows is."""
    if isinstance(data, list | tuple):
        return bool(data) and isinstance(data[0], list | tuple | int | float | np.number)
    return is_path(data) or hasattr(data, "__array__") or hasattr(data, "keys")


def status(path: Path) -> os.stat_result:
    """Refuse a path that is missing or out of reach."""
    try:
        return path.stat()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def _is_folder(path: Path) -> bool:
    return stat.S_ISDIR(status(path).st_mode)


def list_folder(folder: Path) -> tuple[list[Path], int]:
    """What a folder shows, in order of name, and how many entries it has with the hidden ones."""
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from error
    return [entry for entry in entries if not entry.name.startswith(".")], len(entries)


def _files_in(folder: Path, suffixes: tuple[str, ...], read: Tally | None) -> list[Path]:
    shown, total = list_folder(folder)
    found = [entry for entry in shown if plain_suffix(entry) in suffixes and not entry.is_dir()]
    if not found:
        if suffixes == IMAGE_SUFFIXES and (first := next(filter(Path.is_file, shown), None)):
            unread.require_readable(first, read_prefix(first, unread.HEADER))
        raise InputError(
            f"{folder} holds no {_noun(suffixes)} ({', '.join(suffixes)}). "
            "Subfolders are not searched"
        )
    if read:
        read.skipped_files += total - len(found)
        kept = set(found)
        for entry in (entry for entry in shown if entry not in kept):
            read.note_of(str(entry), "is skipped, as a subfolder or for its extension")
    return found


def as_array(source: Any, name: str) -> Array:
    try:
        array = np.asanyarray(source)
    except ValueError as error:
        raise InputError(f"{name} is not an array: {error}") from error
    if array.dtype.kind not in "buif":
        raise InputError(f"{name} holds {array.dtype}, not integers or floats")
    return array
