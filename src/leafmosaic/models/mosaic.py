"""Cell structure mosaics: tessellate, then colour (Schachter and Ahuja 1979, Sec. 3)."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import Any, ClassVar, Literal, Protocol, Self

import numpy as np
import scipy
from pydantic import model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry.subpixels import block_means
from leafmosaic.geometry.tessellation import Raster, Tessellation, Window, stroke
from leafmosaic.models.base import Length
from leafmosaic.models.outlines.polygons import Corners, convex_corners
from leafmosaic.models.outlines.scene import Columns, Scene, located
from leafmosaic.models.palette import Colour, Coloured, Palette, unpadded


class Cells(Protocol):
    """One realisation of a tessellation, over an image."""

    @property
    def count(self) -> int:
        """No label is above this."""

    def labels(self, supersample: int) -> Array:
        """The cell at the centre of each subpixel, from 1."""

    def edges(self, supersample: int) -> Array:
        """Segments (x0, y0, x1, y1), in pixels, that follow the edges to within a subpixel."""


class Mosaic(Coloured):
    """A tessellation whose cells are coloured independently."""

    has_labels: ClassVar[bool] = True
    structure: ClassVar[str]
    """Its name in `theory.cells.CELLS`."""
    bypassed_by_painter: ClassVar[tuple[str, ...]] = (
        "cells",
        "tessellate",
        "coloured_cells",
        "draw_colours",
        "paint",
    )

    colouring: Literal["palette", "normal", "borders"]
    border_width: Length
    border_colour: Colour

    @model_validator(mode="after")
    def _check_noise_length(self) -> Self:
        if self.colouring == "normal" and self.noise_length:
            raise ValueError("colouring=normal gives a cell one level, so noise_length must be 0")
        return self

    @abstractmethod
    def cells(self, size: Size, rng: np.random.Generator) -> Cells:
        """A stream gives the same cells whatever `supersample` is."""

    @abstractmethod
    def check_cells(self, window: Window) -> None:
        """Refuse more cells than can be held."""

    def palette(self) -> Palette:
        if self.colouring != "borders":
            return super().palette()
        return Palette.of([*self.means, self.border_colour], [*self.colour_variances, 0.0])

    @property
    def padding(self) -> int:
        """Pixels around the image whose cells or edges bear on it."""
        border = math.ceil(self.border_width / 2) + 1 if self.colouring == "borders" else 0
        return border + self.filter_reach

    def coloured_cells(self, size: Size, rng: np.random.Generator) -> tuple[Cells, Array, Array]:
        """The cells over the padded image, and for each label its colour and its levels."""
        cells = self.cells(tuple(side + 2 * self.padding for side in size), rng)
        of_cell, palette = self.draw_colours(rng, cells.count + 1), self.palette()
        levels = palette.means[of_cell]
        if self.colouring == "normal":
            unit = rng.standard_normal((len(of_cell), 1, palette.channels))
            levels += (unit @ palette.roots[of_cell])[:, 0]
        return cells, of_cell, levels

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step = self.padding, self.supersample
        cells, of_cell, levels = self.coloured_cells(size, rng)
        maps = self.subpixel_maps(cells, of_cell, step)
        if self.colouring == "normal":
            pixels = self.paint_levels(levels, maps["labels"])
        else:
            pixels = self.paint(maps["colours"], maps["labels"], rng)
        sample = {"image": self.finish(pixels, padding)}
        if labels:
            maps = maps if step == 1 else self.subpixel_maps(cells, of_cell, 1)
            sample |= {key: unpadded(value, padding) for key, value in maps.items()}
        return sample

    def geometry(self, size: Size, rng: np.random.Generator) -> Scene | None:
        cells, colours, levels = self.coloured_cells(size, rng)
        if (scene := self.outlines(cells)) is None:
            return None
        labels = scene.columns["label"]
        columns = scene.columns | {"colour": colours[labels].astype(np.int64)}
        has_borders = self.colouring == "borders"
        border = (self.border_width, self.palette().means[-1]) if has_borders else None
        return replace(scene, columns=columns, values=levels[labels], border=border)

    def outlines(self, cells: Any) -> Scene | None:
        """The shapes of what `cells` gave, without their colours."""
        return None

    def paint_levels(self, levels: Array, labels: Array) -> Array:
        subpixels = levels.astype(np.float32).take(labels, axis=0)
        return self.blurred(block_means(subpixels, self.supersample))

    def subpixel_maps(self, cells: Cells, of_cell: Array, supersample: int) -> Sample:
        """The cell and the colour at each subpixel. Borders take the last colour."""
        labels = cells.labels(supersample)
        colours = of_cell.take(labels)
        if self.colouring == "borders":
            edges, width = cells.edges(supersample) * supersample, self.border_width * supersample
            stroke(colours, edges, width, len(self.means))
        return {"labels": labels, "colours": colours}

    def check_limits(self, size: Size) -> None:
        height, width = (side + 2 * self.padding for side in size)
        subpixels = height * width * self.supersample**2
        remedy = "lower size, model.supersample or model.border_width"
        limits.require_within(subpixels, limits.PIXELS, "subpixels", remedy)
        self.check_noise((height, width))
        self.check_cells((width, height))


class ConvexMosaic(Mosaic):
    """A mosaic of convex cells, which has an exact graph."""

    @abstractmethod
    def tessellate(self, window: Window, rng: np.random.Generator) -> Tessellation: ...

    def cells(self, size: Size, rng: np.random.Generator) -> Cells:
        return Raster(self.tessellate((size[1], size[0]), rng), size)

    def outlines(self, cells: Raster) -> Scene:
        corners = convex_corners(cells.tessellation)
        corners = corners._replace(points=corners.points - self.padding)
        columns = self.columns(cells.tessellation, corners)
        return Scene(columns, polygons=lambda: np.split(corners.points, corners.firsts[1:]))

    def columns(self, tessellation: Tessellation, corners: Corners) -> Columns:
        """A row for each cell, at the nucleus that is nearest to its middle."""
        nuclei = np.asarray(tessellation.nuclei) - self.padding
        nuclei = nuclei[scipy.spatial.KDTree(nuclei).query(corners.middles())[1]]
        return located(np.arange(len(nuclei)) + 1, nuclei)
