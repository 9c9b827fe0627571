"""Adds transparent grains. A flat one costs two additions a row, whatever its area."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Size
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import RADIUS, X, Y
from leafmosaic.geometry.lanes import greater, lesser
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.spans import form_table, outline, span
from leafmosaic.jit import inline, kernel

_GROUP = 256
_STRIP = 2**13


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
        self._edges, self._smooth = shape.edges(), smooth
        self._steps = np.zeros((planes, rows, columns + 1))

    def add(self, grains: Array, values: Array, planes: Array | None = None) -> None:
        if planes is None:
            planes = np.zeros(len(values), np.int64)
        if self._smooth:
            _add_bumps(grains, values, planes, self._steps)
        else:
            forms = form_table(self._edges, _GROUP)
            queue = np.empty((5, _GROUP), np.uint32)
            _add_steps(grains, values, planes, self._edges, forms, queue, self._steps)

    def total(self) -> Array:
        """The sum. Call it once."""
        if not self._smooth:
            _accumulate(self._steps.reshape(-1, self._steps.shape[-1]))
        return self._steps[..., :-1]


@inline
def _first_pixel(position: float, pixels: int) -> int:
    """The first pixel whose centre is at or past `position`, or `pixels` if there is none."""
    return int(np.ceil(lesser(greater(position - 0.5, 0.0), float(pixels))))


@kernel
def _add_steps(
    grains: Array,
    values: Array,
    planes: Array,
    edges: Array,
    forms: Array,
    queue: Array,
    steps: Array,
) -> None:
    """Grains of a group take turns, a row each, so that no branch depends on a grain's height.

    Spans are found in one loop and painted in another, so that neither waits for the other.
    """
    height, width, pixels = steps.shape[1], steps.shape[2] - 1, steps.flat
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
                x, line = grains[X, k], (planes[k] * height + row) * (width + 1)
                starts[turn] = line + _first_pixel(x + left, width)
                stops[turn] = line + _first_pixel(x + greater(left, right), width)
            for turn in range(waiting):
                value, start, stop = (
                    values[np.uint64(first + slots[turn])],
                    starts[turn],
                    stops[turn],
                )
                pixels[start] += value
                pixels[stop] -= value


@kernel
def _add_bumps(grains: Array, values: Array, planes: Array, image: Array) -> None:
    height, width = image.shape[1], image.shape[2] - 1
    for k in range(len(values)):
        x, y, radius = grains[X, k], grains[Y, k], grains[RADIUS, k]
        inverse = 1 / (radius * radius)
        for row in range(_first_pixel(y - radius, height), _first_pixel(y + radius, height)):
            room = greater(radius * radius - (row + 0.5 - y) ** 2, 0.0)
            half = math.sqrt(room)
            for column in range(_first_pixel(x - half, width), _first_pixel(x + half, width)):
                bump = (room - (column + 0.5 - x) ** 2) * inverse
                image[planes[k], row, np.uint64(column)] += values[k] * bump * bump


@kernel
def _accumulate(rows: Array) -> None:
    for row in range(rows.shape[0]):
        total = 0.0
        for column in range(rows.shape[1]):
            total += rows[row, column]
            rows[row, column] = total
