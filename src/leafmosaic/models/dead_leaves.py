"""The dead leaves model (Lee, Mumford and Huang 2001, Sec. 2.5)."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.bulk_random import fill_normal
from leafmosaic.geometry.fragments import Sensor, filter_margin
from leafmosaic.geometry.leaves import falling_leaves, leaves_per_layer
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.geometry.subpixels import require_subpixels
from leafmosaic.models.base import Draw
from leafmosaic.models.colours import source
from leafmosaic.models.leaves import Leaves
from leafmosaic.models.outlines.grains import grain_scene
from leafmosaic.models.outlines.scene import Scene
from leafmosaic.models.pieces.base import Painter, Piece, square_grid
from leafmosaic.models.pieces.opaque import OpaquePainter
from leafmosaic.models.pieces.plane import Process

_PIECE_SIDE = 4096
"""In subpixels, of which each takes a bit. Such a piece stays in the cache."""


class DeadLeaves(Leaves):
    """Opaque leaves, laid front to back until every subpixel is covered."""

    has_labels: ClassVar[bool] = True
    further_maps: ClassVar[tuple[str, ...]] = ("depth",)
    bytes_per_subpixel: ClassVar[float] = 1 / 4
    bypassed_by_painter: ClassVar[tuple[str, ...]] = ("lay",)

    filter: Literal["block", "gaussian"]
    filter_sigma: Annotated[float, Field(ge=0.01, le=16)]
    colours: source.Colours

    @property
    def sigma(self) -> float | None:
        return self.filter_sigma if self.filter == "gaussian" else None

    def subpixels(self, size: Size) -> Size:
        margin = filter_margin(self.supersample, self.sigma)
        return tuple(side * self.supersample + 2 * margin for side in size)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        sensor = self.sensor(size, labels=labels)
        for _, fragments, values in self.lay(sensor.screen, rng):
            sensor.add(fragments, values)
        return {"image": self.image(sensor, rng)} | ({"labels": sensor.labels} if labels else {})

    def sensor(self, size: Size, *, labels: bool) -> Sensor:
        channels = 1 if self.colours is None else 3
        return Sensor(size, self.supersample, sigma=self.sigma, channels=channels, labels=labels)

    def image(self, sensor: Sensor, rng: np.random.Generator) -> Array:
        """The pixels of a covered sensor, with their noise."""
        image = sensor.image().astype(np.float32, copy=False)
        if self.noise:
            image += self.noise * fill_normal(rng, np.empty(image.shape, np.float32))
        return image

    def geometry(self, size: Size, rng: np.random.Generator) -> Scene:
        laid, step = self.lay(Screen(*self.subpixels(size)), rng), self.supersample
        return grain_scene(laid, self.outline, step, filter_margin(step, self.sigma))

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return DeadLeavesPainter(self, size, rng)

    def lay(
        self, screen: Screen, rng: np.random.Generator
    ) -> Iterator[tuple[Array, Fragments, Array]]:
        """Cover `screen`. Yield grains, the fragments that show, and the values of those leaves."""
        shape, values = self.outline, self.colouring(rng)
        for grains, _ in falling_leaves(screen, self.radii(self.supersample), shape, rng):
            for fragments in screen.paint(grains, shape):
                yield grains, fragments, values(rng, fragments.grains)

    def colouring(self, rng: np.random.Generator) -> Draw:
        """Choose the colours of one image. The result draws values of shape (channels, leaves)."""
        if self.colours is None:
            return lambda rng, count: self.draw_greys(rng, count)[None]
        draw = source.for_image(self.colours, rng)
        return lambda rng, count: draw(rng, count).T.astype(float)

    def map_of(self, sample: Sample, name: str) -> Array:
        """A leaf's depth is the share of the pixels that show nearer leaves, plus half its own."""
        if name != "depth":
            return sample[name]
        labels = sample["labels"]
        _, leaves, areas = np.unique(labels, return_inverse=True, return_counts=True)
        depths = (areas.cumsum() - areas / 2) / labels.size
        return depths.astype(np.float32)[leaves].reshape(labels.shape)

    def check_limits(self, size: Size) -> None:
        window = self.subpixels(size)
        require_subpixels(window, limits.SUBPIXELS)
        per_layer = leaves_per_layer(window, self.radii(self.supersample), self.outline)
        leaves = per_layer * math.log(math.prod(window) + 2)
        limits.require_within(leaves, limits.SHAPES, "leaves", "raise model.r_min or lower size")
        source.check(self.colours)

    def value_range(self) -> tuple[float, float]:
        return super().value_range() if self.colours is None else (0, 1)

    def files(self) -> list[Path]:
        return super().files() if self.colours is None else source.files(self.colours)


class DeadLeavesPainter(OpaquePainter):
    def __init__(self, model: DeadLeaves, size: Size, rng: np.random.Generator) -> None:
        self._model, step = model, model.supersample
        margin = filter_margin(step, model.sigma)
        self.grid = square_grid(size, step, margin / step, _PIECE_SIDE)
        subpixels = (self.grid.step * step + 2 * margin) ** 2
        remedy = "lower model.supersample or model.filter_sigma"
        limits.require_within(subpixels, limits.PIXELS, "subpixels in a piece", remedy)
        model.check_limits(self.grid.piece(0, 0).size)
        process = Process(model.radii(step), model.outline, model.colouring(rng), math.inf)
        self._lay_out(process, step, margin, rng)

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, rng = self._model, self._plane.own_stream(piece.row, piece.column)
        sensor = model.sensor(piece.size, labels=labels)
        numbers = self._expose(piece, sensor, rng)
        sample = {"image": model.image(sensor, rng)}
        return sample | ({"labels": self._renamed(piece, sensor.labels, numbers)} if labels else {})
