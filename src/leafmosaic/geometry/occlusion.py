"""Paints opaque grains front to back, at one bit per subpixel.

The subpixels are held in tiles of 16 x 16 bits. A grain crosses them in strips, each of up to
eight tiles in a row. What it uncovers of a tile is a fragment; `geometry.fragments` turns
fragments into pixels and labels.

A group of grains goes through four short loops, one after the other. One long loop would wait
for a square root, a cache miss or a mispredicted branch at every grain.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import inline, kernel
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN, X, Y
from leafmosaic.geometry.lanes import (
    TILE,
    eight_bytes,
    get,
    get_four,
    greater,
    lesser,
    load,
    prefetch,
    put,
    put_four,
    rows,
    store,
    take,
    trailing_zeros,
)
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.spans import form_table, outline_of, span

_WIDTH = 8
"""Tiles in a strip: a word holds a byte for each."""
_GROUP = 7 * TILE
_STRIPS = 256
"""A group ends early at this many strips."""
_FRAGMENTS = 2**15
"""No group is begun once this many fragments wait to be used."""
_CACHED_TILES = 2**18
"""The flags of a screen with more tiles are fetched ahead."""
_ZERO: Any = np.int64(0)
"""A count that starts as a literal 0 has numba compile its callees twice."""


class Fragments(NamedTuple):
    """Visible pieces of the grains numbered first + 1 to first + grains, counted from the front."""

    bits: Array
    """A row of sixteen uint16 for each fragment; bit k is column k of its tile."""
    places: Array
    """Rows of (tile row, tile column, grain less `first` and 1, number of bits, which may be 0)."""
    first: int
    grains: int
    columns: Array
    """For each of those grains, its column in the array that was painted."""


class Screen:
    """The subpixels that no grain covers yet. Subpixel (i, j) is the point (j + 1/2, i + 1/2).

    Without `keeps_bits`, fragments have their counts but no bits, which spares the cache.
    """

    def __init__(self, height: int, width: int, *, keeps_bits: bool = True) -> None:
        self.height, self.width = height, width
        self.tiles = down, across = -(-height // TILE), -(-width // TILE)
        self.uncovered = height * width
        self.unfinished = np.zeros((down + 4, across + 2 + _WIDTH), np.uint8)
        """1 at [i + 1, j + 1] while tile (i, j) has uncovered subpixels; 0 all around."""
        self.unfinished[1 : down + 1, 1 : across + 1] = 1
        self._shown = 0
        # The last grain of a group may meet every tile.
        most_strips = _STRIPS + down * -(-across // _WIDTH) + 3
        fragments = _FRAGMENTS + _STRIPS * _WIDTH + down * across + 3
        self._open, self._bits, places, self._ends, strips = _rows_of_32_bytes(
            down * across,
            fragments if keeps_bits else 1,
            fragments // 2 + 1,
            2 * most_strips,
            most_strips,
        )
        self._places, self._strips = places.view(np.uint32).reshape(-1, 4), strips.view(np.int64)
        self._columns = np.empty(fragments, np.uint32)
        self._boxes = np.empty((4, _GROUP), np.int32)
        self._open[:] = 0xFFFF
        self._open[across - 1 :: across] >>= across * TILE - width
        self._open[-across:, height - (down - 1) * TILE :] = 0

    def paint(self, grains: Array, shape: Shape) -> Iterator[Fragments]:
        """Put `grains`, nearest first, behind what is there. Use each yield before the next."""
        grains, edges = np.ascontiguousarray(grains), shape.edges()
        forms, poses = form_table(edges, _GROUP), int(not shape.has_one_pose)
        start = 0
        while start < grains.shape[1] and self.uncovered:
            start, used, shown, self.uncovered = _paint(
                grains, start, poses, edges, forms,
                self._open, self.unfinished, self.tiles, self.uncovered,
                self._boxes, self._strips, self._ends, self._bits, self._places, self._columns,
            )  # fmt: skip
            if shown:
                bits, places = self._bits[:used], self._places[:used]
                yield Fragments(bits, places, self._shown, shown, self._columns[:shown])
            self._shown += shown

    def covered(self) -> Array:
        """Whether each subpixel is covered."""
        rows = self._open.reshape(*self.tiles, TILE).transpose(0, 2, 1).reshape(-1, self.tiles[1])
        packed = (~np.ascontiguousarray(rows[: self.height])).view(np.uint8)
        return np.unpackbits(packed, axis=1, count=self.width, bitorder="little").view(bool)


def _rows_of_32_bytes(*counts: int) -> list[Array]:
    """Arrays of tiles that do not straddle cache lines.

    They share one block, which the allocator keeps for the next image.
    """
    memory = np.empty((sum(counts) + 2) * TILE, np.uint16)
    start, arrays = -memory.ctypes.data % 64 // 2, []
    for count in counts:
        arrays.append(memory[start : start + count * TILE].reshape(count, TILE))
        start += count * TILE
    return arrays


@kernel
def _paint(
    grains: Array,
    start: int,
    poses: int,
    edges: Array,
    forms: Array,
    open_bits: Array,
    unfinished: Array,
    tiles: tuple[int, int],
    uncovered: int,
    boxes: Array,
    strips: Array,
    ends: Array,
    bits: Array,
    places: Array,
    columns: Array,
) -> tuple[int, int, int, int]:
    """Return the next grain, and the numbers of fragments, grains shown and open subpixels."""
    used = shown = _ZERO
    length, across = grains.shape[1], tiles[1]
    while start < length and uncovered > 0 and used < _FRAGMENTS:
        count = _GROUP if start + _GROUP < length else length - start
        _find_boxes(grains, start, count, poses, edges, forms, tiles, boxes)
        count, listed = _list_strips(boxes, count, unfinished, strips)
        end = used
        for k in range(listed):
            _find_ends(grains, start, edges, forms, strips, k, ends)
            end = _list_tiles(strips, k, open_bits, across, places, end)
        shown, taken = _uncover(
            open_bits, unfinished, across, ends, bits, places, used, end, shown, columns, start
        )
        uncovered -= taken
        start, used = start + count, end
    return start, used, shown, uncovered


@inline
def _find_boxes(
    grains: Array,
    start: int,
    count: int,
    poses: int,
    edges: Array,
    forms: Array,
    tiles: tuple[int, int],
    boxes: Array,
) -> None:
    """Outline a group. A grain lies within the tiles of its box: (top, bottom, left, right).

    If `poses` is 0, all have the direction and aspect of the first, which spares the cache.
    """
    length = grains.shape[1]
    for slot in range(0, count, TILE):
        at, left, pose = start + slot, count - slot, (start + slot) * poses
        radius = load(grains, RADIUS * length + at, left)
        cos, sin = load(grains, COS * length + pose, left), load(grains, SIN * length + pose, left)
        aspect = load(grains, ASPECT * length + pose, left)
        wide, tall = outline_of(radius, cos, sin, aspect, edges, forms, slot)
        _store_range(boxes, slot, load(grains, Y * length + at, left), tall, tiles[0])
        _store_range(boxes, slot + 2 * _GROUP, load(grains, X * length + at, left), wide, tiles[1])


@inline
def _store_range(boxes: Array, at: int, centre: Any, extent: Any, tiles: int) -> None:
    """The tiles from a first to before an end hold the subpixels within `extent` of `centre`."""
    first, end = (centre - extent + 0.49) * (1 / TILE), (centre + extent - 0.5) * (1 / TILE) + 1.0
    store(boxes, at, lesser(greater(first, 0.0), float(tiles)))
    store(boxes, at + _GROUP, lesser(greater(end, 0.0), float(tiles)))


@inline
def _list_strips(boxes: Array, count: int, unfinished: Array, strips: Array) -> tuple[int, int]:
    """List (row, first column, grain, a byte for each tile) where a box has unfinished tiles.

    Return the numbers of grains and of strips listed.
    """
    for later in range(count if unfinished.size > _CACHED_TILES else 0):
        at = (get(boxes, later) + 1) * unfinished.shape[1] + get(boxes, later + 2 * _GROUP) + 1
        for down in range(3):
            prefetch(unfinished, at + down * unfinished.shape[1])
    slot = used = _ZERO
    while slot < count and used < _STRIPS:
        top, bottom = get(boxes, slot) + _ZERO, get(boxes, slot + _GROUP)
        left, right = get(boxes, slot + 2 * _GROUP) + _ZERO, get(boxes, slot + 3 * _GROUP)
        if (bottom - top <= 3) & (right - left < _WIDTH):  # nearly all: no branch to mispredict
            columns = (1 << 8 * (right - left)) - 1
            for down in range(3):
                wanted = columns * (top + down < bottom)
                used = _add_strip(unfinished, top + down, left, slot, wanted, strips, used)
        else:
            for column in range(left, right, _WIDTH):
                beyond = column + _WIDTH - right
                wanted = 0x0101010101010101 >> 8 * beyond * (beyond > 0)
                for row in range(top, bottom):
                    used = _add_strip(unfinished, row, column, slot, wanted, strips, used)
        slot += 1
    return slot, used


@inline
def _add_strip(
    unfinished: Array, row: int, column: int, slot: int, wanted: int, strips: Array, used: int
) -> int:
    flags = eight_bytes(unfinished, (row + 1) * unfinished.shape[1] + column + 1) & wanted
    put_four(strips, used, row, column, slot, flags)
    return used + (flags != 0)


@inline
def _find_ends(
    grains: Array, start: int, edges: Array, forms: Array, strips: Array, k: int, ends: Array
) -> None:
    """Where the grain begins and ends in each row of strip k, counted back from the strip's end."""
    row, column, slot, _ = get_four(strips, k)
    length = grains.shape[1]
    x, y = get(grains, X * length + start + slot), get(grains, Y * length + start + slot)
    dy = rows() + (row * TILE + 0.5 - y)
    left, right = span(edges, forms, slot, dy)
    past, at = (column + _WIDTH) * TILE + 0.5 - x, k * 2 * TILE
    store(ends, at, lesser(greater(past - left, 0.0), float(_WIDTH * TILE)))
    store(ends, at + TILE, lesser(greater(past - right, 0.0), float(_WIDTH * TILE)))


