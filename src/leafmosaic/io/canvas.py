"""Files of uncompressed images, into which any process writes any rectangle of pixels."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io.atomic import atomic
from leafmosaic.io.outputs import Numbered, Output
from leafmosaic.io.writer import Layout, Png

PNG_BYTES = 2**28
"""A PNG is compressed from a whole image, which may be this large."""
_TILE = 256


@dataclass(frozen=True)
class Canvas:
    """One image in a file: tiles, row by row from byte `start`. In .npy it is a single tile.

    The file is not mapped: mapped pages count as memory, and a full disk would kill the process.
    """

    path: Path
    start: int
    layout: Layout
    tile: tuple[int, ...]

    def write(self, top: int, left: int, pixels: Array) -> None:
        (tall, wide), (height, width) = self.tile, pixels.shape[:2]
        pixel = self.layout.bytes // math.prod(self.layout.shape[:2])
        across = -(-self.layout.shape[1] // wide)
        rows = range(top // tall, (top + height - 1) // tall + 1)
        columns = range(left // wide, (left + width - 1) // wide + 1)
        with self.path.open("r+b") as file:
            for row, column in product(rows, columns):
                y, x = top - row * tall, left - column * wide
                part = pixels[max(-y, 0) : tall - y, max(-x, 0) : wide - x]
                part = np.ascontiguousarray(part, self.layout.dtype)
                first = ((row * across + column) * tall + max(y, 0)) * wide + max(x, 0)
                for k, line in enumerate([part] if part.shape[1] == wide else part):
                    file.seek(self.start + (first + k * wide) * pixel)
                    file.write(line.data)


Canvases = Callable[[int], AbstractContextManager[Canvas]]
"""Opens the canvas of the image with an index."""


@contextmanager
def opened(output: Output, layout: Layout) -> Iterator[Canvases]:
    """Like `output.open`. A file takes its name only when it is whole."""

    @contextmanager
    def numbered(index: int) -> Iterator[Canvas]:
        assert isinstance(output, Numbered)
        with _file(output.path / output.name(index), output.format, layout, ()) as canvases:
            yield canvases[0]

    if isinstance(output, Numbered):
        yield numbered
    else:
        with _file(output.path, output.format, layout, (output.count,)) as canvases:
            yield lambda index: nullcontext(canvases[index])


@contextmanager
def _file(path: Path, kind: str, layout: Layout, stack: tuple[int, ...]) -> Iterator[list[Canvas]]:
    with atomic(path) as draft:
        yield (_begin_tiff if kind == "tif" else _begin_npy)(draft, layout, stack)
        if kind == "png":
            Png(draft, layout).write(0, np.load(draft))


def _begin_npy(path: Path, layout: Layout, stack: tuple[int, ...]) -> list[Canvas]:
    with path.open("wb") as file:
        header = {"descr": layout.dtype, "fortran_order": False, "shape": (*stack, *layout.shape)}
        np.lib.format.write_array_header_1_0(file, header)
        starts = [file.tell() + k * layout.bytes for k in range(math.prod(stack))]
    return [Canvas(path, start, layout, layout.shape[:2]) for start in starts]


def _begin_tiff(path: Path, layout: Layout, stack: tuple[int, ...]) -> list[Canvas]:
    """A tiled BigTIFF, with a page for each image."""
    import tifffile

    tile = tuple(min(_TILE, -(-side // 16) * 16) for side in layout.shape[:2])
    options = layout.tiff_options | {"shape": layout.shape, "dtype": layout.dtype, "tile": tile}
    with tifffile.TiffWriter(path, bigtiff=True, byteorder="<") as tiff:
        for _ in range(math.prod(stack)):
            tiff.write(**options)
    with tifffile.TiffFile(path) as tiff:
        return [Canvas(path, page.dataoffsets[0], layout, tile) for page in tiff.pages]
