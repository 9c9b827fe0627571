"""PBM, PGM and PPM, plain or raw. Pillow would rescale odd depths and cut colour to 8 bits."""

import math
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import BinaryIO

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io.frame import Frame, require_pixels

MAGIC = tuple(b"P%d" % kind for kind in range(1, 7))


def _word(file: BinaryIO) -> bytes:
    """The next word of a header, and the one space after it. Empty at the end of the file."""
    word = b""
    while len(word) < 20 and (byte := file.read(1)):
        if byte == b"#":
            file.readline()
        if byte != b"#" and not byte.isspace():
            word += byte
        elif word:
            break
    return word


def _raw(file: BinaryIO, dtype: str, shape: tuple[int, ...]) -> Array:
    values = np.fromfile(file, dtype, math.prod(shape))
    if values.size < math.prod(shape):
        raise ValueError("it ends before its last pixel")
    return values.reshape(shape)


def _pixels(file: BinaryIO, magic: bytes, shape: tuple[int, int, int], white: int) -> Array:
    if magic == b"P4":
        return np.unpackbits(_raw(file, "u1", (shape[0], -(-shape[1] // 8))), 1, shape[1])
    if magic in (b"P5", b"P6"):
        return _raw(file, "u1" if white < 256 else ">u2", shape)
    text = re.sub(rb"#[^\r\n]*", b"", file.read())
    words = re.finditer(rb"\S" if magic == b"P1" else rb"\S+", text)
    return np.fromiter((int(word[0]) for word in words), np.uint16).reshape(shape)


def frames(path: Path) -> Iterator[Frame]:
    with path.open("rb") as file:
        for index in count():
            if (magic := _word(file)) not in MAGIC:
                if magic or not index:
                    raise ValueError("its header does not match its pixels")
                return
            is_bitmap = magic in (b"P1", b"P4")
            columns, rows = int(_word(file)), int(_word(file))
            white = 1 if is_bitmap else int(_word(file))
            if min(rows, columns, white) < 1 or white > 65535:
                raise ValueError("its header is out of range")
            require_pixels(str(path), rows * columns)
            shape = (rows, columns, 3 if magic in (b"P3", b"P6") else 1)
            pixels = _pixels(file, magic, shape, white)
            if pixels.max() > white:
                raise ValueError(f"a pixel is above the stated maximum of {white}")
            name = f"{path}[{index}]" if index else str(path)
            yield Frame.of(name, 1 - pixels if is_bitmap else pixels, white)
