"""Lee's transparent control (Eq. 4)."""

import math

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.grains import from_germs
from leafmosaic.geometry.subpixels import block_means, require_subpixels
from leafmosaic.geometry.superposition import Superposition
from leafmosaic.models.leaves import Leaves
from leafmosaic.models.pieces.base import Painter, Piece, square_grid
from leafmosaic.models.pieces.plane import Plane, Process


class Additive(Leaves):
    """Transparent leaves, summed and divided by the root of their mean depth."""

    depth: Positive

    def leaf_process(self) -> Process:
        """In subpixels."""
        radii, shape = self.radii(self.supersample), self.outline
        return Process(radii, shape, self.draw_greys, self.depth / (shape.area * radii.moment(2)))

    def subpixels(self, size: Size) -> Size:
        return tuple(side * self.supersample for side in size)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        process, window = self.leaf_process(), self.subpixels(size)
        canvas = Superposition((1, *window), self.outline)
        for batch in process.germs(window[::-1]).poisson(rng, process.intensity):
            canvas.add(from_germs(batch, self.outline, rng), self.draw_greys(rng, batch.shape[1]))
        return self.finish(canvas, rng)

    def finish(self, canvas: Superposition, rng: np.random.Generator) -> Sample:
        image = block_means(canvas.total()[0], self.supersample) / math.sqrt(self.depth)
        if self.noise:
            image += self.noise * rng.standard_normal(image.shape)
        return {"image": image.astype(np.float32)}

    def painter(self, size: Size, rng: np.random.Generator) -> Painter:
        return AdditivePainter(self, size, rng)

    def check_limits(self, size: Size) -> None:
        process, window = self.leaf_process(), self.subpixels(size)
        require_subpixels(window)
        leaves = process.germs(window[::-1]).measure * process.intensity
        remedy = "raise model.r_min or lower model.depth"
        limits.require_within(leaves, limits.SHAPES, "leaves", remedy)


class AdditivePainter(Painter):
    def __init__(self, model: Additive, size: Size, rng: np.random.Generator) -> None:
        self._model, step = model, model.supersample
        self.grid = square_grid(size, step, 0)
        model.check_limits(self.grid.piece(0, 0).size)
        self._plane = Plane(model.leaf_process(), self.grid, step, 0, rng)

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        model, rng = self._model, self._plane.own_stream(piece.row, piece.column)
        height, width = model.subpixels(piece.size)
        canvas = Superposition((1, height, width), model.outline)
        for grains, greys in self._plane.in_any_order(piece, (width, height), rng):
            canvas.add(grains, greys)
        return model.finish(canvas, rng)
