"""Where generated arrays go: one file for them all, or a folder with a numbered file for each.

Any process may write any index, in any order. A name never holds half of a file.
"""

import math
import os
import shutil
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.atomic import PARTIAL, atomic

FORMATS = {".npy": "npy", ".png": "png", ".tif": "tif", ".tiff": "tif"}
_BLOCK = 4096
"""A file takes up to this much more room than its pixels."""
_RUN = 4096
"""Images whose pixels lie end to end. tifffile holds the headers of a run in memory."""
_PLAIN_TIFF_BYTES = 2**32 - 2**25
_TIFF_HEADER = 256


@dataclass(frozen=True)
class Layout:
    """The array of one image."""

    shape: tuple[int, ...]
    dtype: str
    is_colour: bool

    @property
    def bytes(self) -> int:
        return math.prod(self.shape) * np.dtype(self.dtype).itemsize

    @property
    def tiff_options(self) -> dict[str, Any]:
        return {"photometric": "rgb" if self.is_colour else "minisblack", "metadata": None}

    def cast(self, array: Array) -> Array:
        return np.ascontiguousarray(array, self.dtype).reshape(self.shape)


class Writer(ABC):
    @abstractmethod
    def write(self, index: int, array: Array) -> None: ...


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

    @contextmanager
    def open(self, layout: Layout) -> Iterator[Writer]:
        with atomic(self.path) as partial:
            if self.format == "png":
                yield _Png(partial, layout)
            else:
                yield _Slots(partial, layout, self._allot(partial, layout))

    def _allot(self, path: Path, layout: Layout) -> list[int]:
        """Write all but the pixels, and return where each run of them starts."""
        firsts = range(0, self.count, _RUN)
        if self.format == "npy":
            shape = (self.count, *layout.shape)
            with path.open("wb") as file:
                header = {"descr": layout.dtype, "fortran_order": False, "shape": shape}
                np.lib.format.write_array_header_1_0(file, header)
                return [file.tell() + first * layout.bytes for first in firsts]
        import tifffile

        is_big = self.count * (layout.bytes + _TIFF_HEADER) > _PLAIN_TIFF_BYTES
        shapes = [(min(_RUN, self.count - first), *layout.shape) for first in firsts]
        with tifffile.TiffWriter(path, bigtiff=is_big, byteorder="<") as tiff:
            options = layout.tiff_options | {"dtype": layout.dtype, "returnoffset": True}
            return [tiff.write(shape=shape, **options)[0] for shape in shapes]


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
            with os.scandir(self.path) as entries:
                yield from (Path(entry) for entry in entries if self.owns(entry.name))
        if self.record.exists():
            yield self.record

    def clear(self) -> None:
        """Remove what is to be replaced and the rest of an earlier run, so that two never mix."""
        earlier = read_record(self.record)
        runs = (
            [self, Numbered(self.path, earlier["file_type"], earlier["count"])]
            if earlier
            else [self]
        )
        for run in runs:
            for path in run.existing():
                path.unlink()

    def owns(self, name: str) -> bool:
        stem = name.partition(".")[0]
        return stem.isdecimal() and int(stem) < self.count and name == self.name(int(stem))

    def bytes(self, layout: Layout) -> int:
        return self.count * (layout.bytes + _BLOCK)

    @contextmanager
    def open(self, layout: Layout) -> Iterator[Writer]:
        self.path.mkdir(parents=True, exist_ok=True)
        drafts = Path(tempfile.mkdtemp(PARTIAL, ".", self.path))
        try:
            yield _Files(self, drafts, layout)
        finally:
            shutil.rmtree(drafts, ignore_errors=True)


@dataclass(frozen=True)
class _Slots(Writer):
    path: Path
    layout: Layout
    starts: list[int]

    def write(self, index: int, array: Array) -> None:
        with self.path.open("r+b") as file:
            file.seek(self.starts[index // _RUN] + index % _RUN * self.layout.bytes)
            file.write(self.layout.cast(array).data)


@dataclass(frozen=True)
class _Png(Writer):
    path: Path
    layout: Layout

    def write(self, index: int, array: Array) -> None:
        import imagecodecs

        if array.max() > np.iinfo(self.layout.dtype).max:
            raise InputError(f"--labels: {array.max()} is too large for PNG. Use .npy or .tif")
        # Higher levels take several times as long, and hardly shrink noise.
        self.path.write_bytes(imagecodecs.png_encode(self.layout.cast(array), level=1))


@dataclass(frozen=True)
class _Files(Writer):
    output: Numbered
    drafts: Path
    layout: Layout

    def write(self, index: int, array: Array) -> None:
        draft = self.drafts / self.output.name(index)
        if self.output.format == "png":
            _Png(draft, self.layout).write(index, array)
        elif self.output.format == "npy":
            np.save(draft, self.layout.cast(array), allow_pickle=False)
        else:
            import tifffile

            tifffile.imwrite(draft, self.layout.cast(array), **self.layout.tiff_options)
        draft.replace(self.output.path / draft.name)


def read_record(path: Path) -> dict[str, Any] | None:
    """The parameters that `generate` saved there, if that is what the file holds."""
    try:
        record = stored.read_json(path)
    except InputError:
        return None
    is_ours = record.get("file_type") in FORMATS.values() and isinstance(record.get("count"), int)
    return record if is_ours else None


def to_integers(image: Array, low: float, high: float, white: int) -> tuple[Array, int]:
    """Map `low` to 0 and `high` to `white`, linearly. Also count the values that were clipped."""
    levels = np.rint((image.astype(float) - low) * (white / (high - low)))
    clipped = np.count_nonzero((levels < 0) | (levels > white))
    return levels.clip(0, white, out=levels), int(clipped)
