"""Paints the pulses of a cascade in one, two or three dimensions, as grains in planes."""

import numpy as np

from leafmosaic._shared.arrays import Array, Size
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
        x, y, z, radius = germs
        first, end = np.clip(np.ceil([z - radius - 0.5, z + radius - 0.5]), 0, self._size[0])
        counts = (end - first).astype(int)
        solid = np.repeat(np.arange(len(z)), counts)
        planes = np.arange(len(solid)) - (np.cumsum(counts) - counts - first.astype(int))[solid]
        shrink = np.maximum(1 - ((planes + 0.5 - z[solid]) / radius[solid]) ** 2, 1e-30)
        radii = radius[solid] * (1 if self._kernel == "square" else np.sqrt(shrink))
        heights = values[solid] * (shrink**2 if self._kernel == "smooth" else 1)
        return np.array([x[solid], y[solid], radii]), heights, planes

    def total(self) -> Array:
        return self._canvas.total().reshape(self._size)
