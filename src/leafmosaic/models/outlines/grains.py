"""The leaves and bombs that show in an image."""

from collections.abc import Iterable

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN
from leafmosaic.geometry.occlusion import Fragments
from leafmosaic.geometry.shapes import Shape
from leafmosaic.models.outlines.scene import Scene, located

_Laid = Iterable[tuple[Array, Fragments, Array]]
_BOX = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])


def grain_scene(laid: _Laid, shape: Shape, step: int, margin: int) -> Scene:
    """From what a model lays in subpixels, on a screen that starts `margin` before the image.

    A label is read at one subpixel, whose centre is taken as the pixel's.
    """
    grains, values = _shown_grains(laid)
    places = (grains[:RADIUS].T - (margin + step // 2 + 0.5)) / step + 0.5
    radii, turns = grains[RADIUS] / step, grains[COS] + 1j * grains[SIN]
    columns = located(np.arange(len(radii)) + 1, places) | {"radius": radii}
    if shape.name == "polygon":  # its first side faces along y
        turns = turns * 1j * np.exp(1j * np.pi / shape.sides)
    if shape.name != "disk":
        columns["angle"] = np.angle(turns)
    if shape.name in ("ellipse", "rectangle"):
        columns["aspect"] = grains[ASPECT]
    if shape.name == "polygon":
        columns["sides"] = np.full(len(radii), shape.sides)

    def corners() -> Array:
        unit = _BOX.real + 1j * _BOX.imag * grains[ASPECT, :, None]
        if shape.name == "polygon":
            unit = np.exp(2j * np.pi * np.arange(shape.sides) / shape.sides)
        offsets = unit * (radii * turns)[:, None]
        return places[:, None] + np.stack([offsets.real, offsets.imag], axis=-1)

    return Scene(columns, values.T, polygons=None if shape.round else corners)


def _shown_grains(laid: _Laid) -> tuple[Array, Array]:
    """The grains that show, and their values, each with a column for a grain."""
    grains, values = [np.empty((6, 0))], []
    for batch, fragments, own in laid:
        limits.require_within(
            fragments.first + fragments.grains,
            limits.CELLS,
            "visible shapes",
            "for their geometry, lower size or model.supersample, or raise the smallest radius",
        )
        grains.append(batch[:, fragments.columns])
        values.append(own)
    return np.hstack(grains), np.hstack(values or [np.empty((1, 0))])
