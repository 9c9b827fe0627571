"""PNG, JPEG, GIF, BMP and WebP, through Pillow."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.formats import png, tones
from leafmosaic.io.formats.unread import refusal
from leafmosaic.io.frame import Frame, numbered, require_pixels, upright

if TYPE_CHECKING:
    from PIL.ImageFile import ImageFile

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_ORIENTATION, _PICTURES = 274, 0xB002
_PNG_DEPTH = 24
"""The byte of a PNG file that gives its bits per channel. The next gives its colour type."""
_JPEG_NOTES = (*range(0xE1, 0xEE), 0xFE)
"""The markers of segments that do not bear on the pixels."""


def _open(path: Path, data: bytes) -> "ImageFile":
    from PIL import BmpImagePlugin, Image

    theirs = Image.MAX_IMAGE_PIXELS, getattr(BmpImagePlugin, "USE_RAW_ALPHA", False)
    Image.MAX_IMAGE_PIXELS = None  # our own limit applies
    BmpImagePlugin.USE_RAW_ALPHA = True  # else Pillow drops the alpha that it wrote itself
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
        Image.MAX_IMAGE_PIXELS, BmpImagePlugin.USE_RAW_ALPHA = theirs


def _not_read(path: Path, data: bytes) -> InputError:
    """Pillow can name many more formats from their headers."""
    from PIL import Image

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
        pictures = _pictures(image)
        for index, picture in enumerate(pictures):
            image.seek(picture)
            pixels = _png_pixels(path, image, data) if image.format == "PNG" else _pixels(image)
            orientation = None
            with suppress(Exception):  # EXIF data that cannot be read leave the pixels sound
                orientation = image.getexif().get(_ORIENTATION)
            indices = upright(np.asarray(image), orientation) if image.mode == "P" else None
            name = numbered(str(path), index, len(pictures))
            yield Frame.of(name, upright(pixels, orientation), indices=indices, tones=said)


def _pictures(image: "ImageFile") -> list[int]:
    """A camera's JPEG may hold further views, but also previews and maps of depth or gain."""
    every = list(range(getattr(image, "n_frames", 1)))
    if image.format != "MPO":
        return every
    first, views = (image.size, image.mode), [0]
    for index in every[1:]:
        kind = image.mpinfo[_PICTURES][index]["Attribute"]["MPType"]  # type: ignore[attr-defined]
        with suppress(Exception):  # editors cut them off and leave the list
            image.seek(index)
            views += [index] * ((image.size, image.mode) == first and "Thumbnail" not in kind)
    return views


def _pixels(image: "ImageFile") -> Array:
    if image.format == "BMP" and image.mode == "RGBA" and not image.getchannel("A").getbbox():
        return np.asarray(image.convert("RGB"))  # the fourth byte is only padding
    if "transparency" in image.info or image.mode in ("P", "PA"):
        return np.asarray(image.convert("RGBA"))
    return np.asarray(image if image.mode in ("L", "LA", "RGB", "RGBA") else image.convert("RGB"))


def _png_pixels(path: Path, image: "ImageFile", data: bytes) -> Array:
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
