"""Cell structure mosaics: tessellate, then colour (Schachter and Ahuja 1979, Sec. 3)."""

import math
from abc import abstractmethod
from typing import ClassVar, Literal

import numpy as np
import scipy

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.geometry.blocks import block_means, centres
from leafmosaic.geometry.tessellation import Tessellation, Window
from leafmosaic.models.base import Length
from leafmosaic.models.palette import Colour, Coloured, Palette, unpadded


class Mosaic(Coloured):
    """A tessellation whose cells are coloured independently."""

    has_labels: ClassVar[bool] = True

    colouring: Literal["palette", "normal", "borders"]
    border_width: Length
    border_colour: Colour

    @abstractmethod
    def cell_labels(self, size: Size, rng: np.random.Generator) -> Array:
        """The cell at each subpixel of `size` pixels, from 1."""

    @abstractmethod
    def check_cells(self, window: Window) -> None:
        """Refuse more cells than can be held."""

    def palette(self) -> Palette:
        if self.colouring != "borders":
            return super().palette()
        return Palette.of([*self.means, self.border_colour], [*self.colour_variances, 0.0])

    @property
    def _padding(self) -> int:
        border = math.ceil(self.border_width / 2) + 1 if self.colouring == "borders" else 0
        return border + self.mean_filter // 2

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step, palette = self._padding, self.supersample, self.palette()
        cells = self.cell_labels(tuple(side + 2 * padding for side in size), rng)
        of_cell = self.draw_colours(rng, int(cells.max()) + 1)
        colours = of_cell.take(cells)
        if self.colouring == "borders":
            colours[self._borders(cells)] = len(self.means)
        if self.colouring == "normal":
            unit = rng.standard_normal((len(of_cell), 1, palette.channels))
            levels = palette.means[of_cell] + (unit @ palette.roots[of_cell])[:, 0]
            pixels = block_means(levels.astype(np.float32).take(cells, axis=0), step)
        else:
            pixels = palette.paint(colours, step, rng)
        maps = {"labels": cells, "colours": colours} if labels else {}
        centred = {key: unpadded(centres(value, step), padding) for key, value in maps.items()}
        return {"image": self.finish(pixels, padding), **centred}

    def _borders(self, cells: Array) -> Array:
        """The subpixels on a line of `border_width` along the edges, to within a subpixel."""
        edge = np.zeros(cells.shape, bool)
        edge[:-1] = cells[:-1] != cells[1:]
        edge[:, :-1] |= cells[:, :-1] != cells[:, 1:]
        reach = (self.border_width * self.supersample - 1) / 2
        if reach < 1 or not edge.any():
            return edge
        return scipy.ndimage.distance_transform_edt(~edge) <= reach

    def check_limits(self, size: Size) -> None:
        height, width = (side + 2 * self._padding for side in size)
        subpixels = height * width * self.supersample**2
        remedy = "lower size, model.supersample or model.border_width"
        limits.require_within(subpixels, limits.PIXELS, "subpixels", remedy)
        self.check_cells((width, height))


class ConvexMosaic(Mosaic):
    """A mosaic of convex cells, which has an exact graph."""

    @abstractmethod
    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation: ...

    def cell_labels(self, size: Size, rng: np.random.Generator) -> Array:
        return self.tessellate((size[1], size[0]), rng).labels(size, self.supersample)
