"""What Ahuja and Rosenfeld (1981, Sec. VI) measure on a texture, tile by tile."""

import itertools
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.measure.components import Connectivity, brighter_phase, changes
from leafmosaic.measure.runs import Runs, framed
from leafmosaic.measure.texture import Rings, ring_variogram


def _first_pixels(figure: Array, connectivity: Connectivity) -> Array:
    """Marks one pixel of each component, so that a tile counts those that it cuts fairly."""
    padded = framed(figure)
    runs, firsts = Runs.of(padded, connectivity), np.zeros_like(padded)
    firsts.flat[runs.bounds[runs.are_first, 0]] = True
    return firsts[1:-1, 1:-1]


class TextureTiles(ImageStatistic):
    """The variogram of the grey levels, and the components of the figure, with a row per tile.

    The figure is the smaller of the two phases that Otsu's threshold gives. The tiles leave a
    margin, in which lie the first pixels of components that the image's border has cut.
    """

    tiles: Annotated[int, Field(ge=2, le=16)]
    """Along each side."""
    margin: Annotated[float, Field(ge=0, le=0.25)]
    reach: Annotated[int, Field(ge=4, le=256)]
    connectivity: Connectivity
    variogram_of: Literal["greys", "figure"]
    gamma: Annotated[float, Field(ge=0.1, le=10)]
    """Light to the power 1 / gamma gives the grey levels, in which the paper works."""

    @cached_property
    def rings(self) -> Rings:
        return Rings(self.reach, growth=1.25)

    @property
    def lags(self) -> Array:
        """The mean length of the lags in each ring."""
        return np.array([np.abs(self.rings.lags[ring]).mean() for ring in self.rings.members])

    def greys(self, sample: Sample) -> Array:
        pixels = self.pixels(sample)
        return pixels ** (1 / self.gamma) if self.domain == "light" else pixels

    def measure(self, sample: Sample) -> Sums:
        pixels = self.greys(sample)
        known, figure = np.isfinite(pixels), brighter_phase(pixels)
        if 2 * figure.sum() > known.sum():
            figure = known & ~figure
        firsts, rows = _first_pixels(figure, self.connectivity), []
        levels = pixels if self.variogram_of == "greys" else np.where(known, figure, np.nan)
        cuts = np.linspace(self.margin, 1 - self.margin, self.tiles + 1)
        spans = (itertools.pairwise(np.round(cuts * side).astype(int)) for side in pixels.shape)
        for down, across in itertools.product(*spans):
            tile = slice(*down), slice(*across)
            variogram = ring_variogram(levels[tile], self.rings)
            differing, pairs = changes(framed(figure[tile]), framed(known[tile]))
            rows.append(
                {
                    "halves": variogram["halves"],
                    "ring_pairs": variogram["pairs"],
                    "components": firsts[tile].sum(),
                    "area": figure[tile].sum(),
                    "pixels": known[tile].sum(),
                    "changes": differing,
                    "pairs": pairs,
                }
            )
        return {key: np.array([row[key] for row in rows]) for key in rows[0]}
