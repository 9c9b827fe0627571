"""TIFF of any depth, layout and byte order, a page at a time."""

import json
import logging
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io.formats import tiff_axes, tones
from leafmosaic.io.formats.unread import RAW, refusal
from leafmosaic.io.frame import (
    PREVIEWS,
    TURNED,
    Frame,
    Place,
    Tones,
    numbered,
    require_pixels,
    upright,
)

MAGIC = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_PHOTOMETRIC, _ORIENTATION, _EXIF, _PROFILE, _NO_DATA, _DNG = 262, 274, 34665, 34675, 42113, 50706
_RAW_COLOURS = (32803, 34892)
_SIGNED = 2**15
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
    reduced = {bool(page.is_reduced) for page, _ in _pages(name, file)}

    def pictures() -> Iterator[tuple[Any, Any]]:
        return (pair for pair in _pages(name, file) if all(reduced) or not pair[0].is_reduced)

    sizes = [(_images_under(page), page.imagedepth) for page, _ in pictures()]
    count, index = sum(images for images, _ in sizes), 0
    if not count:
        raise ValueError("it has no page")
    places = tiff_axes.places(name, sum(images * depth for images, depth in sizes))
    for page, mask in pictures():
        _require_readable(numbered(name, index, count), page)
        remarks = (PREVIEWS,) * (len(reduced) > 1)
        remarks += (TURNED,) * (page.tags.valueof(_ORIENTATION) in range(2, 9))
        for pixels in _arrays(page):
            for frame in _page_frames(numbered(name, index, count), page, pixels, mask, places):
                yield replace(frame, remarks=remarks + frame.remarks)
            index += 1


def _pages(name: str, file: Any) -> Iterator[tuple[Any, Any]]:
    """Each page, with those that hang from it, and the mask that follows it or None."""
    last = None
    for top in file.pages:
        for page in (top, *(top.pages or ())):
            if page.photometric in _RAW_COLOURS or _DNG in page.tags:
                raise refusal(name, RAW)
            if last is not None:
                yield last, page if page.is_mask and page.shaped[2:4] == last.shaped[2:4] else None
            last = None if page.is_mask else page
    if last is not None:
        yield last, None


def _images_under(page: Any) -> int:
    """ImageJ, MetaMorph and tifffile may give a stack one header, and then all its pixels."""
    file = page.parent
    if page.is_shaped and '"truncated": true' in page.shaped_description:
        return math.prod(json.loads(page.shaped_description)["shape"]) // page.size
    if page.is_stk:
        return file.stk_metadata["NumberPlanes"]
    if page.is_imagej and not file.pages.is_multipage:
        return file.imagej_metadata.get("images", 1)
    return 1


def _require_readable(name: str, page: Any) -> None:
    import tifffile

    planes, depth, rows, columns, samples = page.shaped
    require_pixels(name, depth * rows * columns * -(-planes * samples // 4))
    if page.compression not in tifffile.TIFF.DECOMPRESSORS:
        method = getattr(page.compression, "name", page.compression)
        raise refusal(name, f"a TIFF with compression {method}")
    if page.dtype is None:
        raise refusal(name, f"a TIFF with {page.bitspersample} bits of format {page.sampleformat}")
    if len(page.dataoffsets) < math.prod(page.chunked):  # tifffile would fill in zeros
        raise ValueError("it has fewer strips or tiles than its size needs")
    end = max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True)))
    if _images_under(page) > 1:
        end = page.dataoffsets[0] + _images_under(page) * page.nbytes
    elif page.compression == 1 and not page.is_tiled:  # some count a whole strip for the last rows
        end -= max(sum(page.databytecounts) - page.nbytes, 0)
    if end > page.parent.filehandle.size:
        raise ValueError("it ends before its last pixel")


def _arrays(page: Any) -> Iterator[Array]:
    file, count = page.parent, _images_under(page)
    if count == 1:
        yield page.asarray()
        return
    if not page.is_final:
        raise ValueError(f"it does not hold the {count} images that it lists")
    for index in range(count):
        file.filehandle.seek(page.dataoffsets[0] + index * page.nbytes)
        yield file.filehandle.read_array(file.byteorder + page.dtype.char, page.size)


def _page_frames(
    name: str, page: Any, pixels: Array, mask: Any, places: Iterator[Place]
) -> Iterator[Frame]:
    _, depth, rows, columns, _ = page.shaped
    array, turn = np.moveaxis(pixels.reshape(page.shaped), 0, -1), page.tags.valueof(_ORIENTATION)
    shown = (
        None
        if mask is None
        else upright(mask.asarray().reshape(rows, columns, -1)[..., 0], turn) > 0
    )
    for index, layer in enumerate(array.reshape(depth, rows, columns, -1)):
        own, place = numbered(name, index, depth), next(places)
        yield from _layer_frames(own, page, upright(layer, turn), shown, place)