@inline
def _list_tiles(
    strips: Array, k: int, open_bits: Array, across: int, places: Array, used: int
) -> int:
    """List (row, column, grain, 8 k + place in the strip) for the unfinished tiles of strip k."""
    row, first, slot, flags = get_four(strips, k)
    while True:
        for _ in range(3):  # most strips have no more, so this branch too is predictable
            offset = trailing_zeros(flags) >> 3 & _WIDTH - 1
            prefetch(open_bits, (row * across + first + offset) * TILE)
            put_four(places, used, row, first + offset, slot, k * _WIDTH + offset)
            used += flags != 0
            flags &= flags - 1
        if not flags:
            return used


@inline
def _uncover(
    open_bits: Array,
    unfinished: Array,
    across: int,
    ends: Array,
    bits: Array,
    places: Array,
    first: int,
    end: int,
    shown: int,
    columns: Array,
    start: int,
) -> tuple[int, int]:
    """Turn the listed tiles into fragments. Return the grains shown so far, and the bits taken."""
    latest, total, pitch = -1, 0, TILE * (len(bits) > 1)
    for n in range(first, end):
        row, column, slot, source = get_four(places, n)
        here, at = (row * across + column) * TILE, source // _WIDTH * 2 * TILE
        gap = (_WIDTH - 1 - source % _WIDTH) * TILE
        taken, more = take(open_bits, here, bits, n * pitch, ends, at, gap)
        put(unfinished, (row + 1) * unfinished.shape[1] + column + 1, more)
        total += taken
        put(columns, shown, start + slot)  # overwritten unless this grain is new and shows
        shown += (taken > 0) & (slot != latest)
        latest += (slot - latest) * (taken > 0)
        put_four(places, n, row, column, shown - (shown > 0), taken)
    return shown, total
