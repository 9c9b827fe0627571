"""Puts the pixels of one image into a file. Any process may write any index, in any order."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError

_RUN = 4096
"""Images whose pixels lie end to end. tifffile holds the headers of a run in memory."""
_PLAIN_TIFF_BYTES = 2**32 - 2**25
_TIFF_HEADER = 256
_NPY_HEADER = 128
_PNG_END = b"IEND\xaeB`\x82"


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
    def write(self, index: int, content: Any, /) -> None: ...


def allot(path: Path, kind: str, count: int, layout: Layout) -> list[int]:
    """Write all but the pixels, and return where each run of them starts."""
    firsts = range(0, count, _RUN)
    if kind == "npy":
        shape = (count, *layout.shape)
        with path.open("wb") as file:
            header = {"descr": layout.dtype, "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(file, header)
            return [file.tell() + first * layout.bytes for first in firsts]
    import tifffile

    is_big = count * (layout.bytes + _TIFF_HEADER) > _PLAIN_TIFF_BYTES
    shapes = [(min(_RUN, count - first), *layout.shape) for first in firsts]
    with tifffile.TiffWriter(path, bigtiff=is_big, byteorder="<") as tiff:
        options = layout.tiff_options | {"dtype": layout.dtype, "returnoffset": True}
        return [tiff.write(shape=shape, **options)[0] for shape in shapes]


@dataclass(frozen=True)
class Slots(Writer):
    path: Path
    layout: Layout
    starts: list[int]

    def write(self, index: int, array: Array) -> None:
        with self.path.open("r+b") as file:
            file.seek(self.starts[index // _RUN] + index % _RUN * self.layout.bytes)
            file.write(self.layout.cast(array).data)


@dataclass(frozen=True)
class Png(Writer):
    path: Path
    layout: Layout

    def write(self, index: int, array: Array) -> None:
        import imagecodecs

        if array.max() > np.iinfo(self.layout.dtype).max:
            raise InputError(f"the label {array.max()} is too large for PNG. Use .npy or .tif")
        # Higher levels take several times as long, and hardly shrink noise.
        self.path.write_bytes(imagecodecs.png_encode(self.layout.cast(array), level=1))


@dataclass(frozen=True)
class Files(Writer):
    """A file for each image, which is moved to `folder` when it is whole."""

    folder: Path
    name: Callable[[int], str]
    drafts: Path
    layout: Layout

    def write(self, index: int, array: Array) -> None:
        draft = self.drafts / self.name(index)
        if draft.suffix == ".png":
            Png(draft, self.layout).write(index, array)
        elif draft.suffix == ".npy":
            np.save(draft, self.layout.cast(array), allow_pickle=False)
        else:
            import tifffile

            tifffile.imwrite(draft, self.layout.cast(array), **self.layout.tiff_options)
        draft.replace(self.folder / draft.name)


@dataclass(frozen=True)
class Passages(Writer):
    """The text of each image, in a file of its own until all are joined."""

    drafts: Path

    def write(self, index: int, lines: Iterable[str]) -> None:
        with (self.drafts / str(index)).open("w", encoding="utf-8", newline="") as file:
            file.writelines(lines)


def is_cut(path: Path, layout: Layout) -> bool:
    """Whether the file of one image lacks its end."""
    length = path.stat().st_size
    if path.suffix == ".npy":
        return length < _NPY_HEADER + layout.bytes
    if path.suffix == ".tif":
        import tifffile

        try:
            with tifffile.TiffFile(path) as tiff:
                return length < tiff.pages.first.dataoffsets[0] + layout.bytes
        except Exception:  # a damaged header raises every kind of error
            return True
    with path.open("rb") as file:
        file.seek(max(length - len(_PNG_END), 0))
        return file.read() != _PNG_END


def to_integers(image: Array, low: float, high: float, white: int) -> tuple[Array, int]:
    """Map `low` to 0 and `high` to `white`, linearly. Also count the values that were clipped."""
    levels = np.rint((image.astype(float) - low) * (white / (high - low)))
    clipped = np.count_nonzero((levels < 0) | (levels > white))
    return levels.clip(0, white, out=levels), int(clipped)
