"""Mosaics as exact graphs, each with many colourings: a cell is black if its draw is below p."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.errors import InputError
from leafmosaic.geometry import lines, nuclei
from leafmosaic.geometry.lattices import LATTICES, block_pairs
from leafmosaic.geometry.tessellation import Tessellation
from leafmosaic.models.base import Sampler
from leafmosaic.parameters import Count, Positive

_TESSELLATIONS = {
    "poisson_line": lines.poisson_lines,
    "voronoi": nuclei.voronoi,
    "delaunay": nuclei.delaunay,
    **{name: lattice.tessellate for name, lattice in LATTICES.items()},
}
_TRIES = 2000


def _draws(rng: np.random.Generator, colourings: int, cells: int) -> Array:
    limits.require_within(colourings * cells, limits.PIXELS, "coloured cells", "lower colourings")
    return rng.random((colourings, cells), dtype=np.float32)


class CellGraph(Sampler):
    """The cells that meet the window. `scale` is the model's intensity or side."""

    cells: Literal["poisson_line", "voronoi", "delaunay", "checkerboard", "hexagonal", "triangular"]
    scale: Positive
    given: tuple[Count, Count] | None
    colourings: Count

    @model_validator(mode="after")
    def _check_given(self) -> Self:
        if self.given is not None and self.given[0] > self.given[1]:
            raise ValueError(f"given={list(self.given)} must run from low to high")
        return self

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        mosaic = self._conditioned(size, rng)
        graph = mosaic.graph
        sample = {"pairs": graph.pairs, "draws": _draws(rng, self.colourings, graph.cells)}
        if labels:
            areas = np.bincount(mosaic.labels(size).ravel(), minlength=graph.cells + 1)[1:]
            sample |= {"segments": graph.segments, "areas": areas}
        return sample

    def _conditioned(self, size: Size, rng: np.random.Generator) -> Tessellation:
        for _ in range(_TRIES):
            mosaic = _TESSELLATIONS[self.cells]((size[1], size[0]), self.scale, rng)
            if self.given is None or self.given[0] <= mosaic.graph.cells <= self.given[1]:
                return mosaic
        raise InputError(f"none of {_TRIES} mosaics had {self.given} cells: change scale or given")


class CellBlock(Sampler):
    """Rows of regular cells; `size` counts cells."""

    cells: Literal["checkerboard", "hexagonal", "triangular"]
    colourings: Count

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        draws = _draws(rng, self.colourings, size[0] ** 2)
        return {"pairs": block_pairs(self.cells, size[0]), "draws": draws}

    def check_limits(self, size: Size) -> None:
        if size[0] != size[1]:
            raise InputError(f"size={list(size)}: a block of cells is square")
