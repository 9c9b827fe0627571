"""TIFF of any depth, layout and byte order, a page at a time."""

import logging
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.io.frame import Frame, numbered, require_pixels, upright

MAGIC = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_ORIENTATION = 274
_PREMULTIPLIED, _ALPHA = 1, 2


def _raise_errors(record: logging.LogRecord) -> bool:
    """tifffile only logs a broken chain of pages, and would pass a cut stack as a shorter one."""
    if record.levelno >= logging.ERROR and "TiffPages" in record.getMessage():
        raise ValueError(record.getMessage())
    return False


def frames(path: Path) -> Iterator[Frame]:
    import tifffile

    logger = logging.getLogger("tifffile")
    logger.addFilter(_raise_errors)
    try:
        with tifffile.TiffFile(path) as file:
            yield from _file_frames(str(path), file)
    finally:
        logger.removeFilter(_raise_errors)


def _file_frames(name: str, file: Any) -> Iterator[Frame]:
    """Pages are read twice and not kept, since a stack may have a great many."""
    count = sum(1 for _ in _pictures(file))
    if not count:
        raise ValueError("it has no page")
    if count == 1 and (file.imagej_metadata or {}).get("images", 1) > 1:
        yield from _headless_frames(name, file)
        return
    for index, page in enumerate(_pictures(file)):
        own = numbered(name, index, count)
        _require_size(own, page)
        yield from _page_frames(own, page, page.asarray())


def _pictures(file: Any) -> Iterator[Any]:
    for page in file.pages:
        ends = map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))
        if max(ends) > file.filehandle.size:
            raise ValueError("it ends before its last pixel")
        if len(page.dataoffsets) < math.prod(page.chunked):  # tifffile would fill in zeros
            raise ValueError("it has fewer strips or tiles than its size needs")
        if not (page.is_reduced or page.is_mask):
            yield page


def _headless_frames(name: str, file: Any) -> Iterator[Frame]:
    """ImageJ gives a stack of over 4 GB one header, and then the pixels of every image."""
    page, count = file.pages[0], file.imagej_metadata["images"]
    _require_size(name, page)
    if not page.is_final or page.dataoffsets[0] + count * page.nbytes > file.filehandle.size:
        raise ValueError(f"it does not hold the {count} images that it lists")
    for index in range(count):
        file.filehandle.seek(page.dataoffsets[0] + index * page.nbytes)
        pixels = file.filehandle.read_array(file.byteorder + page.dtype.char, page.size)
        yield from _page_frames(numbered(name, index, count), page, pixels)


def _require_size(name: str, page: Any) -> None:
    planes, depth, rows, columns, samples = page.shaped
    require_pixels(name, depth * rows * columns * -(-planes * samples // 4))


def _page_frames(name: str, page: Any, pixels: Array) -> Iterator[Frame]:
    _, depth, rows, columns, _ = page.shaped
    array = np.moveaxis(pixels.reshape(page.shaped), 0, -1)
    for index, layer in enumerate(array.reshape(depth, rows, columns, -1)):
        layer = upright(layer, page.tags.valueof(_ORIENTATION))
        yield from _layer_frames(numbered(name, index, depth), page, layer)


def _layer_frames(name: str, page: Any, layer: Array) -> Iterator[Frame]:
    white = 2**page.bitspersample - 1 if layer.dtype.kind in "bu" else None
    layer = layer.astype(np.uint8) if layer.dtype == bool else layer
    alpha = []
    if page.extrasamples and page.extrasamples[-1] in (_PREMULTIPLIED, _ALPHA):
        layer, last = layer[..., :-1], layer[..., -1]
        is_dimmed = page.extrasamples[-1] == _PREMULTIPLIED
        alpha = [last >= (white or 1) if is_dimmed else last > 0]
    kind = getattr(page.photometric, "name", page.photometric)
    if kind == "PALETTE":
        colours = _palette(page.colormap)[layer[..., 0]]
        yield Frame.of(name, np.dstack([colours, *alpha]), indices=layer[..., 0])
    elif kind == "RGB" or (kind == "YCBCR" and "JPEG" in page.compression.name):
        yield Frame.of(name, np.dstack([layer[..., :3], *alpha]), white)
    elif kind in ("MINISBLACK", "MINISWHITE"):
        layer = (white or 1) - layer if kind == "MINISWHITE" else layer
        for k in range(layer.shape[2]):
            band = np.dstack([layer[..., k], *alpha])
            yield Frame.of(numbered(name, k, layer.shape[2]), band, white)
    else:
        raise InputError(f"{name} has {kind} colours: save it as grey or RGB")


def _palette(colormap: Array) -> Array:
    """A TIFF palette always has 16 bits. One that was widened from 8 is narrowed again."""
    entries = colormap.T
    for factor in (257, 256, 1):
        if not (entries % factor).any() and entries.max() // factor < 256:
            return (entries // factor).astype(np.uint8)
    return entries
