"""The scene of image k. A user's model is held to what the table and the SVG expect."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.errors import InputError
from leafmosaic.models.base import Sampler
from leafmosaic.models.drawing import blaming, is_users, stream
from leafmosaic.models.outlines.scene import Scene


def require_geometry(model: Sampler, name: str, option: str = "geometry") -> None:
    if type(model).geometry is Sampler.geometry:
        raise InputError(
            f"{option}: model={name} has no geometry to write. Point processes, mosaics, bombing "
            "and dead_leaves have one, and so has a model of your own that defines `geometry`"
        )


def scene_of(model: Sampler, size: Size, seed: int, index: int) -> Scene:
    """It is drawn apart from the image, from a copy of the image's random stream."""
    if is_users(model):
        with blaming(model, "geometry") as name:
            scene = model.geometry(size, stream(seed, index))
            scene = None if scene is None else _checked(scene, name, model)
    else:
        scene = model.geometry(size, stream(seed, index))
    if scene is None:
        raise InputError(f"{type(model).__name__} has no geometry to write with these keys")
    return scene


def _checked(scene: Scene, name: str, model: Sampler) -> Scene:
    """The same scene, as arrays of the documented shapes."""

    def require(holds: object, what: str) -> None:
        if not holds:
            raise InputError(f"{name} must give {what}")

    def colours(given: Array, rows: int, key: str) -> Array:
        array = np.asarray(given, float)
        array = array[:, None] if array.ndim == 1 else array
        fits = array.shape in ((rows, 1), (rows, 3)) and np.isfinite(array).all()
        require(fits, f"`{key}` with one finite grey, or red, green and blue, for each of {rows}")
        return array

    require(isinstance(scene, Scene), f"a leafmosaic.Scene, not {type(scene).__name__}")
    columns = {key: np.asarray(column) for key, column in scene.columns.items()}
    require({"label", "x", "y"} <= columns.keys(), "the columns label, x and y")
    labels = columns["label"]
    taken = {"image"} | (set() if scene.values is None else {"grey", "red", "green", "blue"})
    for key, column in columns.items():
        require(str(key).isidentifier() and key not in taken, f"the column {key!r} another name")
        fits = column.shape == (labels.size,) and column.dtype.kind in "biuf"
        require(fits, f"the column {key} one number for each of {labels.size} labels")
    steps = np.diff(labels.astype(np.int64), prepend=1)
    is_whole = labels.dtype.kind in "iu" or not labels.size
    require(is_whole and (steps >= 0).all(), "whole labels from 1, in rising order")
    require(np.isfinite([columns["x"], columns["y"]]).all(), "finite x and y")
    shapes, polygons = len(np.unique(labels)), scene.polygons
    require(polygons is None or callable(polygons), "`polygons` as a function of no arguments")
    if polygons is None:
        require(shapes == len(labels), "one row for each label, or else `polygons`")
        require("aspect" not in columns or "angle" in columns, "the column angle beside aspect")

    def corners() -> list[Array]:
        assert polygons is not None
        with blaming(model, "geometry"):
            found = [np.asarray(each, float) for each in polygons()]
        fit = all(each.shape[1:] == (2,) and np.isfinite(each).all() for each in found)
        require(fit and len(found) == shapes, f"{shapes} polygons, each with rows of (x, y)")
        return found

    values, ground, border = scene.values, scene.ground, scene.border
    return replace(
        scene,
        columns=columns | {"label": labels.astype(np.int64)},
        values=None if values is None else colours(values, len(labels), "values"),
        polygons=corners if polygons else None,
        ground=None if ground is None else colours(np.atleast_2d(ground), 1, "ground")[0],
        border=border and (float(border[0]), colours(np.atleast_2d(border[1]), 1, "border")[0]),
    )


@dataclass(frozen=True)
class SceneText:
    """The text of image k's scene."""

    model: Sampler
    size: Size
    seed: int
    lines: Callable[[int, Scene], Iterable[str]]

    @cached_property
    def _header(self) -> list[str]:
        return list(scene_of(self.model, self.size, self.seed, 0).table(0))

    def __call__(self, index: int) -> Iterable[str]:
        scene = scene_of(self.model, self.size, self.seed, index)
        if index and is_users(self.model) and (own := list(scene.table(index))) != self._header:
            raise InputError(
                f"the geometry of image {index} has the columns {own}, "
                f"and that of image 0 has {self._header}"
            )
        return self.lines(index, scene)
