"""Finds image files and reads them. A file's content decides its format, not its name."""

import hashlib
import logging
import os
import stat
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.errors import InputError
from leafmosaic.io.formats import common, iml, npy, pnm, tiff, unread
from leafmosaic.io.frame import ENCODINGS, Frame, numbered

__all__ = [
    "ENCODINGS",
    "Frame",
    "find_images",
    "frame_of",
    "frames_of",
    "identity",
    "only_frame",
    "read_frames",
    "sha256",
]

SUFFIXES = (
    *(".png", ".tif", ".tiff", ".jpg", ".jpeg", ".jpe", ".jfif", ".gif", ".bmp", ".webp"),
    *(".apng", ".mpo", ".btf", ".stk", ".pbm", ".pgm", ".ppm", ".pnm", ".npy", *iml.SUFFIXES),
)


def _status(path: Path) -> os.stat_result:
    try:
        return path.stat()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def identity(path: Path) -> dict[str, int]:
    """What changes when the file does."""
    status = _status(path)
    return {"size": status.st_size, "changed": status.st_mtime_ns}


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def find_images(
    paths: Iterable[str | Path], suffixes: tuple[str, ...] = SUFFIXES
) -> tuple[list[Path], int]:
    """The files named and the images in the folders named, and how many strays were skipped.

    Each file comes once. A folder's images are in order of name; its subfolders are strays.
    """
    files: dict[Path, Path] = {}
    skipped = 0
    for path in map(Path, paths):
        found = [path]
        if stat.S_ISDIR(_status(path).st_mode):
            try:
                entries = sorted(path.iterdir())
            except OSError as error:
                raise InputError(f"{path}: {error.strerror}") from error
            found = [entry for entry in entries if _is_image(entry, suffixes)]
            skipped += len(entries) - len(found)
            if not found:
                if suffixes == SUFFIXES:
                    _name_unread(entries)
                raise InputError(
                    f"{path} holds no images ({', '.join(suffixes)}). Subfolders are not searched"
                )
        for file in found:
            files.setdefault(file.absolute(), file)
    return list(files.values()), skipped


def _name_unread(entries: list[Path]) -> None:
    """Refuse the first file that is not hidden, if it is in a format that can be named."""
    for entry in islice((e for e in entries if e.is_file() and e.name[0] != "."), 1):
        with suppress(OSError), entry.open("rb") as file:
            unread.require_readable(entry, file.read(unread.HEADER))


def _is_image(path: Path, suffixes: tuple[str, ...]) -> bool:
    return path.suffix.lower() in suffixes and not path.name.startswith(".") and not path.is_dir()


def _reader(path: Path) -> Callable[[Path], Iterator[Frame]]:
    if path.suffix.lower() in iml.SUFFIXES:
        return iml.frames
    with path.open("rb") as file:
        start = file.read(unread.HEADER)
    if start.startswith(npy.MAGIC):
        return npy.frames
    unread.require_readable(path, start)
    if start.startswith(tiff.MAGIC):
        return tiff.frames
    return pnm.frames if start.startswith(pnm.MAGIC) else common.frames


def _quietly_next(frames: Iterator[Frame]) -> Frame | None:
    """Decoders warn of oddities that leave the pixels sound. Those that do not are errors."""
    codecs = logging.getLogger("imagecodecs")
    was_disabled, codecs.disabled = codecs.disabled, True
    try:
        with warnings.catch_warnings(action="ignore"):
            return next(frames, None)
    finally:
        codecs.disabled = was_disabled


def read_frames(path: str | Path) -> Iterator[Frame]:
    """The pictures in a file, one at a time."""
    path = Path(path)
    status = _status(path)
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path} is not a file")
    if not status.st_size:
        raise InputError(f"{path} is empty")
    try:
        yield from iter(partial(_quietly_next, _reader(path)(path)), None)
    except InputError:
        raise
    except PermissionError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except Exception as error:  # decoders raise every kind of error on damaged files
        raise InputError(f"{path} is cut, corrupt or not an image: {error}") from error


def frame_of(array: ArrayLike, name: str = "the array") -> Frame:
    """An array of (rows, columns[, channels]). A masked array's mask counts as transparency."""
    frame = Frame.of(name, np.asarray(array))
    if not np.ma.is_masked(array):
        return frame
    shown = np.asarray(~np.atleast_3d(np.ma.asarray(array).mask).any(axis=2))
    opaque = shown if frame.opaque is None else shown & frame.opaque
    return Frame(name, frame.pixels, frame.white, opaque)


def frames_of(array: ArrayLike, name: str = "the array") -> Iterator[Frame]:
    """The pictures in an array that may be a stack, by the same rule as for a .npy file."""
    array = np.asanyarray(array)
    stack = array if npy.is_stack(array) and len(array) else array[None]
    for index, image in enumerate(stack):
        yield frame_of(image, numbered(name, index, len(stack)))


def only_frame(path: Path) -> Frame:
    """The picture in a file that must not be a stack."""
    first, *others = islice(read_frames(path), 2)
    if others:
        raise InputError(f"{path} is a stack: give each of its images a file of its own")
    return first
