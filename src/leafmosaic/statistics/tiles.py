"""What Ahuja and Rosenfeld (1981, Sec. VI) measure on a texture, tile by tile."""

import itertools
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, stacked
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.components import Connectivity, brighter_phase, changes
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import Curve, Quantities, mean_square_curve
from leafmosaic.statistics.rings import Rings, ring_variogram
from leafmosaic.statistics.runs import Runs, framed

_Tile = tuple[slice, slice]
_NOISIEST = 16
"""The largest ratio of the whole variance to the signal's that is allowed for."""


def _first_pixels(figure: Array, connectivity: Connectivity) -> Array:
    """Marks one pixel of each component, so that a tile counts those that it cuts fairly."""
    padded = framed(figure)
    runs, firsts = Runs.of(padded, connectivity), np.zeros_like(padded)
    firsts.flat[runs.bounds[runs.are_first, 0]] = True
    return firsts[1:-1, 1:-1]


def _smaller_phase(pixels: Array) -> Array:
    known, figure = np.isfinite(pixels), brighter_phase(pixels)
    return known & ~figure if 2 * figure.sum() > known.sum() else figure


def _crossings(figure: Array) -> Sums:
    """How often steps to the 8 neighbours cross a border, and their length. NaN is unknown."""
    straight = np.diff(figure, axis=0), np.diff(figure, axis=1)
    steps = *straight, figure[1:, 1:] - figure[:-1, :-1], figure[1:, :-1] - figure[:-1, 1:]
    return {
        "changes": np.sum([np.count_nonzero(np.abs(step) == 1) for step in steps]),
        "pairs": np.sqrt([1, 1, 2, 2]) @ [np.isfinite(step).sum() for step in steps],
    }


def _noise_and_blur(pixels: Array) -> tuple[float, float]:
    """From where a parabola through the variogram at lags 1, 2 and 3 meets lag 0.

    White noise lifts that point by its variance. A blur of up to 0.7 pixel lowers it by about two
    thirds as many steps of the variogram. Wider blurs, and those under noise, come out too small.
    """
    halves = np.zeros(3)
    for lag, rows in itertools.product((1, 2, 3), (pixels, pixels.T)):
        steps = rows[lag:] - rows[:-lag]
        known = np.isfinite(steps)
        halves[lag - 1] += np.sum(steps**2, where=known) / max(known.sum(), 1) / 4
    intercept, step = float(halves @ [3, -3, 1]), halves[1] - halves[0]
    return max(intercept, 0.0), np.clip(-1.5 * intercept / step, 0, 1) if step > 0 else 0.0


class TextureTiles(ImageStatistic):
    """The variogram of the grey levels, and the components of the figure, with a row per tile.

    The figure is the smaller of the two phases that Otsu's threshold gives. The tiles leave a
    margin, in which lie the first pixels of components that the image's border has cut.
    """

    kinds = frozenset({"image"})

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
        known, figure = np.isfinite(pixels), _smaller_phase(pixels)
        firsts = _first_pixels(figure, self.connectivity)
        return self._by_tile(
            pixels, figure, firsts, lambda tile: changes(framed(figure[tile]), framed(known[tile]))
        )

    def _by_tile(
        self, pixels: Array, figure: Array, firsts: Array, further: Callable[[_Tile], Sums]
    ) -> Sums:
        known, rows = np.isfinite(pixels), []
        levels = pixels if self.variogram_of == "greys" else np.where(known, figure, np.nan)
        cuts = np.linspace(self.margin, 1 - self.margin, self.tiles + 1)
        spans = (itertools.pairwise(np.round(cuts * side).astype(int)) for side in pixels.shape)
        for down, across in itertools.product(*spans):
            tile = slice(*down), slice(*across)
            variogram = ring_variogram(levels[tile], self.rings)
            sums = {"halves": variogram["halves"], "ring_pairs": variogram["pairs"]}
            maps = {"components": firsts, "area": figure, "pixels": known}
            rows.append(sums | {key: maps[key][tile].sum() for key in maps} | further(tile))
        return stacked(rows)

    def quantities(self, batches: Batches) -> Quantities:
        return {}

    def curves(self, batches: Batches) -> list[Curve]:
        squares = batches.estimate(lambda s: 2 * s["halves"].sum(0) / s["ring_pairs"].sum(0))
        return [mean_square_curve(squares, self.lags)]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return {} if reference.of_light else straight_in_log(curves, "lags", "mean_square")


class SegmentedTiles(TextureTiles):
    """The same for the levels that the file stores, such that a true mosaic keeps its geometry.

    White noise is smoothed before the threshold, and is taken off the grey variogram. Components
    are those of the figure's 2 x 2 blocks, as pixels alone would join cells that share only a
    vertex. Borders are crossed along diagonals too, so "pairs" is a length.

    Four numbers are given times each tile's pixels: the variogram's "sill", the image's "blur",
    and as shares of its signal's variance, "noise" and "two_levels", that between the phases.
    """

    def greys(self, sample: Sample) -> Array:
        return sample["levels"] if "levels" in sample else super().greys(sample)

    def measure(self, sample: Sample) -> Sums:
        pixels = self.greys(sample).astype(float)
        known = np.isfinite(pixels)
        pixels -= pixels[known].mean()
        (noise, blur), variance = _noise_and_blur(pixels), pixels[known].var()
        signal = max(variance - noise, variance / _NOISIEST)
        ratio = noise and noise / signal
        # This keeps a phase some 3 deviations of noise from the threshold, up to a ratio of 4.
        smooth = scipy.ndimage.gaussian_filter(np.where(known, pixels, 0), (4 * ratio) ** 0.25)
        figure = _smaller_phase(np.where(known, smooth, np.nan))
        blocks = np.zeros_like(figure)
        blocks[1:, 1:] = figure[1:, 1:] & figure[1:, :-1] & figure[:-1, 1:] & figure[:-1, :-1]
        p = figure[known].mean()
        between = pixels[figure].mean() ** 2 * p / (1 - p) if p else 0.0
        whole = {"noise": ratio, "blur": blur, "two_levels": between and between / signal}
        levels, nugget = (pixels, noise) if self.variogram_of == "greys" else (figure - p, 0)

        def further(tile: _Tile) -> Sums:
            crossings = _crossings(np.where(known[tile], figure[tile], np.nan))
            seen = levels[tile][known[tile]]
            sill = {"sill": np.sum(seen**2 - nugget)}
            return crossings | sill | {key: value * seen.size for key, value in whole.items()}

        sums = self._by_tile(pixels, figure, _first_pixels(blocks, self.connectivity), further)
        return sums | {"halves": sums["halves"] - nugget * sums["ring_pairs"]}
