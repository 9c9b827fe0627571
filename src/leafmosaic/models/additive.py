"""Lee's transparent control (Eq. 4)."""

import math

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import from_germs
from leafmosaic.geometry.subpixels import block_means
from leafmosaic.geometry.superposition import Superposition
from leafmosaic.models.leaves import Leaves
from leafmosaic.models.pieces.base import Painter, Piece, square_grid
from leafmosaic.models.pieces.plane import Plane, Process


class Additive(Leaves):
    """Transparent leaves, summed and divided by the root of their mean depth."""

    depth: Positive

    def _process(self, size: Size) -> tuple[Germs, float]:
        """The germs, in subpixels, and their intensity."""
        radii = self.radii(self.supersample)
        window = [side * self.supersample for side in reversed(size)]
        area = self.outline.area * radii.moment(2)
        return Germs(window, radii, self.outline.reach), self.depth / area

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        germs, intensity = self._process(size)
        canvas = Superposition((1, *(side * self.supersample for side in size)), self.outline)
        for batch in germs.poisson(rng, intensity):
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
        subpixels = math.prod(size) * self.supersample**2
        limits.require_within(
            subpixels, limits.PIXELS, "subpixels", "lower size or model.supersample"
        )
        germs, intensity = self._process(size)
        limits.require_within(
            germs.measure * intensity,
            limits.SHAPES,
            "leaves",
            "raise model.r_min or lower model.depth",
        )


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
        return model.finish(canvas, rng)
