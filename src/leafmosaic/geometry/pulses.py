"""Paints the pulses of a cascade in one, two or three dimensions, as grains in planes."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.lanes import greater
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.superposition import DISK, UPRIGHT_SQUARE, Superposition, ellipse


class Pulses:
    """A sum of balls, cubes, smooth bumps or ellipsoids, whose short axis lies in the x-y plane."""

    def __init__(self, size: Size, kernel: str, aspect: float, angle: float) -> None:
        self._size, self._kernel = size, kernel
        planes = (1, 1, *size)[-3:]
        self._canvas = Superposition(planes, Shape.of("disk"), smooth=kernel == "smooth")
        forms = {"square": UPRIGHT_SQUARE, "anisotropic": ellipse(aspect, angle)}
        self._form = forms.get(kernel, DISK)

    def add(self, germs: Array, values: Array) -> None:
        """`germs` has a row for each of x, y, z that there is, then a row of radii."""
        planes = None
        if len(self._size) == 3:
            germs, values, planes = self._slices(germs, values)
        elif len(self._size) == 1:
            germs = np.array([germs[0], np.full(len(values), 0.5), germs[1]])
        self._canvas.add_alike(np.ascontiguousarray(germs), values, self._form, planes)

    def _slices(self, germs: Array, values: Array) -> tuple[Array, Array, Array]:
        """A solid's section by each plane of pixel centres is a grain of the same kind."""
        z, radius = germs[2:]
        ends = np.ceil([z - radius - 0.5, z + radius - 0.5]).clip(0, self._size[0]).astype(np.int64)
        count = int(ends[1].sum() - ends[0].sum())
        slices = np.empty((3, count)), np.empty(count), np.empty(count, np.int64)
        _slice(germs, values, ends, self._kernel != "square", self._kernel == "smooth", *slices)
        return slices

    def total(self) -> Array:
        return self._canvas.total().reshape(self._size)


@kernel
def _slice(
    solids: Array,
    values: Array,
    ends: Array,
    is_round: bool,
    is_smooth: bool,
    grains: Array,
    heights: Array,
    planes: Array,
) -> None:
    used = 0
    for k in range(len(values)):
        x, y, z, radius = solids[0, k], solids[1, k], solids[2, k], solids[3, k]
        for plane in range(ends[0, k], ends[1, k]):
            share = (plane + 0.5 - z) / radius
            shrink = greater(1 - share * share, 1e-30)
            grains[0, used], grains[1, used], planes[used] = x, y, plane
            grains[2, used] = radius * math.sqrt(shrink) if is_round else radius
            heights[used] = values[k] * (shrink * shrink) if is_smooth else values[k]
            used += 1
