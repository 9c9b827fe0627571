"""The leaves and bombs that show in an image."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry.fragments import filter_margin
from leafmosaic.geometry.grains import ASPECT, COS, RADIUS, SIN
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.geometry.shapes import Shape
from leafmosaic.models.bombing import Bombing
from leafmosaic.models.dead_leaves import DeadLeaves
from leafmosaic.models.outlines.scene import Scene, located

_BOX = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])


def leaves(model: DeadLeaves, size: Size, rng: np.random.Generator) -> Scene:
    step = model.supersample
    margin = filter_margin(step, model.sigma)
    screen = Screen(*(side * step + 2 * margin for side in size))
    grains, values = _shown(model.lay(screen, rng))
    return replace(_scene(grains, model.outline, step, margin), values=values.T)


def bombs(model: Bombing, size: Size, rng: np.random.Generator) -> Scene:
    step, means = model.supersample, model.palette().means
    grains, values = _shown(model.lay(Screen(*model.subpixels(size)), rng))
    scene = _scene(grains, model.outline, step, model.filter_reach * step)
    colours = values[0].astype(np.int64)
    columns = scene.columns | {"colour": colours - 1}
    return replace(scene, columns=columns, values=means[colours], ground=means[0])


def _shown(laid: Iterable[tuple[Array, Fragments, Array]]) -> tuple[Array, Array]:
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


def _scene(grains: Array, shape: Shape, step: int, margin: int) -> Scene:
    """From grains in subpixels, on a screen that starts `margin` before the image.

    A label is read at one subpixel, whose centre is taken as the pixel's.
    """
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
    if shape.round:
        return Scene(columns)

    def corners() -> Array:
        unit = _BOX.real + 1j * _BOX.imag * grains[ASPECT, :, None]
        if shape.name == "polygon":
            unit = np.exp(2j * np.pi * np.arange(shape.sides) / shape.sides)
        offsets = unit * (radii * turns)[:, None]
        return places[:, None] + np.stack([offsets.real, offsets.imag], axis=-1)

    return Scene(columns, polygons=corners)
