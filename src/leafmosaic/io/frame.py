"""One decoded picture, and how its pixel values become a sample."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic.io import precision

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
    "profile": "light by the file's own profile or gamma, as log-contrast",
    "binary": "binary (black and one other level), as 0 and 1",
}
TURNED = "is turned upright, as its orientation tag asks"
PREVIEWS = "also holds previews or the like, which are skipped"
_RESOLUTION = 2.0**-44
"""The least relative range of integers that survives their scaling and their logarithm."""
_STRIP = 2**21
"""How many pixels are converted at once, which bounds the memory in double precision."""

Tones = str | Array | None
"""What a file says its values are: "srgb", "linear", or the light at even steps up to white."""


class BlankImageError(InputError):
    """An image has nothing to measure."""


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


def light_marks(image: Array, low: float, high: float) -> Sample:
    """Plain values are light unless one is negative. 0 and one other level are binary too."""
    if low < 0:
        return {}
    is_binary = low == 0 and not ((image > 0) & (image < image.dtype.type(high))).any()
    return dict.fromkeys(("is_light", "is_binary") if is_binary else ("is_light",), np.array(True))


def from_srgb(values: Array) -> Array:
    curved = ((np.maximum(values, 0) + 0.055) / 1.055) ** 2.4
    return np.where(values <= 0.04045, values / 12.92, curved)


class Place(NamedTuple):
    """Where a picture lies in a file that names its axes, such as "TZC"."""

    series: int
    axes: str
    shape: tuple[int, ...]
    at: tuple[int, ...]

    @property
    def described(self) -> str:
        lengths = " x ".join(map(str, self.shape))
        named = f" ({self.axes})" if set(self.axes) - set("QIS") else ""
        return f"{lengths} images along its axes{named}"

    def within(self, axis: str, index: int, count: int) -> "Place":
        """The place of one of the `count` channels of this picture."""
        return Place(self.series, self.axes + axis, (*self.shape, count), (*self.at, index))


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
    tones: Tones = None
    stored: Array | None = None
    """The numbers in the file, if they are not the `pixels` that it shows."""
    place: Place | None = None
    planes: Array | None = None
    """The channels, first, if they may as well be images of their own."""
    remarks: tuple[str, ...] = ()
    """What was done to read it, each to follow the file's name in a note."""

    @property
    def numbers(self) -> Array:
        return self.pixels if self.stored is None else self.stored

    def as_levels(self, most: int) -> Self | None:
        """Its integers as plain values, if they take at most so many and it is not binary."""
        if not most or self.white is None or self._is_binary:
            return None
        grey = self.pixels if self.pixels.ndim == 2 else self.numbers
        for rows in (slice(1), slice(None)):  # one row of most pictures settles it
            values = grey[rows] if grey.ndim == 2 else grey[rows] @ _LUMINANCE
            if len(np.unique(values if self.opaque is None else values[self.opaque[rows]])) > most:
                return None
        return replace(self, pixels=values.astype(float), white=None, tones=None, stored=None)

    def split(self) -> Iterator[Self]:
        """The images that its `planes` would be."""
        assert self.planes is not None
        whole, count = self.place or Place(0, "", (), ()), len(self.planes)
        for k, plane in enumerate(self.planes):
            place = whole.within("S", k, count)
            name = numbered(self.name, k, count)
            yield replace(self, name=name, pixels=plane, opaque=None, planes=None, place=place)

    @classmethod
    def of(
        cls,
        name: str,
        array: Array,
        white: int | None = None,
        indices: Array | None = None,
        tones: Tones = None,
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
        pixels = array[..., 0] if grey else array[..., :3]
        return cls(name, pixels, white, opaque, indices, tones, stored=indices)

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

    def rgb(self) -> Array:
        """(rows, columns, 3) from 0 to 1, and NaN where transparent or not finite."""
        return self._channels(self._full_scale()).clip(0, 1)

    def vectors(self) -> Array:
        """The same, but floats keep their unit."""
        return self._channels(1) if self.white is None else self.rgb()

    def _channels(self, unit: int) -> Array:
        pixels = np.atleast_3d(self.pixels).astype(np.float32) / unit
        shown = np.isfinite(pixels).all(axis=2) & (True if self.opaque is None else self.opaque)
        pixels = np.where(np.atleast_3d(shown), pixels, np.nan)
        return pixels.repeat(3 // pixels.shape[2], axis=2)

    def _full_scale(self) -> int:
        """White. Floats and 32- or 64-bit integers state no depth, so their values must show it."""
        if self.white is not None and self.pixels.itemsize <= 2:
            return self.white
        pixels = self.pixels if self.opaque is None else self.pixels[self.opaque]
        top = pixels.max(initial=0, where=np.isfinite(pixels))
        if self.white is not None:
            return 255 if top <= 255 else self.white
        return next((white for white in (1, 255) if top <= _OVERSHOOT * white), 65535)

    def resolved(self, encoding: str) -> str:
        """What `encoding` means for this frame: a key of APPLIED."""
        if encoding not in ENCODINGS:
            raise InputError(f"encoding={encoding} is not known. {suggestion(encoding, ENCODINGS)}")
        if encoding != "auto":
            return encoding
        if self._is_binary:
            return "binary"
        if isinstance(self.tones, np.ndarray):
            return "profile"
        if self.white is None:
            return "srgb" if self.tones == "srgb" else "values"
        return self.tones or ("srgb" if self.white <= 255 else "linear")

    def _strips(self) -> Iterator[tuple[slice, Self]]:
        rows, columns = self.pixels.shape[:2]
        step = max(1, _STRIP // columns)
        for part in (slice(top, top + step) for top in range(0, rows, step)):
            opaque = None if self.opaque is None else self.opaque[part]
            yield part, replace(self, pixels=self.pixels[part], opaque=opaque)

    @cached_property
    def _is_binary(self) -> bool:
        """Whether it has black and one other colour, whose logarithm would be a constant."""
        if self.white is None or self.pixels.min() > 0:
            return False
        other, has_black = None, False
        for _, strip in self._strips():
            pixels = np.atleast_3d(strip.pixels)
            shown = True if strip.opaque is None else strip.opaque
            lit = pixels.any(axis=2)
            has_black |= bool((~lit & shown).any())
            colours = pixels[lit & shown]
            other = colours[0] if other is None and len(colours) else other
            if len(colours) and (colours != other).any():
                return False
        return has_black and other is not None

    def sample(self, encoding: str = "auto", smallest: int = SMALLEST) -> Sample:
        """The grey float32 "image", NaN where masked. Light becomes log-contrast (Lee's Eq. 22).

        If some pixels are masked only because they have no light, "black" marks them. Values whose
        offset would swamp them in float32 are float64: see `precision`.
        """
        rows, columns = self.pixels.shape[:2]
        if min(rows, columns) < smallest:
            raise InputError(
                f"{self.name} is too small: {rows} x {columns} pixels, "
                f"and at least {smallest} x {smallest} are needed"
            )
        encoding = self.resolved(encoding)
        is_light = encoding in ("linear", "srgb", "profile")
        if self.white is not None and self.pixels.itemsize == 8:
            ends = int(self.pixels.min()), int(self.pixels.max())
            precision.require_resolved(self.name, *ends, _RESOLUTION)
        white = self._full_scale() if encoding in ("srgb", "profile") else self.white or 1
        image, black = np.empty((rows, columns), np.float32), np.zeros((rows, columns), bool)
        origin, total, count, low, high = None, 0.0, 0, np.inf, -np.inf
        for part, strip in self._strips():
            with np.errstate(all="ignore"):
                grey = (
                    np.log(strip._light(encoding, white)) if is_light else strip._values(encoding)
                )
            shown = True if strip.opaque is None else strip.opaque
            kept = np.isfinite(grey) & shown
            values = grey.ravel() if kept.all() else grey[kept]
            if values.size:
                low, high = min(low, values.min()), max(high, values.max())
            if is_light and values.size < grey.size:
                black[part] = np.isneginf(grey) & shown
            if is_light and values.size:  # near the mean, so that float32 loses nothing
                mean = values.mean()
                origin = mean if origin is None else origin
                total, count = total + (mean - origin) * values.size, count + values.size
                grey -= origin
            with np.errstate(over="ignore"):  # `span` refuses such values
                image[part] = np.where(kept, grey, np.nan)
        low, high = float(low), float(high)
        if not low < high or (not is_light and precision.is_constant(self.pixels.dtype, low, high)):
            raise BlankImageError(self._why_constant(is_light, np.isfinite(image)))
        if is_light:
            low, high = (low - high) / 2, (high - low) / 2
        elif precision.float_type(self.pixels.dtype, low, high) != np.float32:
            image = np.where(np.isfinite(image), self._values(encoding), np.nan)
        sample = {"image": image} | precision.span(self.name, image.dtype, low, high)
        if total:
            image -= np.float32(total / count)
        if encoding in ("values", "binary"):
            return sample | light_marks(image, low, high)
        return sample | ({"black": black} if black.any() else {})

    def _why_constant(self, is_light: bool, kept: Array) -> str:
        if kept.all() or self.pixels.min() == self.pixels.max():
            return f"{self.name} is constant, so there is nothing to measure"
        if not is_light:
            return f"{self.name} is constant or empty but for non-finite or transparent pixels"
        return (
            f"{self.name} is constant or empty once zero, negative, non-finite and transparent "
            "pixels are masked. If its values are not light, use --encoding log"
        )

    def _values(self, encoding: str) -> Array:
        if encoding == "binary":
            return np.asarray(np.atleast_3d(self.pixels).any(axis=2), np.float32)
        grey = self.pixels.mean(axis=2, dtype=float) if self.pixels.ndim == 3 else self.pixels
        return np.divide(grey, self.white or 1, dtype=float)

    def _light(self, encoding: str, white: int) -> Array:
        def decoded(values: Array) -> Array:
            if encoding == "profile" and isinstance(self.tones, np.ndarray):
                return np.interp(values, np.linspace(0, 1, len(self.tones)), self.tones)
            return from_srgb(values) if encoding == "srgb" else values

        def linear(channel: Array) -> Array:
            if encoding != "linear" and channel.dtype in (np.uint8, np.uint16):
                return decoded(np.arange(256**channel.itemsize) / white)[channel]
            return decoded(np.divide(channel, white, dtype=float))

        if self.pixels.ndim == 2:
            return linear(self.pixels)
        weighted = (share * linear(self.pixels[..., k]) for k, share in enumerate(_LUMINANCE))
        return sum(weighted, start=next(weighted))
