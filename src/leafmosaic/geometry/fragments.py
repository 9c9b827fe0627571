"""Turns the fragments of opaque grains into pixels and labels, with no subpixel image."""

import math
from functools import cached_property

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.lanes import (
    TILE,
    count_bits,
    fill,
    get,
    get_four,
    prefetch,
    put,
    trailing_zeros,
)
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.geometry.subpixels import block_means

_AHEAD = 32
"""How many fragments ahead a sum is fetched."""
_CELL = 4
"""The side of a square of subpixels whose bits lie in one word of 64."""
_TRUNCATION = 4
"""The Gaussian filter ends at this many standard deviations."""


class Sensor:
    """Pixels that average a screen of subpixels, by block means or through a Gaussian filter.

    The screen is larger than the image by as much as the filter reaches.
    """

    def __init__(
        self, size: Size, supersample: int, *, sigma: float | None, channels: int, labels: bool
    ) -> None:
        self.size, self.step = size, supersample
        self.margin = filter_margin(supersample, sigma)
        by_tiles = sigma is None and supersample % TILE == 0
        height, width = (side * supersample + 2 * self.margin for side in size)
        self.screen = Screen(height, width, keeps_bits=labels or not by_tiles)
        self.labels = np.zeros(size if labels else (0, 0), np.int32)
        self._sigma = sigma
        # Block means are summed over the largest squares of subpixels that lie in one pixel.
        self._sums: Array
        if supersample == 1 and not self.margin:
            self._unit, self._sums = "point", np.zeros((channels, *size), np.float32)
        elif by_tiles:
            self._unit, self._sums = "tile", np.zeros((channels, *self.screen.tiles))
        elif sigma is None and supersample in (_CELL, 2 * _CELL):
            self._unit, self._sums = "cell", np.zeros((channels, *self.screen.tiles, _CELL**2))
        else:
            self._unit, self._sums = "run", np.zeros((channels, *size))

    def add(self, fragments: Fragments, values: Array) -> None:
        """Record fragments, whose grains have `values` of shape (channels, grains)."""
        bits, places, first, grains, _ = fragments
        if self.labels.size and self._unit == "point":
            _fill_points(bits, places, np.arange(grains, dtype=np.int32) + (first + 1), self.labels)
        elif self.labels.size:
            _mark_centres(bits, places, first + 1, self._centres, self.step, self.labels)
        values = np.ascontiguousarray(values, self._sums.dtype)
        for k in range(len(values)):
            if self._unit == "point":  # the bits of a float are copied like those of a label
                _fill_points(bits, places, values[k].view(np.int32), self._sums[k].view(np.int32))
            elif self._unit == "tile":
                _add_tiles(places, values[k], self._sums[k])
            elif self._unit == "cell":
                _add_cells(bits.view(np.int64), places, values[k], self._sums[k])
            else:
                weights = self._cumulative
                _add_runs(bits, places, values[k], self._reach, weights, self.step, self._sums[k])

    def image(self) -> Array:
        """The image, with channels last if there are several. Uncovered ground counts as 0."""
        image = np.moveaxis(self._sums, 0, -1)
        if self._unit == "tile":
            image = block_means(image, self.step // TILE) / TILE**2
        elif self._unit == "cell":
            down, across = self.screen.tiles
            cells = image.reshape(down, across, _CELL, _CELL, -1).swapaxes(1, 2)
            cells = cells.reshape(down * _CELL, across * _CELL, -1)
            image = (
                block_means(cells, self.step // _CELL)[: self.size[0], : self.size[1]] / _CELL**2
            )
        return image[..., 0] if image.shape[-1] == 1 else image

    @cached_property
    def _cumulative(self) -> Array:
        return np.append(0, _filter_weights(self.step, self._sigma).cumsum())

    @cached_property
    def _reach(self) -> Array:
        """The first and the last pixel that each row or column of subpixels contributes to."""
        positions = np.arange(max(self.screen.tiles) * TILE)
        first = np.maximum((positions - len(self._cumulative) + 1) // self.step + 1, 0)
        return np.stack([first, positions // self.step])

    @cached_property
    def _centres(self) -> Array:
        """For each row or column of tiles: the next pixel's number, and the way to its centre."""
        starts = np.arange(max(self.screen.tiles)) * TILE - self.margin - self.step // 2
        pixels = np.maximum(-(-starts // self.step), 0)
        return np.column_stack([pixels, pixels * self.step - starts])


def filter_margin(supersample: int, sigma: float | None) -> int:
    """How many subpixels a pixel's filter reaches beyond the pixel."""
    return 0 if sigma is None else max(0, math.ceil((_TRUNCATION * sigma - 0.5) * supersample))


def _filter_weights(supersample: int, sigma: float | None) -> Array:
    """The weights of subpixels along one axis of a pixel's filter."""
    margin = filter_margin(supersample, sigma)
    offsets = (np.arange(-margin, supersample + margin) + 0.5) / supersample - 0.5
    exponents = np.zeros_like(offsets) if sigma is None else (offsets / sigma) ** 2 / 2
    weights = np.exp(exponents.min() - exponents)
    return weights / weights.sum()


@kernel
def _add_tiles(places: Array, values: Array, sums: Array) -> None:
    across = sums.shape[1]
    for k in range(len(places)):
        later = 4 * (k + _AHEAD if k + _AHEAD < len(places) else k)
        prefetch(sums, get(places, later) * across + get(places, later + 1))
        row, column, grain, count = get_four(places, k)
        at = row * across + column
        put(sums, at, get(sums, at) + get(values, grain) * count)


@kernel
def _add_cells(words: Array, places: Array, values: Array, sums: Array) -> None:
    for k in range(len(places)):
        value, cells = values[places[k, 2]], sums[places[k, 0], places[k, 1]]
        for down in range(_CELL):
            word = words[k, down]
            for across in range(_CELL):
                count = count_bits(word >> _CELL * across & 0x000F000F000F000F)
                cells[down * _CELL + across] += value * count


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
        if not places[k, 3]:
            continue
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
def _mark_centres(
    bits: Array, places: Array, first: int, centres: Array, step: int, labels: Array
) -> None:
    """Look at the one bit of each pixel's centre. Only one fragment ever holds it."""
    height, width = labels.shape
    for k in range(len(places)):
        down, across, grain, _ = get_four(places, k)
        row, lane = get(centres, 2 * down), get(centres, 2 * down + 1)
        while lane < TILE and row < height:
            word = get(bits, k * TILE + lane)
            column, bit = get(centres, 2 * across), get(centres, 2 * across + 1)
            while word and bit < TILE and column < width:
                at = row * width + column
                put(labels, at, get(labels, at) + (first + grain) * (word >> bit & 1))
                column, bit = column + 1, bit + step
            row, lane = row + 1, lane + step


@kernel
def _fill_points(bits: Array, places: Array, values: Array, plane: Array) -> None:
    """Without supersampling every bit is a pixel."""
    height, width = plane.shape
    for k in range(len(places)):
        row, column, grain, count = get_four(places, k)
        if count:
            value, corner = get(values, grain), (row * width + column) * TILE
            for lane in range(min(TILE, height - row * TILE)):
                at = corner + lane * width
                fill(plane, at, get(bits, k * TILE + lane), value, at + TILE <= plane.size)