def _layer_frames(
    name: str, page: Any, whole: Array, shown: Array | None, place: Place
) -> Iterator[Frame]:
    bits = page.bitspersample if isinstance(page.bitspersample, int) else 8 * whole.itemsize
    white = 2**bits - 1 if whole.dtype.kind in "bu" else None
    whole = whole.astype(np.uint8) if whole.dtype == bool else whole
    layer, shown = _without_alpha(page, whole, white, shown)
    kind, said = _colours(page, layer.shape[2]), _tones(page)

    def frame(name: str, stored: Array, pixels: Array, **keys: Any) -> Frame:
        masks = [mask for mask in (shown, _has_data(page, stored)) if mask is not None]
        array = np.dstack([pixels, np.all(masks, axis=0)]) if masks else pixels
        return replace(Frame.of(name, array, tones=said, **keys), place=place)

    if kind == "PALETTE":
        yield frame(name, layer, _palette(page.colormap)[layer[..., 0]], indices=layer[..., 0])
    elif kind == "RGB" or (kind == "YCBCR" and "JPEG" in page.compression.name):
        colours = frame(name, layer[..., :3], layer[..., :3], white=white)
        if tiff_axes.may_be_stack(page):
            yield replace(colours, planes=np.moveaxis(whole, 2, 0))
        else:
            dropped = ("has channels beyond RGB, which are dropped",) * (layer.shape[2] > 3)
            yield replace(colours, remarks=dropped)
    elif kind in ("MINISBLACK", "MINISWHITE"):
        grey, count = (white or 1) - layer if kind == "MINISWHITE" else layer, layer.shape[2]
        if white == 65535 and (page.parent.imagej_metadata or {}).get("c0") == -_SIGNED:
            grey = (grey - np.uint16(_SIGNED)).view(np.int16)  # as ImageJ keeps signed values
        for k in range(count):
            own = frame(numbered(name, k, count), layer[..., k : k + 1], grey[..., k], white=white)
            own = replace(own, stored=layer[..., k]) if kind == "MINISWHITE" else own
            yield replace(own, place=place.within("C", k, count)) if count > 1 else own
    else:
        raise refusal(name, f"a TIFF with {kind.replace('SEPARATED', 'CMYK')} colours")


def _colours(page: Any, channels: int) -> str:
    kind = getattr(page.photometric, "name", f"type {page.photometric}")
    if _PHOTOMETRIC not in page.tags:
        plain = "MINISBLACK" if page.colormap is None else "PALETTE"
        return "RGB" if channels in (3, 4) else plain
    is_for_display = page.parent.is_imagej and kind in ("MINISWHITE", "PALETTE")
    return "MINISBLACK" if is_for_display else kind


def _without_alpha(
    page: Any, layer: Array, white: int | None, shown: Array | None
) -> tuple[Array, Array | None]:
    """The colours, undimmed if they were multiplied by alpha, and which pixels show."""
    extras = list(page.extrasamples)
    kind = next((kind for kind in extras if kind in (_PREMULTIPLIED, _ALPHA)), None)
    if kind is None:
        return layer, shown
    place = layer.shape[2] - len(extras) + extras.index(kind)
    layer, alpha = np.delete(layer, place, axis=2), layer[..., place]
    if kind == _PREMULTIPLIED:
        dimmed = (alpha > 0) & (alpha < (white or 1))
        full = layer[dimmed] * ((white or 1) / alpha[dimmed].astype(float))[:, None]
        layer[dimmed] = full.round().clip(0, white) if white else full
    return layer, (alpha > 0) if shown is None else shown & (alpha > 0)


def _has_data(page: Any, stored: Array) -> Array | None:
    """GDAL names a value that stands for no data."""
    try:
        missing = float(page.tags.valueof(_NO_DATA).replace(",", "."))
    except (AttributeError, ValueError):
        return None
    if stored.dtype.kind == "f" and abs(missing) > 1e30:  # the type's end, printed in few digits
        return np.asarray((np.abs(stored / np.float64(missing) - 1) > 1e-5).any(axis=2))
    return (stored != missing).any(axis=2)


def _tones(page: Any) -> Tones:
    said = tones.of_profile(page.tags.valueof(_PROFILE))
    with suppress(Exception):  # EXIF data that cannot be read leave the pixels sound
        if said is None and page.dtype.kind == "u" and page.tags[_EXIF].value["ColorSpace"] == 1:
            return "srgb"
    return said


def _palette(colormap: Array) -> Array:
    """A TIFF palette always has 16 bits. One that was widened from 8 is narrowed again."""
    entries = colormap.T
    for factor in (257, 256, 1):
        if not (entries % factor).any() and entries.max() // factor < 256:
            return (entries // factor).astype(np.uint8)
    return entries
