"""Paints opaque grains front to back, at one bit per subpixel.

The subpixels are held in tiles of 16 x 16 bits. What a grain uncovers of a tile is a fragment;
`geometry.fragments` turns fragments into pixels and labels.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from leafmosaic.arrays import Array
from leafmosaic.geometry.grains import X, Y
from leafmosaic.geometry.lanes import TILE, eight_bytes, greater, lesser, prefetch, rows, take
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.spans import form_table, outline, span
from leafmosaic.jit import inline, kernel

_FRAGMENTS = 2**14
_GRAINS = 128
_VISITS = 512
_AHEAD = 8


class Fragments(NamedTuple):
    """Visible pieces of the grains numbered first + 1 to first + grains, counted from the front."""

    bits: Array
    """A row of sixteen uint16 for each fragment; bit k is column k of its tile."""
    places: Array
    """Rows of (tile row, tile column, grain less `first` and 1, number of bits, which may be 0)."""
    first: int
    grains: int


def _aligned_tiles(count: int) -> Array:
    """Tiles that do not straddle cache lines."""
    memory = np.empty((count + 2) * TILE, np.uint16)
    start = -memory.ctypes.data % 64 // 2
    return memory[start : start + count * TILE].reshape(count, TILE)


class Screen:
    """The subpixels that no grain covers yet. Subpixel (i, j) is the point (j + 1/2, i + 1/2)."""

    def __init__(self, height: int, width: int) -> None:
        self.height, self.width = height, width
        down, across = -(-height // TILE), -(-width // TILE)
        last_rows, last_columns = height - (down - 1) * TILE, width - (across - 1) * TILE
        self._open = _aligned_tiles(down * across)
        self._open[:] = 0xFFFF
        self._open[across - 1 :: across] = (1 << last_columns) - 1
        self._open[-across:, last_rows:] = 0
        self.unfinished = np.zeros((down + 3, across + 10), np.uint8)
        """1 at [i + 1, j + 1] while tile (i, j) has uncovered subpixels; 0 all around."""
        self.unfinished[1 : down + 1, 1 : across + 1] = 1
        self.tiles = down, across
        self.uncovered = height * width
        self._shown = 0
        # The last grain of a call may meet every tile.
        self._bits = _aligned_tiles(down * across + _FRAGMENTS + 4)
        self._places = np.empty((len(self._bits), 4), np.uint32)

    def paint(self, grains: Array, shape: Shape) -> Iterator[Fragments]:
        """Put `grains`, nearest first, behind what is there. Use each yield before the next."""
        edges = shape.edges()
        forms = form_table(edges, _GRAINS)
        start = 0
        while start < grains.shape[1] and self.uncovered:
            start, used, shown, self.uncovered = _paint(
                grains, start, edges, forms, self._open, self.unfinished, self.tiles,
                self.uncovered, self._bits, self._places,
            )  # fmt: skip
            if shown:
                yield Fragments(self._bits[:used], self._places[:used], self._shown, shown)
            self._shown += shown

    def covered(self) -> Array:
        """Whether each subpixel is covered."""
        rows = self._open.reshape(*self.tiles, TILE).transpose(0, 2, 1).reshape(-1, self.tiles[1])
        packed = (~np.ascontiguousarray(rows[: self.height])).view(np.uint8)
        return np.unpackbits(packed, axis=1, count=self.width, bitorder="little").view(bool)


@inline
def _tile_range(centre: float, extent: float, tiles: int) -> tuple[int, int]:
    """The tiles from first to before end hold the subpixels within `extent` of `centre`."""
    limit = float(tiles * TILE)
    first = int(lesser(greater(centre - extent + 0.5, 0.0), limit)) >> 4
    end = int(lesser(greater(centre + extent + (TILE - 0.5), 0.0), limit)) >> 4
    return first, end


@inline
def _list_visits(
    grains: Array,
    start: int,
    edges: Array,
    forms: Array,
    unfinished: Array,
    tiles: tuple[int, int],
    visits: Array,
    used: int,
) -> tuple[int, int]:
    """Append (tile row, tile column, grain) for each unfinished tile that a grain may meet."""
    slot, stop = 0, min(used + _VISITS, _FRAGMENTS)
    stride = unfinished.shape[1]
    while slot < min(_GRAINS, grains.shape[1] - start) and used < stop:
        index = np.uint64(start + slot)
        wide, tall = outline(grains, index, edges, forms, np.uint64(slot))
        top, bottom = _tile_range(grains[Y, index], tall, tiles[0])
        first, end = _tile_range(grains[X, index], wide, tiles[1])
        if (bottom - top <= 2) & (end - first <= 2):  # most grains: no branch to mispredict
            columns = (1 << 8 * (end - first)) - 1
            at = (top + 1) * stride + first + 1
            upper = eight_bytes(unfinished, at) & columns * (bottom > top)
            lower = eight_bytes(unfinished, at + stride) & columns * (bottom > top + 1)
            for down, flags in ((0, upper), (1, lower)):
                for across in (0, 1):
                    visit = visits[np.uint64(used)]
                    visit[0], visit[1], visit[2] = top + down, first + across, slot
                    used += flags >> 8 * across & 1
        else:
            for row in range(top, bottom):
                for column in range(first, end, 8):
                    flags = eight_bytes(unfinished, (row + 1) * stride + column + 1)
                    flags &= 0x0101010101010101 >> 8 * max(column + 8 - end, 0)
                    while flags:
                        visit = visits[np.uint64(used)]
                        visit[0], visit[1], visit[2] = (
                            row,
                            column + (trailing_zeros(flags) >> 3),
                            slot,
                        )
                        flags &= flags - 1
                        used += 1
        slot += 1
    return slot, used


@kernel
def _paint(
    grains: Array,
    start: int,
    edges: Array,
    forms: Array,
    open_bits: Array,
    unfinished: Array,
    tiles: tuple[int, int],
    uncovered: int,
    bits: Array,
    places: Array,
) -> tuple[int, int, int, int]:
    """List visits, then make them in a loop whose branches and addresses wait on no result."""
    used = shown = 0
    while start < grains.shape[1] and uncovered > 0 and used < _FRAGMENTS:
        listed, end = _list_visits(grains, start, edges, forms, unfinished, tiles, places, used)
        latest = -1
        for k in range(np.uint64(used), np.uint64(end)):
            ahead = np.uint64(min(np.int64(k) + _AHEAD, end - 1))
            prefetch(open_bits, places[ahead, 0] * tiles[1] + places[ahead, 1])
            row, column, slot = places[k, 0], places[k, 1], places[k, 2]
            index = np.uint64(start + slot)
            left, right = span(edges, forms, slot, rows() + (row * TILE + 0.5 - grains[Y, index]))
            shift = grains[X, index] - (column * TILE + 0.5)
            taken, more = take(
                open_bits, row * tiles[1] + column, bits, k, left + shift, right + shift
            )
            unfinished[np.uint64(row + 1), np.uint64(column + 1)] = more
            uncovered -= taken
            shown += (taken > 0) & (slot != latest)
            latest += (slot - latest) * (taken > 0)
            places[k, 2], places[k, 3] = max(shown - 1, 0), taken
        start, used = start + listed, end
    return start, used, shown, uncovered
