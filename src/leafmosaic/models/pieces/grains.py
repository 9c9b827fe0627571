"""Pieces of the models that drop grains: dead leaves, bombs, transparent leaves and pulses."""

import math

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry.fragments import Sensor, filter_margin
from leafmosaic.geometry.grains import COS
from leafmosaic.geometry.pulses import Pulses
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.subpixels import block_means, centres
from leafmosaic.geometry.superposition import Superposition
from leafmosaic.models.additive import Additive
from leafmosaic.models.bombing import Bombing
from leafmosaic.models.cascade import Cascade
from leafmosaic.models.dead_leaves import DeadLeaves
from leafmosaic.models.palette import unpadded
from leafmosaic.models.pieces.pieces import Painter, Piece, Streams, noisy_pixels, square_grid
from leafmosaic.models.pieces.plane import Plane, Process

_BITS = 4096
"""Subpixels along a piece's side, where each takes a bit. Such a piece stays in the cache."""


class _Opaque(Painter):
    """Labels up to the number of pixels are for the pieces' own grains, and the rest are shared."""

    def _lay_out(self, process: Process, scale: int, margin: int, rng: np.random.Generator) -> None:
        self._plane = Plane(process, self.grid, scale, margin, rng)
        self.highest_label = math.prod(self.grid.size) + 1 + self._plane.highest_number

    def _expose(self, piece: Piece, sensor: Sensor, rng: np.random.Generator) -> Array:
        """Paint the sensor. Return the number of the shared grain of each label, or else -1."""
        process, numbers = self._plane.process, [np.array([-1])]
        for grains, places, shared in self._plane.front_to_back(piece, sensor.screen, rng):
            for fragments in sensor.screen.paint(grains, process.shape):
                values, shown = process.values(rng, fragments.grains), places[fragments.columns]
                which = np.flatnonzero(shown >= 0)
                values[:, which] = shared.values[:, shown[which]]
                shown[which] = shared.numbers[shown[which]]
                sensor.add(fragments, values)
                if sensor.labels.size:
                    numbers.append(shown)
        return np.concatenate(numbers)

    def _renamed(self, piece: Piece, labels: Array, numbers: Array) -> Array:
        """The sensor's labels, as they are known in the whole image. The ground stays 0."""
        seen = np.zeros(len(numbers), bool)
        seen[labels] = True
        seen[0] = False
        before = piece.top * self.grid.size[1] + piece.left * piece.size[0]
        names = np.where(
            numbers < 0, before + seen.cumsum(), math.prod(self.grid.size) + 1 + numbers
        )
        names[0] = 0
        return names[labels]


class DeadLeavesPainter(_Opaque):
    def __init__(self, model: DeadLeaves, size: Size, rng: np.random.Generator) -> None:
        self._model, step = model, model.supersample
        margin = filter_margin(step, model.sigma)
        self.grid = square_grid(size, step, margin / step, _BITS)
        subpixels = (self.grid.step * step + 2 * margin) ** 2
        remedy = "lower model.supersample or model.filter_sigma"
        limits.require_within(subpixels, limits.PIXELS, "subpixels in a piece", remedy)
        model.check_limits(self.grid.piece(0, 0).size)
        process = Process(model.radii(step), model.outline, model.colouring(rng), math.inf)
        self._lay_out(process, step, margin, rng)

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, rng = self._model, self._plane.own_stream(piece.row, piece.column)
        channels = 1 if model.colours is None else 3
        sensor = Sensor(
            piece.size, model.supersample, sigma=model.sigma, channels=channels, labels=labels
        )
        numbers = self._expose(piece, sensor, rng)
        sample = {"image": sensor.image().astype(np.float32, copy=False)}
        if model.noise:
            sample["image"] += model.noise * rng.standard_normal(sample["image"].shape, np.float32)
        return sample | ({"labels": self._renamed(piece, sensor.labels, numbers)} if labels else {})


class BombingPainter(_Opaque):
    def __init__(self, model: Bombing, size: Size, rng: np.random.Generator) -> None:
        self._model, self._noise, step = model, Streams(rng), model.supersample
        self.grid = square_grid(size, step, model.filter_reach)
        model.check_limits((self.grid.step,) * 2)

        def colours(rng: np.random.Generator, count: int) -> Array:
            return 1.0 + model.draw_colours(rng, count)[None]

        intensity = model.rate / step**2 if model.outline.area else 0.0
        process = Process(model.radii(step), model.outline, colours, intensity)
        self._lay_out(process, step, model.filter_reach * step, rng)

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, step, padding = self._model, self._model.supersample, self._model.filter_reach
        subpixels = tuple((side + 2 * padding) * step for side in piece.size)
        sensor = Sensor(subpixels, 1, sigma=None, channels=1, labels=labels)
        numbers = self._expose(piece, sensor, self._plane.own_stream(piece.row, piece.column))
        colours = sensor.image().astype(np.uint8)
        pixels = noisy_pixels(model, colours, self.grid, piece, self._noise)
        sample = {"image": model.finish(pixels, padding)}
        if labels:
            own = unpadded(centres(sensor.labels, step), padding)
            sample["labels"] = self._renamed(piece, own, numbers)
        return sample


class AdditivePainter(Painter):
    def __init__(self, model: Additive, size: Size, rng: np.random.Generator) -> None:
        self._model, step = model, model.supersample
        self.grid = square_grid(size, step, 0)
        model.check_limits(self.grid.piece(0, 0).size)
        radii, shape = model.radii(step), model.outline
        intensity = model.depth / (shape.area * radii.moment(2))
        self._plane = Plane(
            Process(radii, shape, model.draw_greys, intensity), self.grid, step, 0, rng
        )

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, rng = self._model, self._plane.own_stream(piece.row, piece.column)
        height, width = (side * model.supersample for side in piece.size)
        canvas = Superposition((1, height, width), model.outline)
        for grains, greys in self._plane.in_any_order(piece, (width, height), rng):
            canvas.add(grains, greys)
        image = block_means(canvas.total()[0], model.supersample) / math.sqrt(model.depth)
        if model.noise:
            image += model.noise * rng.standard_normal(piece.size)
        return {"image": image.astype(np.float32)}


class CascadePainter(Painter):
    """For a compound Poisson law in the plane. A part is the same alone as in the whole."""

    def __init__(self, model: Cascade, size: Size, rng: np.random.Generator) -> None:
        self._model, self.grid, streams = model, square_grid(size, 1, 0), Streams(rng)
        model.check_limits(self.grid.piece(0, 0).size)
        self._planes, self._drift = [], 0.0
        for band in model.chosen:
            inner, outer = model.bands[band]
            germs, intensity = model.pulses(size, inner, outer)
            self._drift += model.drift * math.log(outer / inner)
            # Every kernel reaches as far along x and y as a disk does.
            process = Process(germs.sizes, Shape.of("disk"), model.measure.jumps, intensity)
            self._planes.append(Plane(process, self.grid, 1, 0, streams(band)))

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, kernel = self._model, self._model.theory.kernel
        pulses = Pulses(piece.size, kernel.name, kernel.aspect, kernel.angle)
        for plane in self._planes:
            rng = plane.own_stream(piece.row, piece.column)
            for grains, jumps in plane.in_any_order(piece, piece.size[::-1], rng):
                pulses.add(grains[:COS], jumps)
        return model.finish(pulses.total() - self._drift)
