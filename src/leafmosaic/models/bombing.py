"""Coverage mosaics (Schachter and Ahuja 1979, Sec. 4; Ahuja and Rosenfeld 1981, Sec. III-B)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.geometry.subpixels import centres, require_subpixels
from leafmosaic.models.bombs import Bombs
from leafmosaic.models.outlines.grains import grain_scene
from leafmosaic.models.outlines.scene import Scene
from leafmosaic.models.palette import Colour, Coloured, Covariance, Palette, unpadded
from leafmosaic.models.pieces.base import Painter, Piece, square_grid
from leafmosaic.models.pieces.opaque import OpaquePainter
from leafmosaic.models.pieces.plane import Process


class Bombing(Bombs, Coloured):
    """Coloured shapes dropped on a ground; where they overlap, the top one shows."""

    has_labels: ClassVar[bool] = True
    bypassed_by_painter: ClassVar[tuple[str, ...]] = ("lay", "fall", "paint")

    ground: Colour
    ground_variance: Covariance

    def palette(self) -> Palette:
        """Colour 0 is the ground."""
        return Palette.of(
            [self.ground, *self.means], [self.ground_variance, *self.colour_variances]
        )

    def subpixels(self, size: Size) -> Size:
        return tuple((side + 2 * self.filter_reach) * self.supersample for side in size)

    def bomb_colours(self, rng: np.random.Generator, count: int) -> Array:
        return 1.0 + self.draw_colours(rng, count)[None]

    def lay(
        self, screen: Screen, rng: np.random.Generator
    ) -> Iterator[tuple[Array, Fragments, Array]]:
        """Bomb `screen`. Yield grains, the fragments that show, and the colours of those bombs."""
        for grains in self.fall((screen.width, screen.height), self.supersample, rng):
            for fragments in screen.paint(grains, self.outline):
                yield grains, fragments, self.bomb_colours(rng, fragments.grains)
            if not screen.uncovered:
                break

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step = self.filter_reach, self.supersample
        sensor = Sensor(self.subpixels(size), 1, sigma=None, channels=1, labels=True)
        for _, fragments, colours in self.lay(sensor.screen, rng):
            sensor.add(fragments, colours)
        colours = sensor.image().astype(np.uint8)
        image = self.finish(self.paint(colours, sensor.labels, rng), padding)
        maps: Sample = {"labels": sensor.labels, "colours": colours} if labels else {}
        return {"image": image} | {k: unpadded(centres(v, step), padding) for k, v in maps.items()}

    def geometry(self, size: Size, rng: np.random.Generator) -> Scene:
        step, means = self.supersample, self.palette().means
        laid = self.lay(Screen(*self.subpixels(size)), rng)
        scene = grain_scene(laid, self.outline, step, self.filter_reach * step)
        colours = np.asarray(scene.values, np.int64)[:, 0]
        columns = scene.columns | {"colour": colours - 1}
        return replace(scene, columns=columns, values=means[colours], ground=means[0])

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return BombingPainter(self, size, rng)

    def check_limits(self, size: Size) -> None:
        require_subpixels(self.subpixels(size))
        self.check_noise(tuple(side + 2 * self.filter_reach for side in size))
        super().check_limits(size)


class BombingPainter(OpaquePainter):
    def __init__(self, model: Bombing, size: Size, rng: np.random.Generator) -> None:
        self._model, self._noise, step = model, model.noise_streams(rng), model.supersample
        self.grid = square_grid(size, step, model.filter_reach)
        model.check_limits((self.grid.step,) * 2)
        intensity = model.rate / step**2 if model.outline.area else 0.0
        process = Process(model.radii(step), model.outline, model.bomb_colours, intensity)
        self._lay_out(process, step, model.filter_reach * step, rng)

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, step, padding = self._model, self._model.supersample, self._model.filter_reach
        sensor = Sensor(model.subpixels(piece.size), 1, sigma=None, channels=1, labels=labels)
        numbers = self._expose(piece, sensor, self._plane.own_stream(piece.row, piece.column))
        colours = sensor.image().astype(np.uint8)
        pixels = model.paint_piece(colours, self.grid, piece, self._noise)
        sample = {"image": model.finish(pixels, padding)}
        if labels:
            own = unpadded(centres(sensor.labels, step), padding)
            sample["labels"] = self._renamed(piece, own, numbers)
        return sample
