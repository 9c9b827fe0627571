"""The colours of photographs, each of which is decoded once in a process."""

import atexit
import os
import tempfile
import threading
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io import images, sources

KEPT = 2**14
"""Pixels that stand for a photograph which is one of several."""
_WHITE = 65535
_SHELF_BYTES = 2**30


def find(names: Sequence[str]) -> list[Path]:
    """The files named, and the images in the folders named."""
    paths = tuple(Path(name).expanduser() for name in names)
    folders = (path for path in paths if path.suffix.lower() not in sources.IMAGE_SUFFIXES)
    versions = tuple(images.settled_version(sources.status(path)) for path in folders)
    return _find(paths, Path.cwd(), versions) if all(versions) else sources.find_files(list(paths))


@lru_cache(maxsize=4)
def _find(paths: tuple[Path, ...], _here: Path, _versions: Hashable) -> list[Path]:
    return sources.find_files(list(paths))


def all_colours(path: Path) -> Array:
    """The opaque pixels of a photograph, as rows of red, green and blue from 0 to 1."""
    return _all_colours(path.absolute(), images.identity(path))


@lru_cache(maxsize=1)
def _all_colours(path: Path, _identity: str) -> Array:
    return _decode(path)


def _decode(path: Path) -> Array:
    return next(images.read_frames(path)).colours()


def thinned(colours: Array) -> Array:
    """At most KEPT of the colours, the same ones each time, in 16 bits."""
    if len(colours) > KEPT:
        colours = colours[np.random.default_rng(0).integers(len(colours), size=KEPT)]
    return np.rint(colours * _WHITE).astype(np.uint16)


def widened(kept: Array) -> Array:
    return kept / np.float32(_WHITE)


def kept_colours(path: Path) -> Array:
    """The `thinned` colours of a photograph."""
    key = path.absolute(), images.identity(path)
    kept = None
    with suppress(OSError):  # with no room for the shelf, decoding again is only slower
        kept = _shelf(os.getpid()).take(key)
    if kept is None:
        kept = thinned(_decode(path))
        with suppress(OSError):
            _shelf(os.getpid()).put(key, kept)
    return kept


class _Shelf:
    """Colours in a nameless temporary file, so that memory does not grow with the folder."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        atexit.register(self._file.close)
        self._places: dict[object, tuple[int, int]] = {}
        self._lock = threading.Lock()

    def take(self, key: object) -> Array | None:
        with self._lock:
            if key not in self._places:
                return None
            start, length = self._places[key]
            self._file.seek(start)
            return np.frombuffer(self._file.read(length), np.uint16).reshape(-1, 3)

    def put(self, key: object, kept: Array) -> None:
        with self._lock:
            start = self._file.seek(0, os.SEEK_END)
            if start < _SHELF_BYTES and self._file.write(kept.tobytes()) == kept.nbytes:
                self._places[key] = start, kept.nbytes


@cache
def _shelf(_process: int) -> _Shelf:
    """A forked process needs its own, or it would move its parent's place in the file."""
    return _Shelf()
