"""Adds transparent grains. A flat one costs two additions a row, whatever its area."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.jit import inline, kernel
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import RADIUS, X, Y
from leafmosaic.geometry.lanes import get, greater, lesser, put
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.spans import form_table, outline, span

_GROUP = 256
_STRIP = 2**13
_RING, _ROWS = 2 * _GROUP, 512

Form = tuple[float, float, float, float, float]
"""A pose that grains share: the row at dy is (shear dy) +- sqrt(r^2 flat inverse - bend dy^2).

The numbers are flat, inverse, bend, shear, and the grain's half height over its radius r.
"""
DISK: Form = (1.0, 1.0, 1.0, 0.0, 1.0)
UPRIGHT_SQUARE: Form = (1.0, 1.0, 0.0, 0.0, 1.0)


def ellipse(aspect: float, angle: float) -> Form:
    if aspect == 1:
        return DISK
    flat, cos, sin = aspect * aspect, math.cos(angle), math.sin(angle)
    tall = sin * sin + flat * cos * cos
    inverse = 1 / tall
    bend, shear = flat * inverse * inverse, sin * cos * (1 - flat) * inverse
    return flat, inverse, bend, shear, math.sqrt(tall)


def in_strips(germs: Germs, rng: np.random.Generator, intensity: float) -> Iterator[Array]:
    """The germs of a Poisson process, strip by strip, so that painting stays in the cache.

    Each strip is an equal share of every size's range along the last axis, with its own count.
    """
    mean = intensity * germs.measure
    strips = math.ceil(mean / _STRIP)
    for strip in range(strips):
        batch = germs.draw(rng, rng.poisson(mean / strips))
        batch[-2] /= strips
        batch[-2] += strip / strips * germs.window[-1]
        batch[-2] += ((2 * strip + 1) / strips - 1) * germs.reach * batch[-1]
        yield batch


class Superposition:
    """Planes of pixels, (planes, rows, columns), each the sum of the grains over its centre.

    With `smooth`, grains are disks whose value falls off as (1 - distance^2 / radius^2)^2.
    """

    def __init__(self, size: Size, shape: Shape, *, smooth: bool = False) -> None:
        planes, rows, columns = size
        self._shape, self._smooth = shape, smooth
        self._steps = np.zeros((planes, rows, columns + 1))

    def add(self, grains: Array, values: Array) -> None:
        """Grains of the shape, each in its own pose, in the first plane."""
        if self._shape.name == "disk":
            self.add_alike(grains, values, DISK)
            return
        edges, queue = self._shape.edges(), np.empty((5, _GROUP), np.uint32)
        _add_steps(grains, values, edges, form_table(edges, _GROUP), queue, self._steps[0])

    def add_alike(
        self, germs: Array, values: Array, form: Form, planes: Array | None = None
    ) -> None:
        """Grains of one form, on germs with rows x, y and radius. It is three times as fast."""
        if planes is None:
            planes = np.zeros(len(values), np.int64)
        if self._smooth:
            _add_bumps(germs, values, planes, self._steps)
        else:
            queue, ends = np.empty((2, _RING), np.int64), np.empty((2, _ROWS), np.int32)
            _add_alike(germs, values, planes, form, queue, np.empty((4, _ROWS)), ends, self._steps)

    def total(self) -> Array:
        """The sum. Call it once."""
        if not self._smooth:
            _accumulate(self._steps.reshape(-1, self._steps.shape[-1]))
        return self._steps[..., :-1]


@inline
def _first_pixel(position: float, pixels: int) -> int:
    """The first pixel whose centre is at or past `position`, or `pixels` if there is none."""
    # AVX2 converts several floats at once only to int32.
    return np.int32(np.ceil(lesser(greater(position - 0.5, 0.0), float(pixels))))  # type: ignore[return-value]


@kernel
def _add_alike(
    germs: Array,
    values: Array,
    planes: Array,
    form: Form,
    queue: Array,
    spans: Array,
    ends: Array,
    steps: Array,
) -> None:
    """As `_add_steps`, and in its order. Spans are first laid end to end, so that they vectorise.

    An entry of the ring holds a grain's slot in the group in 8 bits, and then its rows to come.
    """
    height, width = steps.shape[1], steps.shape[2] - 1
    flat, inverse, bend, shear, tall = form
    ring, bottoms = queue[0], queue[1]
    for first in range(0, len(values), _GROUP):
        xs, ys, radii = germs[X, first:], germs[Y, first:], germs[RADIUS, first:]
        own_values, own_planes = values[first:], planes[first:]
        count, head, tail = min(_GROUP, len(values) - first), 0, 0
        for slot in range(count):
            top = _first_pixel(ys[slot] - radii[slot] * tall, height)
            bottoms[slot] = _first_pixel(ys[slot] + radii[slot] * tall, height)
            ring[slot] = slot + ((bottoms[slot] - top) << 8)
        for slot in range(count):
            ring[tail & (_RING - 1)] = entry = ring[slot]
            tail += entry >> 8 > 0
        while head < tail:
            found = 0
            while head < tail and found < _ROWS:
                stop = min(tail, head + _ROWS - found)
                for turn in range(head, stop):
                    entry, at = ring[turn & (_RING - 1)], np.uint64(found + turn - head)
                    slot = entry & 255
                    row = bottoms[slot] - (entry >> 8)
                    ring[tail & (_RING - 1)] = entry - 256
                    tail += entry >> 8 > 1
                    spans[0, at], spans[1, at] = xs[slot], row + 0.5 - ys[slot]
                    spans[2, at], spans[3, at] = radii[slot], own_values[slot]
                    ends[0, at] = (own_planes[slot] * height + row) * (width + 1)
                found, head = found + stop - head, stop
            for k in range(found):
                x, dy, radius, line = spans[0, k], spans[1, k], spans[2, k], ends[0, k]
                half = math.sqrt(greater(radius * radius * flat * inverse - bend * dy * dy, 0.0))
                ends[0, k] = line + _first_pixel(x + (shear * dy - half), width)
                ends[1, k] = line + _first_pixel(x + (shear * dy + half), width)
            for k in range(found):
                value, start, end = spans[3, k], ends[0, k], ends[1, k]
                put(steps, start, get(steps, start) + value)
                put(steps, end, get(steps, end) - value)


@kernel
def _add_steps(
    grains: Array, values: Array, edges: Array, forms: Array, queue: Array, steps: Array
) -> None:
    """Grains of a group take turns, a row each, so that no branch depends on a grain's height.

    Spans are found in one loop and painted in another, so that neither waits for the other.
    """
    height, width, pixels = steps.shape[0], steps.shape[1] - 1, steps.flat
    slots, tops, bottoms, starts, stops = queue[0], queue[1], queue[2], queue[3], queue[4]
    for first in range(0, len(values), _GROUP):
        waiting: Any = min(_GROUP, len(values) - first)
        for slot in range(waiting):
            k: Any = np.uint64(first + slot)
            tall = outline(grains, k, edges, forms, slot)[1]
            slots[slot] = slot
            tops[slot] = _first_pixel(grains[Y, k] - tall, height)
            bottoms[slot] = _first_pixel(grains[Y, k] + tall, height)
        for depth in range(height):
            kept = np.uint64(0)
            for turn in range(waiting):
                own = slots[turn]
                slots[kept] = own
                kept += np.uint64(tops[own] + depth < bottoms[own])
            waiting = np.int64(kept)
            if not waiting:
                break
            for turn in range(waiting):
                own = slots[turn]
                k, row = np.uint64(first + own), tops[own] + depth
                left, right = span(edges, forms, own, row + 0.5 - grains[Y, k])
                x, line = grains[X, k], row * (width + 1)
                starts[turn] = line + _first_pixel(x + left, width)
                stops[turn] = line + _first_pixel(x + greater(left, right), width)
            for turn in range(waiting):
                value = values[np.uint64(first + slots[turn])]
                start, stop = starts[turn], stops[turn]
                pixels[start] += value
                pixels[stop] -= value


@kernel
def _add_bumps(grains: Array, values: Array, planes: Array, image: Array) -> None:
    height, width = image.shape[1], image.shape[2] - 1
    for k in range(len(values)):
        x, y, radius = grains[X, k], grains[Y, k], grains[RADIUS, k]
        inverse, value, plane = 1 / (radius * radius), values[k], image[planes[k]]
        for row in range(_first_pixel(y - radius, height), _first_pixel(y + radius, height)):
            room = greater(radius * radius - (row + 0.5 - y) ** 2, 0.0)
            half, line = math.sqrt(room), plane[np.uint64(row)]
            for column in range(_first_pixel(x - half, width), _first_pixel(x + half, width)):
                bump = (room - (column + 0.5 - x) ** 2) * inverse
                line[np.uint64(column)] += value * bump * bump


@kernel
def _accumulate(rows: Array) -> None:
    for row in range(rows.shape[0]):
        total = 0.0
        for column in range(rows.shape[1]):
            total += rows[row, column]
            rows[row, column] = total
