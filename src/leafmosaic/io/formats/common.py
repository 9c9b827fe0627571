"""PNG, JPEG, GIF, BMP and WebP, through Pillow."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.io.frame import Frame, numbered, require_pixels, upright

if TYPE_CHECKING:
    from PIL.ImageFile import ImageFile

_ORIENTATION = 274
_PNG_DEPTH = 24
"""The byte of a PNG file that gives its bits per channel."""


def _open(path: Path) -> "ImageFile":
    from PIL import BmpImagePlugin, Image

    theirs = Image.MAX_IMAGE_PIXELS, getattr(BmpImagePlugin, "USE_RAW_ALPHA", False)
    Image.MAX_IMAGE_PIXELS = None  # our own limit applies
    BmpImagePlugin.USE_RAW_ALPHA = True  # else Pillow drops the alpha that it wrote itself
    try:
        return Image.open(path, formats=["PNG", "JPEG", "GIF", "BMP", "WEBP"])
    except Image.UnidentifiedImageError:
        raise InputError(f"{path} is corrupt, or not an image in a format that is read") from None
    finally:
        Image.MAX_IMAGE_PIXELS, BmpImagePlugin.USE_RAW_ALPHA = theirs


def frames(path: Path) -> Iterator[Frame]:
    with _open(path) as image:
        require_pixels(str(path), image.width * image.height)
        image.verify()  # a PNG's checksums, which decoding skips
    with _open(path) as image:
        # The further pictures in a camera's JPEG are previews.
        count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
        for index in range(count):
            image.seek(index)
            orientation = image.getexif().get(_ORIENTATION)
            pixels = _deep_png(path, image) if _is_deep_png(path, image) else _pixels(image)
            indices = upright(np.asarray(image), orientation) if image.mode == "P" else None
            name = numbered(str(path), index, count)
            yield Frame.of(name, upright(pixels, orientation), indices=indices)


def _pixels(image: "ImageFile") -> Array:
    if image.format == "BMP" and image.mode == "RGBA" and not image.getchannel("A").getbbox():
        return np.asarray(image.convert("RGB"))  # the fourth byte is only padding
    if "transparency" in image.info or image.mode in ("P", "PA"):
        return np.asarray(image.convert("RGBA"))
    return np.asarray(image if image.mode in ("L", "LA", "RGB", "RGBA") else image.convert("RGB"))


def _is_deep_png(path: Path, image: "ImageFile") -> bool:
    with path.open("rb") as file:
        return image.format == "PNG" and file.read(_PNG_DEPTH + 1)[-1] == 16


def _deep_png(path: Path, image: "ImageFile") -> Array:
    """Pillow keeps 16 bits of plain grey only."""
    if image.mode.startswith("I") and "transparency" not in image.info:
        return np.asarray(image, dtype=np.uint16)
    if getattr(image, "n_frames", 1) > 1:
        raise InputError(f"{path} is an animated 16-bit colour PNG: save the stack as TIFF")
    import imagecodecs

    return imagecodecs.png_decode(path.read_bytes())
