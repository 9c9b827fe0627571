"""The one writer of images. Any process may write any part of any image, in any order."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError

PNG_BYTES = 2**28
"""A PNG is compressed from a whole image, which may be this large."""

_RUN = 4096
"""Images whose pixels lie end to end. tifffile holds the headers of a run in memory."""
_PLAIN_TIFF_BYTES = 2**32 - 2**25
_TIFF_HEADER = 256
_TILE = 256


@dataclass(frozen=True)
class Layout:
    """The array of one image."""

    shape: tuple[int, ...]
    dtype: str
    is_colour: bool
    in_pieces: bool = False

    @property
    def bytes(self) -> int:
        return math.prod(self.shape) * np.dtype(self.dtype).itemsize


class ImageFile:
    """A new "npy", "tif" or "png" file of one image, or of a stack of `count`.

    It is not mapped: mapped pages count as memory, and a full disk would kill the process.
    """

    def __init__(self, path: Path, kind: str, layout: Layout, count: int | None = None) -> None:
        self.path, self._kind, self._layout = path, kind, layout
        self._tile = layout.shape[:2]
        self._run = _RUN
        self._starts: list[int] = []
        """The byte at which each run of images starts."""
        if kind == "tif":
            self._begin_tiff(count or 1)
        elif kind == "npy" or layout.in_pieces:  # the pieces of a PNG wait as .npy
            self._begin_npy(count)

    def _begin_npy(self, count: int | None) -> None:
        shape = self._layout.shape if count is None else (count, *self._layout.shape)
        with self.path.open("wb") as file:
            header = {"descr": self._layout.dtype, "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(file, header)
            self._starts, self._run = [file.tell()], count or 1

    def _begin_tiff(self, count: int) -> None:
        """A page for each image. Those in pieces are tiled, in a BigTIFF."""
        import tifffile

        layout = self._layout
        colours = "rgb" if layout.is_colour else "minisblack"
        options: dict[str, Any] = {"dtype": layout.dtype, "photometric": colours, "metadata": None}
        is_big = layout.in_pieces or count * (layout.bytes + _TIFF_HEADER) > _PLAIN_TIFF_BYTES
        if layout.in_pieces:
            self._tile = tuple(min(_TILE, -(-side // 16) * 16) for side in self._tile)
            self._run, options["tile"] = 1, self._tile
        with tifffile.TiffWriter(self.path, bigtiff=is_big, byteorder="<") as tiff:
            for first in range(0, count, self._run):
                shape = (min(self._run, count - first), *layout.shape)
                if place := tiff.write(shape=shape, returnoffset=True, **options):
                    self._starts.append(place[0])
        if layout.in_pieces:
            with tifffile.TiffFile(self.path) as tiff:
                self._starts = [page.dataoffsets[0] for page in tiff.pages]

    def write(self, index: int, pixels: Array, top: int = 0, left: int = 0) -> None:
        """Write image `index`, or the piece of it that has this corner."""
        pixels = self._cast(pixels)
        if self._kind == "png" and not self._layout.in_pieces:
            write_png(self.path, pixels)
            return
        start = self._starts[index // self._run] + index % self._run * self._layout.bytes
        with self.path.open("r+b") as file:
            parts = self._parts(pixels, top, left) if self._layout.in_pieces else [(0, pixels)]
            for offset, part in parts:
                file.seek(start + offset)
                file.write(np.ascontiguousarray(part).data)

    def _cast(self, pixels: Array) -> Array:
        dtype = np.dtype(self._layout.dtype)
        may_overflow = pixels.dtype.kind in "iu" and not np.can_cast(pixels.dtype, dtype)
        if may_overflow and dtype.kind != "f" and pixels.max() > np.iinfo(dtype).max:
            cause = "PNG. Use .npy or .tif" if self._kind == "png" else f"{dtype}. Try another seed"
            raise InputError(f"the label {pixels.max()} is too large for {cause}")
        pixels = np.ascontiguousarray(pixels, dtype)
        return pixels if self._layout.in_pieces else pixels.reshape(self._layout.shape)

    def _parts(self, piece: Array, top: int, left: int) -> Iterator[tuple[int, Array]]:
        """The stretches of a piece that are unbroken in the file, whose tiles lie row by row."""
        (tall, wide), (height, width) = self._tile, piece.shape[:2]
        across = -(-self._layout.shape[1] // wide)
        rows = range(top // tall, (top + height - 1) // tall + 1)
        columns = range(left // wide, (left + width - 1) // wide + 1)
        for row, column in product(rows, columns):
            y, x = top - row * tall, left - column * wide
            part = piece[max(-y, 0) : tall - y, max(-x, 0) : wide - x]
            first = ((row * across + column) * tall + max(y, 0)) * wide + max(x, 0)
            for k, line in enumerate([part] if part.shape[1] == wide else part):
                yield (first + k * wide) * piece[0, 0].nbytes, line

    def finish(self) -> None:
        if self._kind == "png" and self._layout.in_pieces:
            write_png(self.path, np.load(self.path).reshape(self._layout.shape))


def write_png(path: Path, pixels: Array) -> None:
    import imagecodecs

    # Higher levels take several times as long, and hardly shrink noise.
    path.write_bytes(imagecodecs.png_encode(pixels, level=1))


def read_back(path: Path, kind: str, *, is_stack: bool) -> Iterator[Array]:
    """The images of an `ImageFile`, exactly as it holds them. Large ones are mapped."""
    if kind == "png":
        import imagecodecs

        yield imagecodecs.png_decode(path.read_bytes())
    elif kind == "tif":
        import tifffile

        with tifffile.TiffFile(path) as tiff:
            yield from (
                page.asarray(out="memmap" if page.is_tiled else None) for page in tiff.pages
            )
    else:  # mapped anew for each image, so that pages do not pile up in memory
        indices = range(len(np.load(path, "r"))) if is_stack else [...]
        yield from (np.load(path, "r")[index] for index in indices)
