"""Turns the fragments of opaque grains into pixels and labels, with no subpixel image."""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from leafmosaic.arrays import Array, Size
from leafmosaic.geometry.lanes import TILE
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.jit import kernel

_TRUNCATION = 4
"""The Gaussian filter ends at this many standard deviations."""


class Sensor:
    """Pixels that average a screen of subpixels, by block means or through a Gaussian filter.

    The screen is larger than the image by as much as the filter reaches.
    """

    def __init__(
        self, size: Size, supersample: int, *, sigma: float | None, channels: int, labels: bool
    ) -> None:
        self.step = supersample
        self.margin = filter_margin(supersample, sigma)
        offsets = (np.arange(supersample + 2 * self.margin) - self.margin + 0.5) / supersample - 0.5
        exponents = np.zeros_like(offsets) if sigma is None else (offsets / sigma) ** 2 / 2
        weights = np.exp(exponents.min() - exponents)
        self._cumulative = np.concatenate([[0], np.cumsum(weights / weights.sum())])
        self._points = len(weights) == 1
        self._whole_tiles = sigma is None and supersample % TILE == 0
        self._pixels = np.zeros((0 if self._points else channels, *size))
        self.labels = np.zeros(size if labels or self._points else (0, 0), np.int32)
        self._values = [np.zeros((channels, 1))]
        height, width = (side * supersample + 2 * self.margin for side in size)
        self.screen = Screen(height, width)
        # For each row and column of subpixels: the first and last pixel that it contributes to.
        position = np.arange(max(height, width) + TILE)
        self._reach = np.stack(
            [(position - len(weights)) // supersample + 1, position // supersample]
        )
        self._reach[0] = np.maximum(self._reach[0], 0)
        self._pixel_of_tile = self._reach[1, ::TILE].astype(np.uint32)
        centres = position - self.margin - supersample // 2
        self._centre_of = np.where(
            (centres % supersample == 0) & (centres >= 0), centres // supersample, -1
        )

    def add(self, fragments: Fragments, values: Array) -> None:
        """Record fragments, whose grains have `values` of shape (channels, grains)."""
        bits, places, first, _ = fragments
        if self._points:
            _mark_all(bits, places, first + 1, self.labels)
            self._values.append(values)
            return
        if self.labels.size:
            _mark_centres(bits, places, first + 1, self._centre_of, self.labels)
        for plane, channel in zip(self._pixels, np.ascontiguousarray(values), strict=True):
            if self._whole_tiles:
                _add_tiles(places, channel, self._pixel_of_tile, 1 / self.step**2, plane)
            else:
                _add_runs(bits, places, channel, self._reach, self._cumulative, self.step, plane)

    def image(self) -> Array:
        """The image, with channels last if there are several. Uncovered ground counts as 0."""
        if self._points:
            values = np.concatenate(self._values, axis=1, dtype=np.float32)
            self._pixels = np.empty((len(values), *self.labels.shape), np.float32)
            for plane, channel in zip(self._pixels, values, strict=True):
                _look_up(self.labels.ravel(), channel, plane.ravel())
        return self._pixels[0] if len(self._pixels) == 1 else np.moveaxis(self._pixels, 0, -1)


def filter_margin(supersample: int, sigma: float | None) -> int:
    """How many subpixels a pixel's filter reaches beyond the pixel."""
    return 0 if sigma is None else max(0, math.ceil((_TRUNCATION * sigma - 0.5) * supersample))


@kernel
def _add_tiles(places: Array, values: Array, pixel_of: Array, weight: float, image: Array) -> None:
    for k in range(len(places)):
        row, column = pixel_of[places[k, 0]], pixel_of[places[k, 1]]
        image[row, column] += values[places[k, 2]] * (places[k, 3] * weight)


@kernel
def _add_runs(
    bits: Array,
    places: Array,
    values: Array,
    reach: Array,
    cumulative: Array,
    step: int,
    image: Array,
) -> None:
    """Add each run of set bits through a separable filter, given by its cumulative weights."""
    height, width = image.shape
    taps = len(cumulative) - 1
    for k in range(len(places)):
        value, x = values[places[k, 2]], places[k, 1] * TILE
        for lane in range(TILE):
            word, y = np.int64(bits[k, lane]), places[k, 0] * TILE + lane
            while word:
                carried = word + (word & -word)
                start, end = x + trailing_zeros(word), x + trailing_zeros(carried)
                word &= carried
                for row in range(reach[0, y], min(reach[1, y] + 1, height)):
                    tap = y - row * step
                    share = value * (cumulative[tap + 1] - cumulative[tap])
                    for column in range(reach[0, start], min(reach[1, end - 1] + 1, width)):
                        low, high = max(start - column * step, 0), min(end - column * step, taps)
                        image[row, column] += share * (cumulative[high] - cumulative[low])


@kernel
def _mark_centres(bits: Array, places: Array, first: int, centre_of: Array, labels: Array) -> None:
    height, width = labels.shape
    for k in range(len(places)):
        for lane in range(TILE):
            word, row = np.int64(bits[k, lane]), centre_of[places[k, 0] * TILE + lane]
            while word and 0 <= row < height:
                column = centre_of[places[k, 1] * TILE + trailing_zeros(word)]
                word &= word - 1
                if 0 <= column < width:
                    labels[row, column] = first + places[k, 2]


@kernel
def _mark_all(bits: Array, places: Array, first: int, labels: Array) -> None:
    """Without supersampling every bit is a pixel."""
    for k in range(len(places)):
        label, y, x = np.int32(first + places[k, 2]), places[k, 0] * TILE, places[k, 1] * TILE
        for lane in range(TILE):
            word = np.int32(bits[k, lane])
            if word == 0xFFFF:
                for column in range(TILE):
                    labels[np.uint64(y + lane), np.uint64(x + column)] = label
                continue
            while word:
                labels[np.uint64(y + lane), np.uint64(x + trailing_zeros(word))] = label
                word &= word - 1


@kernel
def _look_up(labels: Array, values: Array, pixels: Array) -> None:
    for k in range(len(labels)):
        pixels[k] = values[np.uint32(labels[k])]
