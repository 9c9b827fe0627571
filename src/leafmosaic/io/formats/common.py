"""PNG, JPEG, GIF, BMP and WebP, through Pillow."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image
from PIL.ImageFile import ImageFile

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import palettes
from leafmosaic.io.formats import png, tones
from leafmosaic.io.formats.unread import refusal
from leafmosaic.io.frame import PREVIEWS, TURNED, Frame, numbered, require_pixels, upright

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_ORIENTATION, _PICTURES = 274, 0xB002
_THUMBNAILS = (0x010001, 0x010002)
_PNG_DEPTH = 24
"""The byte of a PNG file that gives its bits per channel. The next gives its colour type."""
_JPEG_NOTES = (*range(0xE1, 0xEE), 0xFE)
"""The markers of segments that do not bear on the pixels."""


def _open(path: Path, data: bytes) -> ImageFile:
    their_limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None  # our own limit applies
    try:
        return Image.open(io.BytesIO(data), formats=_FORMATS)
    except (OSError, ValueError) as error:
        if data.startswith(b"\xff\xd8") and (bare := _bare_jpeg(path, data)) != data:
            return _open(path, bare)
        if str(error).startswith("Unsupported BMP"):
            raise refusal(path, f"a BMP of a rare kind ({error})") from None
        if not isinstance(error, Image.UnidentifiedImageError):
            raise
        raise _not_read(path, data) from None
    finally:
        Image.MAX_IMAGE_PIXELS = their_limit


def _not_read(path: Path, data: bytes) -> InputError:
    """Pillow can name many more formats from their headers."""
    with suppress(Exception), Image.open(io.BytesIO(data)) as other:
        return refusal(path, f"in the {other.format} format")
    return InputError(f"{path} is corrupt, or not an image in a format that is read")


def _bare_jpeg(path: Path, data: bytes) -> bytes:
    """Without its notes, since Pillow gives up on some that are damaged."""
    kept, start = [data[:2]], 2
    while head := re.match(rb"\xff([^\xda\xff])(..)(.)", data[start : start + 5], re.DOTALL):
        marker, end, bits = head[1][0], start + 2 + int.from_bytes(head[2]), head[3][0]
        if marker in (0xC1, 0xC2, 0xC3, 0xC9, 0xCA) and bits != 8:
            raise refusal(path, f"a {bits}-bit JPEG")
        kept.append(b"" if marker in _JPEG_NOTES else data[start:end])
        start = end
    return b"".join([*kept, data[start:]])


def frames(path: Path) -> Iterator[Frame]:
    data, said = path.read_bytes(), None
    if data.startswith(png.MAGIC):
        data, said = png.essentials(data)
    with _open(path, data) as image:
        require_pixels(str(path), image.width * image.height)
        said = tones.of_profile(image.info.get("icc_profile")) if said is None else said
        pictures = _pictures(image, data)
        for index, picture in enumerate(pictures):
            image.seek(picture)
            if image.format == "PNG":
                pixels = _png_pixels(path, image, data)
            else:
                pixels = _bmp_pixels(image, data) if image.format == "BMP" else _pixels(image)
            orientation = None
            with suppress(Exception):  # EXIF data that cannot be read leave the pixels sound
                orientation = image.getexif().get(_ORIENTATION)
            indices = upright(np.asarray(image), orientation) if image.mode == "P" else None
            name = numbered(str(path), index, len(pictures))
            frame = Frame.of(name, upright(pixels, orientation), indices=indices, tones=said)
            done = {
                TURNED: orientation in range(2, 9),
                PREVIEWS: len(pictures) < getattr(image, "n_frames", 1),
                "is in CMYK, which is made RGB without its profile": image.mode == "CMYK",
            }
            remarks = tuple(remark for remark, is_done in done.items() if is_done)
            yield replace(frame, stored=_stored(frame, image, data), remarks=remarks)


def _stored(frame: Frame, image: ImageFile, data: bytes) -> Array | None:
    """Pillow widens few bits to 8. A GIF can store greys only by listing them in its palette."""
    if image.mode == "1":
        return (frame.pixels != 0).view(np.uint8)
    if image.format == "PNG" and data[_PNG_DEPTH] < 8 and data[_PNG_DEPTH + 1] == 0:
        return frame.pixels // (255 // (2 ** data[_PNG_DEPTH] - 1))
    if image.format == "GIF" and frame.indices is not None and frame.pixels.ndim == 2:
        greys = [colour[0] for colour in palettes.table(frame).values()]
        return None if greys == sorted(set(greys)) else frame.indices
    return frame.indices


def _pictures(image: ImageFile, data: bytes) -> list[int]:
    """A camera's JPEG may hold further views, but also previews and maps of depth or gain."""
    every = list(range(getattr(image, "n_frames", 1)))
    if image.format != "MPO":
        return every
    first, views = (image.size, image.mode), [0]
    for index, kind in list(enumerate(_picture_kinds(data)))[1:]:
        with suppress(Exception):  # editors cut them off and leave the list
            image.seek(index)
            views += [index] * ((image.size, image.mode) == first and kind not in _THUMBNAILS)
    return views


def _picture_kinds(data: bytes) -> list[int]:
    """The type code of each picture in a JPEG's multi-picture index, which is laid out as EXIF."""
    index = re.split(rb"\xff\xe2..MPF\0", data, maxsplit=1, flags=re.DOTALL)[1]
    tags = Image.Exif()
    tags.load(index)
    entries = struct.iter_unpack("<I12x" if index.startswith(b"II") else ">I12x", tags[_PICTURES])
    return [attributes & 0xFFFFFF for (attributes,) in entries]


def _bmp_pixels(image: ImageFile, data: bytes) -> Array:
    """Pillow drops the fourth byte of a plain 32-bit BMP, though it writes alpha there itself."""
    start, header, height, bits, compression = struct.unpack("<10xII4xi2xHI", data[:34].ljust(34))
    if header >= 40 and bits == 32 and not compression:
        rows, step = data[start or 14 + header :], -1 if height > 0 else 1
        pixels = np.asarray(Image.frombytes("RGBA", image.size, rows, "raw", "BGRA", 0, step))
    else:
        pixels = _pixels(image)
    is_padded = pixels.shape[2:] == (4,) and not pixels[..., 3].any()
    return pixels[..., :3] if is_padded else pixels


def _pixels(image: ImageFile) -> Array:
    if "transparency" in image.info or image.mode in ("P", "PA"):
        return np.asarray(image.convert("RGBA"))
    return np.asarray(image if image.mode in ("L", "LA", "RGB", "RGBA") else image.convert("RGB"))


def _png_pixels(path: Path, image: ImageFile, data: bytes) -> Array:
    """Pillow keeps 16 bits of plain grey only, and misses a transparent grey of 2 or 4 bits."""
    depth, is_grey = data[_PNG_DEPTH], data[_PNG_DEPTH + 1] == 0
    if is_grey and depth > 1:
        grey = np.asarray(image, dtype=np.uint16 if depth == 16 else np.uint8)
        if (clear := image.info.get("transparency")) is None:
            return grey
        scale = 255 // (2**depth - 1) if depth < 8 and clear < 2**depth else 1
        return np.dstack([grey, grey != clear * scale])
    if depth < 16:
        return _pixels(image)
    if getattr(image, "n_frames", 1) > 1:
        raise refusal(path, "an animated 16-bit colour PNG")
    import imagecodecs

    return imagecodecs.png_decode(data)
