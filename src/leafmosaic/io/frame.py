"""One decoded picture, and how its pixel values become a sample."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample
from leafmosaic.errors import InputError, suggestion

ENCODINGS = ("auto", "linear", "srgb", "log")

SMALLEST = 16
"""The shortest side of an image that is measured."""

MOST_CHANNELS = 4

_OVERSHOOT = 2
"""Noise or resampling may take floats this many times past white."""
_LUMINANCE = (0.2126, 0.7152, 0.0722)
APPLIED = {
    "linear": "linear light, as log-contrast",
    "srgb": "sRGB light, as log-contrast",
    "log": "logarithms of light, as they are",
    "values": "floats, as they are",
}


def require_pixels(name: str, count: int) -> None:
    """Refuse an image that is too large, from its header."""
    limits.require_within(count, limits.PIXELS, "pixels", f"crop or reduce {name}")


def numbered(name: str, index: int, count: int) -> str:
    """The name of a frame of a stack of `count`."""
    return name if count == 1 else f"{name}[{index}]"


def upright(array: Array, orientation: object) -> Array:
    """Apply a TIFF or EXIF orientation, from 1 to 8. Any other value means 1."""
    if orientation in (5, 6, 7, 8):
        array = array.swapaxes(0, 1)
    if orientation in (3, 4, 7, 8):
        array = array[::-1]
    return array[:, ::-1] if orientation in (2, 3, 6, 7) else array


def _from_srgb(values: Array) -> Array:
    curved = ((np.maximum(values, 0) + 0.055) / 1.055) ** 2.4
    return np.where(values <= 0.04045, values / 12.92, curved)


@dataclass(frozen=True)
class Frame:
    """An upright picture, as its file holds it."""

    name: str
    pixels: Array
    """(rows, columns), or (rows, columns, 3) if it has colour."""
    white: int | None
    """The integer that stands for full light; None for floats."""
    opaque: Array | None = None
    indices: Array | None = None
    """The palette entry of each pixel, if the file has a palette."""

    @classmethod
    def of(
        cls, name: str, array: Array, white: int | None = None, indices: Array | None = None
    ) -> Self:
        """From grey or RGB, with or without alpha, channels last."""
        kind = array.dtype.kind
        if kind not in "buif":
            raise InputError(f"{name} holds {array.dtype}, not integers or floats")
        channels = array.shape[2] if array.ndim == 3 else 1
        if array.ndim not in (2, 3) or channels > MOST_CHANNELS or not array.size:
            raise InputError(f"{name} has shape {array.shape}, not (rows, columns[, channels])")
        require_pixels(name, array.shape[0] * array.shape[1])
        if kind == "b":
            array, white = array.astype(np.uint8), 1
        elif kind != "f" and white is None:
            white = 255 if array.itemsize == 1 else max(65535, int(array.max()))
        array = np.atleast_3d(array)
        opaque = array[..., -1] > 0 if channels in (2, 4) else None
        grey = channels < 3 or all(np.array_equal(array[..., 0], array[..., k]) for k in (1, 2))
        return cls(name, array[..., 0] if grey else array[..., :3], white, opaque, indices)

    def colours(self) -> Array:
        """The opaque pixels, as rows of red, green and blue from 0 to 1."""
        rows = np.atleast_3d(self.pixels)
        rows = rows.reshape(-1, rows.shape[2]) if self.opaque is None else rows[self.opaque]
        rows = rows.astype(np.float32)
        if self.white is None:
            rows = rows[np.isfinite(rows).all(axis=1)]
        if not len(rows):
            raise InputError(f"{self.name} has no opaque pixel to draw a colour from")
        rows /= self._full_scale()
        return np.broadcast_to(rows.clip(0, 1, out=rows), (len(rows), 3))

    def _full_scale(self) -> int:
        """White. Floats and 32- or 64-bit integers state no depth, so their values must show it."""
        if self.white is not None and self.pixels.itemsize <= 2:
            return self.white
        top = self.pixels.max(initial=0, where=np.isfinite(self.pixels))
        if self.white is not None:
            return 255 if top <= 255 else self.white
        return next((white for white in (1, 255) if top <= _OVERSHOOT * white), 65535)

    def resolved(self, encoding: str) -> str:
        """What `encoding` means for this frame: "linear", "srgb", "log" or "values"."""
        if encoding not in ENCODINGS:
            raise InputError(f"encoding={encoding} is not known. {suggestion(encoding, ENCODINGS)}")
        if encoding != "auto":
            return encoding
        if self.white is None:
            return "values"
        return "srgb" if self.white <= 255 else "linear"

    def sample(self, encoding: str = "auto") -> Sample:
        """The grey float32 "image", NaN where masked. Light becomes log-contrast (Lee's Eq. 22)."""
        rows, columns = self.pixels.shape[:2]
        if min(rows, columns) < SMALLEST:
            raise InputError(
                f"{self.name} is too small: {rows} x {columns} pixels, "
                f"and at least {SMALLEST} x {SMALLEST} are needed"
            )
        encoding = self.resolved(encoding)
        is_light = encoding in ("linear", "srgb")
        with np.errstate(all="ignore"):
            grey = np.log(self._light(encoding)) if is_light else self._values()
        kept = np.isfinite(grey) if self.opaque is None else np.isfinite(grey) & self.opaque
        values = grey.ravel() if kept.all() else grey[kept]
        if not values.size or values.min() == values.max():
            raise InputError(self._why_constant(is_light, kept))
        stays_light = encoding == "values" and values.min() > 0
        if is_light:
            grey -= values.mean()
        image = np.ascontiguousarray(grey, dtype=np.float32)
        image[~kept] = np.nan
        return {"image": image, "is_light": np.array(True)} if stays_light else {"image": image}

    def _why_constant(self, is_light: bool, kept: Array) -> str:
        if kept.all() or self.pixels.min() == self.pixels.max():
            return f"{self.name} is constant, so there is nothing to measure"
        if not is_light:
            return f"{self.name} is constant or empty but for non-finite or transparent pixels"
        return (
            f"{self.name} is constant or empty once zero, negative, non-finite and transparent "
            "pixels are masked. If its values are not light, use --encoding log"
        )

    def _values(self) -> Array:
        grey = self.pixels.mean(axis=2, dtype=float) if self.pixels.ndim == 3 else self.pixels
        return np.divide(grey, self.white or 1, dtype=float).astype(np.float32)

    def _light(self, encoding: str) -> Array:
        white = self._full_scale() if encoding == "srgb" else self.white or 1

        def linear(channel: Array) -> Array:
            if encoding == "srgb" and channel.dtype == np.uint8:
                return _from_srgb(np.arange(256) / white)[channel]
            scaled = np.divide(channel, white, dtype=float)
            return _from_srgb(scaled) if encoding == "srgb" else scaled

        if self.pixels.ndim == 2:
            return linear(self.pixels)
        weighted = (share * linear(self.pixels[..., k]) for k, share in enumerate(_LUMINANCE))
        return sum(weighted, start=next(weighted))
