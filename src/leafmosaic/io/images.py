"""Reads image files. A file's content decides its format, not its name."""

import logging
import os
import stat
import time
import warnings
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from leafmosaic._shared.errors import InputError
from leafmosaic.io.formats import iml, npy, pnm, tiff, unread
from leafmosaic.io.frame import Frame, numbered
from leafmosaic.io.ownership import sha256
from leafmosaic.io.sources import status
from leafmosaic.io.tally import Tally

_SETTLING_SECONDS = 3
"""Some file systems count time in steps of two seconds."""


def _file_status(path: Path) -> os.stat_result:
    """A pipe is refused, as reading it might never end."""
    if not stat.S_ISREG((found := status(path)).st_mode):
        raise InputError(f"{path} is not a file")
    return found


def identity(path: Path) -> str:
    """The SHA-256 of a whole file. A process reads it again only if it may have changed."""
    version = settled_version(_file_status(path))
    try:
        return _remembered_sha256(path, version) if version else sha256(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def settled_version(found: os.stat_result) -> Hashable | None:
    """A key that any later change to a file or folder alters, or None if there is no such key.

    It rests on the time of the inode's last change, which no program can set back.
    """
    if os.name != "posix" or time.time() < found.st_ctime + _SETTLING_SECONDS:
        return None
    return found.st_dev, found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns


@lru_cache(maxsize=2**14)
def _remembered_sha256(path: Path, _version: Hashable) -> str:
    return sha256(path)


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
    if start.startswith(pnm.MAGIC):
        return pnm.frames
    from leafmosaic.io.formats import common  # only now, as it loads Pillow

    return common.frames


def _quietly_next(frames: Iterator[Frame]) -> Frame | None:
    """Decoders warn of oddities that leave the pixels sound. Those that do not are errors."""
    codecs = logging.getLogger("imagecodecs")
    was_disabled, codecs.disabled = codecs.disabled, True
    try:
        with warnings.catch_warnings(action="ignore"):
            return next(frames, None)
    finally:
        codecs.disabled = was_disabled


def read_frames(path: str | Path) -> Generator[Frame, None, None]:
    """The pictures in a file, one at a time."""
    path = Path(path)
    if not _file_status(path).st_size:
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


def noted(name: str, frames: Iterable[Frame], read: Tally, *, split: bool) -> Iterator[Frame]:
    """The frames of one file, with notes of what was done to them.

    Planes that may be colours or images are images if they are `split`, or of a type that
    photographs do not have.
    """
    for frame in frames:
        for remark in frame.remarks:
            read.note_of(name, remark)
        if frame.planes is None:
            yield frame
            continue
        doubt = f"has {len(frame.planes)} planes that are tagged as RGB, as tifffile tags any"
        if split or frame.planes.dtype not in (np.uint8, np.uint16):
            advice = "If they are colours, save them along the last axis"
            read.note_of(name, f"{doubt} short stack. Each is read as an image. {advice}")
            yield from frame.split()
        else:
            advice = "If they are images, save them with photometric='minisblack'"
            read.note_of(name, f"{doubt} short stack. They are read as colours. {advice}")
            yield frame


def note_pooled_axes(name: str, frame: Frame, read: Tally) -> None:
    """Channels show different things, so it matters that they are measured together."""
    place = frame.place
    if place and (len(place.axes) > 1 or place.axes == "C"):
        advice = "To measure one channel or time, save it alone"
        read.note_of(name, f"has {place.described}, which are all pooled. {advice}", "axes")
