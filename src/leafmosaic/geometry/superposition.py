"""Adds transparent grains. A flat one costs two additions a row, whatever its area."""

import math

import numpy as np

from leafmosaic.arrays import Array, Size
from leafmosaic.geometry.grains import RADIUS, X, Y
from leafmosaic.geometry.lanes import greater, lesser
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.spans import form_table, outline, span
from leafmosaic.jit import inline, kernel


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
            forms = form_table(self._edges, 1)
            _add_steps(grains, values, planes, self._edges, forms, self._steps)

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
    grains: Array, values: Array, planes: Array, edges: Array, forms: Array, steps: Array
) -> None:
    height, width = steps.shape[1], steps.shape[2] - 1
    for k in range(len(values)):
        x, y, plane = grains[X, k], grains[Y, k], np.uint64(planes[k])
        tall = outline(grains, k, edges, forms, 0)[1]
        for row in range(_first_pixel(y - tall, height), _first_pixel(y + tall, height)):
            left, right = span(edges, forms, 0, row + 0.5 - y)
            start, end = _first_pixel(x + left, width), _first_pixel(x + right, width)
            value = values[k] * (start < end)
            steps[plane, np.uint64(row), np.uint64(start)] += value
            steps[plane, np.uint64(row), np.uint64(end)] -= value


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
