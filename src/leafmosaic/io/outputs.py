"""Where generated arrays go: one file for them all, or a folder with a numbered file for each.

A name never holds half of a file.
"""

import os
import shutil
import struct
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import ownership
from leafmosaic.io import stored
from leafmosaic.io import writer
from leafmosaic.io.atomic import PARTIAL, atomic
from leafmosaic.io.locks import Lock
from leafmosaic.io.writer import Layout, Writer

FORMATS = {".npy": "npy", ".png": "png", ".tif": "tif", ".tiff": "tif"}
TEXTS = {".csv": "csv", ".svg": "svg"}
_CHECKED_BYTES = 2**28
_BLOCK = 4096
"""A file takes up to this much more room than its pixels."""


@dataclass(frozen=True)
class Output(ABC):
    path: Path
    format: str
    count: int

    @property
    @abstractmethod
    def folder(self) -> Path: ...

    @property
    @abstractmethod
    def record(self) -> Path:
        """The JSON file of parameters."""

    @abstractmethod
    def existing(self) -> Iterator[Path]:
        """The files that writing would replace or be mixed with."""

    @abstractmethod
    def earlier_run(self) -> Callable[[Path], bool]:
        """Tells whether `generate` wrote a file, by the record that is there now."""

    @contextmanager
    def locked(self) -> Iterator[None]:
        lock = Lock(self.record.with_name(f".{self.record.name[-200:]}.lock"))
        if not lock.take():
            raise InputError(f"another run is writing to {self.path}.{lock.remedy}")
        try:
            yield
        finally:
            lock.release()

    @abstractmethod
    def open(self, layout: Layout) -> AbstractContextManager[Writer]: ...

    def bytes(self, layout: Layout) -> int:
        return self.count * layout.bytes


class OneFile(Output):
    """A stack, or a single PNG. It takes its name when it is whole."""

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def record(self) -> Path:
        return self.path.with_name(f"{self.path.name}.json")

    def existing(self) -> Iterator[Path]:
        """A record of ours means nothing once its file has gone, so it does not count."""
        if os.path.lexists(self.path):
            yield self.path
        if self.record.exists() and not read_record(self.record):
            yield self.record

    def checksum(self) -> str | None:
        """What tells the file from one that was edited, or put in its place."""
        return ownership.checksum(self.path)

    def earlier_run(self) -> Callable[[Path], bool]:
        earlier = read_record(self.record)
        return lambda path: (
            earlier is not None
            and path.is_file()
            and ("checksum" not in earlier or earlier["checksum"] == self.checksum())
        )

    @contextmanager
    def open(self, layout: Layout) -> Iterator[Writer]:
        with atomic(self.path) as partial:
            if self.format == "png":
                yield writer.Png(partial, layout)
            else:
                yield writer.Slots(
                    partial, layout, writer.allot(partial, self.format, self.count, layout)
                )


@dataclass(frozen=True)
class Text(OneFile):
    """A passage for each image, in order, between a head and a tail."""

    head: str = ""
    tail: str = ""

    @contextmanager
    def open(self, layout: Layout) -> Iterator[Writer]:
        with _drafts(self.folder) as drafts:
            yield writer.Passages(drafts)
            with atomic(self.path) as partial, partial.open("wb") as file:
                file.write(self.head.encode())
                for passage in (drafts / str(index) for index in range(self.count)):
                    with passage.open("rb") as lines:
                        shutil.copyfileobj(lines, file)
                    passage.unlink()
                file.write(self.tail.encode())

    def bytes(self, layout: Layout) -> int:
        """The least that the passages take; their length is not known before they are drawn."""
        return self.count * _BLOCK


class Numbered(Output):
    """000000.png and so on. The files that were finished outlast an interruption."""

    @property
    def folder(self) -> Path:
        return self.path

    @property
    def record(self) -> Path:
        return self.path / "parameters.json"

    def name(self, index: int) -> str:
        return f"{index:0{max(6, len(str(self.count - 1)))}d}.{self.format}"

    def existing(self) -> Iterator[Path]:
        if self.path.is_dir():
            runs = [self, self._earlier() or self]
            with os.scandir(self.path) as entries:
                yield from (Path(e) for e in entries if any(run.owns(e.name) for run in runs))
        if self.record.exists():
            yield self.record

    def _earlier(self) -> "Numbered | None":
        record = read_record(self.record)
        return Numbered(self.path, record["file_type"], record["count"]) if record else None

    def earlier_run(self) -> Callable[[Path], bool]:
        """A numbered file counts as ours if it has the name and the size of one of its images."""
        earlier, size = self._earlier(), (read_record(self.record) or {}).get("size", [])

        def is_ours(path: Path) -> bool:
            if earlier is None or path == self.record:
                return earlier is not None
            return earlier.owns(path.name) and _shape(path)[: len(size)] == tuple(size)

        return is_ours

    def clear(self) -> None:
        """Remove all of an earlier run, so that two never mix."""
        earlier = self._earlier()
        for path in earlier.existing() if earlier else ():
            path.unlink()

    def clear_drafts(self) -> None:
        """Remove what a run that was killed had begun."""
        for drafts in self.path.glob(f".{'?' * 8}{PARTIAL}"):
            if drafts.is_dir() and all(self.owns(path.name) for path in drafts.iterdir()):
                shutil.rmtree(drafts, ignore_errors=True)
        for draft in self.path.glob(f".*.{self.format}.{'[0-9a-f]' * 12}{PARTIAL}"):
            if self.owns(draft.name[1:].rsplit(".", 2)[0]):  # of an image in pieces
                draft.unlink()

    def owns(self, name: str) -> bool:
        stem = name.partition(".")[0]
        return stem.isdecimal() and int(stem) < self.count and name == self.name(int(stem))

    def bytes(self, layout: Layout) -> int:
        return self.count * (layout.bytes + _BLOCK)

    @contextmanager
    def open(self, layout: Layout) -> Iterator[Writer]:
        with _drafts(self.path) as drafts:
            yield writer.Files(self.path, self.name, drafts, layout)

    def finished(self, layout: Layout) -> Array:
        """Which images are there. An empty file, as a power cut leaves, is not."""
        found = np.zeros(self.count, bool)
        for path in self.existing():
            if path != self.record and path.exists() and path.stat().st_size:
                if writer.is_cut(path, layout):
                    raise InputError(f"{path} is cut short, or was changed: delete it and resume")
                found[int(path.stem)] = True
        return found


@contextmanager
def _drafts(folder: Path) -> Iterator[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    drafts = Path(tempfile.mkdtemp(PARTIAL, ".", folder))
    try:
        yield drafts
    finally:
        shutil.rmtree(drafts, ignore_errors=True)


def _shape(path: Path) -> tuple[int, ...]:
    """What the header of a PNG, .npy or TIFF file says, or nothing."""
    try:
        if path.suffix == ".png":
            return struct.unpack(">16xII", ownership.read_prefix(path, 24))[::-1]
        if path.suffix == ".npy":
            with path.open("rb") as file:
                np.lib.format.read_magic(file)
                return np.lib.format.read_array_header_1_0(file)[0]
        import tifffile

        with tifffile.TiffFile(path) as tiff:
            return tiff.pages[0].shape
    except (OSError, ValueError, IndexError, struct.error):
        return ()


def read_record(path: Path) -> dict[str, Any] | None:
    """The parameters that `generate` saved there, if that is what the file holds."""
    try:
        record = stored.read_json(path)
    except InputError:
        return None
    is_ours = record.get("file_type") in [*FORMATS.values(), *TEXTS.values()] and isinstance(
        record.get("count"), int
    )
    return record if is_ours else None
