"""van Hateren's .iml and .imc files: big-endian 16-bit linear light, with no header."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic.io.frame import Frame

SUFFIXES = (".iml", ".imc")
SHAPE = (1024, 1536)
BYTES = 2 * SHAPE[0] * SHAPE[1]
FILLER = 2
"""Columns at each side that hold no picture."""


def require_whole(path: Path, size: int) -> None:
    if size != BYTES:
        raise InputError(
            f"{path} has {size} bytes, and a van Hateren image has {BYTES}: it is cut or corrupt"
        )


def frames(path: Path) -> Iterator[Frame]:
    require_whole(path, path.stat().st_size)
    frame = Frame.of(str(path), np.fromfile(path, ">u2").reshape(SHAPE)[:, FILLER:-FILLER])
    yield replace(frame, remarks=(f"has {FILLER} columns of filler at each side, which are cut",))
