"""A texture's pieces and measurements, which all the models are fitted to and compared with."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Size, Sums
from leafmosaic._shared.batches import Batches, add_up, batch_ranges
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.subpixels import block_means
from leafmosaic.inference.textures.levels import (
    ExactLevels,
    central_moments,
    neighbour_moments,
    noise_of_points,
)
from leafmosaic.inference.textures.settings import SMALLEST_SIDE, FitSettings
from leafmosaic.inference.textures.variogram_fit import VariogramFitter
from leafmosaic.statistics.edge_features import EdgeFeatures
from leafmosaic.statistics.rings import Rings, cross_moments, ring_variogram

_OUTLIERS = 0.02
"""The percentage at each end that may be hot pixels, one of which can outweigh a fourth moment."""
_ROOM = 0.25
"""Those pixels are clipped this far outside the range of the rest, as a share of it."""
_TOO_MASKED = "the images are too much masked to fit. If zero is a grey level, use --encoding log"
_LONGEST_LAG = 160
_MOST_BATCHES = 16
_LEAST_TILES = 16
"""Blocks are made small enough for the texture to have about this many tiles."""
_NOISY = 0.25
"""Above this share of noise, pixels are pooled in blocks, so that the noise's law hardly counts."""
_SAMPLE_SIDE, _SAMPLE_TILES = 400, 3
"""A sample has as many tiles along a side as both of these allow, or else two."""
_COARSE = 2.5
"""A correlation length in pixels. Cells are then about 3.5 pixels wide."""
_NEAR = 9
"""In blocks."""
_GREY_QUANTILES = (0.001, 0.01, 0.04, 0.12, 0.25, 0.42, 0.58, 0.75, 0.88, 0.96, 0.99, 0.999)
"""The edges of the histogram of the leaves' grey levels."""


@dataclass(frozen=True)
class Pieces:
    arrays: list[Array]
    shapes: list[Size]
    """Of the images that they came from."""
    mean: float
    deviation: float
    exact: ExactLevels | None
    """In the units of the images."""
    logarithms: "Pieces | None" = None
    """The same of the logarithms, if the images are floats that may be light."""

    @property
    def images(self) -> int:
        return len(self.shapes)

    @classmethod
    def cut(cls, samples: Iterable[Sample], settings: FitSettings) -> "Pieces":
        """Use images until they hold `settings.pixels` unmasked pixels. The rest are not read."""
        arrays, shapes, pixels, is_light = [], [], 0, "cascade" in settings.models
        for sample in samples:
            image = sample["image"]
            shapes.append(image.shape)
            is_light &= "is_light" in sample and not (image == 0).any()
            grid = [math.ceil(side / settings.piece) for side in image.shape]
            for piece in _split(image, *grid):
                if pixels < settings.pixels:
                    arrays.append(piece.astype(float))
                    pixels += int(np.isfinite(piece).sum())
            if pixels >= settings.pixels:
                break
        if not arrays:
            raise InputError("nothing to fit: give at least one image that is not mostly masked")
        logarithms = cls._scaled([np.log(piece) for piece in arrays], shapes) if is_light else None
        return replace(cls._scaled(arrays, shapes), logarithms=logarithms)

    @classmethod
    def _scaled(cls, arrays: list[Array], shapes: list[Size]) -> "Pieces":
        values = np.concatenate([piece[np.isfinite(piece)] for piece in arrays])
        low, high = np.percentile(values, [_OUTLIERS, 100 - _OUTLIERS])
        if low == high:
            raise InputError("nothing to fit: the images are constant but for a few pixels")
        low, high = low - _ROOM * (high - low), high + _ROOM * (high - low)
        if exact := ExactLevels.of(arrays):
            low, high = exact.values[[0, -1]]
        values = values.clip(low, high, out=values)
        mean, deviation = float(values.mean()), float(values.std())
        arrays = [
            ((piece.clip(low, high) - mean) / deviation).astype(np.float32) for piece in arrays
        ]
        return cls(arrays, shapes, mean, deviation, exact)

    def batches(self, wanted: int) -> list[Array]:
        """The pieces, cut further if there are too few of them for an interval."""
        cuts = math.ceil(math.sqrt(wanted / len(self.arrays)))
        grids = ([min(cuts, side // SMALLEST_SIDE) for side in a.shape] for a in self.arrays)
        parts = [p for a, grid in zip(self.arrays, grids, strict=True) for p in _split(a, *grid)]
        return parts or self.arrays


def _typical_shape(arrays: list[Array]) -> tuple[int, ...]:
    """The shape of the array that holds the median pixel, with the narrowest first."""
    ordered = sorted(arrays, key=lambda array: min(array.shape))
    pixels = np.cumsum([array.size for array in ordered])
    return ordered[np.searchsorted(pixels, pixels[-1] / 2)].shape


def _split(image: Array, rows: int, columns: int) -> list[Array]:
    """The parts of a grid, less those that are nearly all masked."""
    strips = np.array_split(image, rows)
    parts = [part for strip in strips for part in np.array_split(strip, columns, axis=1)]
    return [part for part in parts if np.isfinite(part).mean() > 0.1]


class Texture:
    def __init__(self, pieces: Pieces, settings: FitSettings) -> None:
        self.pieces, self.settings = pieces, settings
        self.shape = _typical_shape(pieces.arrays)
        self.side = min(self.shape)
        self._parts = pieces.batches(settings.batches)
        self._part_side = min(_typical_shape(self._parts))
        rings = Rings(min(self._part_side // 2, _LONGEST_LAG), growth=1.25)
        sums = [ring_variogram(part, rings) | neighbour_moments(part) for part in self._parts]
        self.batches = self._batched(rings, sums)
        if not self.batches.total["pairs"].all():
            raise InputError(_TOO_MASKED)
        if len(self._parts) > len(pieces.arrays):
            sums = [ring_variogram(piece, rings) for piece in pieces.arrays]
        whole, parts = add_up(sums), self.batches.ratio("halves", "pairs")
        self.variogram = replace(parts, value=whole["halves"] / whole["pairs"])
        """Of the whole pieces, with the errors that their parts give."""
        self._across_cuts = self.variogram.value - parts.value
        self.fitter = VariogramFitter(rings, self.shape)
        self._moments: dict[int, Batches] = {}
        self._masks: dict[int, list[Array]] = {}

    def _batched(self, statistic: object, sums: list[Sums]) -> Batches:
        parts = [add_up(sums[k] for k in r) for r in batch_ranges(len(sums), _MOST_BATCHES)]
        return Batches(statistic, parts, self.pieces.images)

    def moments(self, step: int) -> Batches:
        """Products of pixels that are multiples of `step` apart."""
        step = min(step, self._part_side // 8)
        if step not in self._moments:
            self._moments[step] = self._batched(step, [cross_moments(p, step) for p in self._parts])
        return self._moments[step]

    def observed(self, sums: Sums) -> Array:
        """The variogram, the variance and the noise, as the fitter takes them."""
        others = central_moments(sums)[2, 0], noise_of_points(sums)[0]
        return np.append(sums["halves"] / sums["pairs"] + self._across_cuts, others)

    @cached_property
    def pixels(self) -> int:
        return sum(int(np.isfinite(piece).sum()) for piece in self.pieces.arrays)

    @cached_property
    def is_white(self) -> bool:
        """Whether nearly all of the variance is white noise."""
        values = self.variogram.value
        return bool(1 - values[0] / values.max() < self.settings.least_structure)

    @cached_property
    def _noise(self) -> float:
        """Roughly its variance: what the covariance lacks when it is extended to a lag of 0."""
        if self.pieces.exact:
            return 0.0
        (near, far), radii = np.maximum(1 - self.variogram.value[:2], 1e-3), self.fitter.radii
        return max(1 - near * (near / far) ** (radii[0] / (radii[1] - radii[0])), 0)

    @cached_property
    def length(self) -> float:
        """The lag at which the variogram has made all but 1/e of its rise above the noise."""
        values, radii = np.maximum.accumulate(self.variogram.value), self.fitter.radii
        rise = values[-1] - self._noise
        return 0.0 if self.is_white else float(np.interp(values[-1] - rise / math.e, values, radii))

    def is_coarse(self, width: int = 1) -> bool:
        """Whether pixels that each see this width are too large to show the form of a shape."""
        return not self.is_white and self.length < _COARSE * width

    @cached_property
    def edges(self) -> EdgeFeatures:
        settings = self.settings
        most = min(self.side, math.sqrt(self.pixels / _LEAST_TILES)) // settings.tile
        least = 2 if self._noise > _NOISY and not self.is_white else 1
        block = max(1, min(max(round(self.length / settings.blocks_per_length), least), int(most)))
        blocks = self.side // block
        tile = blocks // max(1, round(blocks / settings.tile))
        rings = Rings(min(settings.reach, tile // 2), growth=1.55)
        reach = np.interp(block * tile / 2, self.fitter.radii, self.variogram.value)
        return EdgeFeatures(block, tile, settings.smoothing, rings, float(reach) / 2)

    @cached_property
    def features(self) -> Array:
        span = self.edges.block * self.edges.tile
        rows = np.vstack(
            [self.edges.measure(a) for a in self.pieces.arrays if min(a.shape) >= span]
        )
        if not len(rows):
            raise InputError(_TOO_MASKED)
        return rows

    def sample_side(self, enough: float) -> int:
        """A whole number of tiles, and no more than the images have."""
        span = self.edges.block * self.edges.tile
        tiles = min(max(_SAMPLE_SIDE // span, 2), _SAMPLE_TILES, self.side // span)
        return span * int(max(1, min(tiles, enough / span)))

    def masks(self, side: int) -> list[Array]:
        """Those of the squares of that side that hold a usable tile. Empty if none is masked."""
        if side not in self._masks:
            masked = [np.isnan(piece) for piece in self.pieces.arrays]
            step = self.edges.block * self.edges.tile
            squares = (
                mask[top : top + side, left : left + side]
                for mask in masked
                for top in range(0, mask.shape[0] - side + 1, step)
                for left in range(0, mask.shape[1] - side + 1, step)
            )
            is_masked = any(mask.any() for mask in masked)
            self._masks[side] = [s for s in squares if is_masked and self.edges.usable(s).any()]
        return self._masks[side]

    @cached_property
    def histogram(self) -> tuple[Array, Array]:
        """Of the grey levels near edges, since a few large leaves may hold most of the pixels."""
        means = [block_means(piece, self.edges.block) for piece in self.pieces.arrays]
        steps = (np.abs(np.nan_to_num(np.diff(each, prepend=each[:, :1]))) for each in means)
        busy = np.concatenate([scipy.ndimage.uniform_filter(s, _NEAR).ravel() for s in steps])
        blocks = np.concatenate([each.ravel() for each in means])
        known = np.flatnonzero(np.isfinite(blocks))
        known = known[:: 1 + len(known) // 2**18]
        weights = busy[known].astype(float).clip(1e-6, max(busy.mean(), 1e-6))
        edges = np.zeros(len(_GREY_QUANTILES))
        if len(known):
            edges += np.quantile(
                blocks[known], _GREY_QUANTILES, weights=weights, method="inverted_cdf"
            )
        edges += 0.01 * np.arange(len(edges))  # so that they rise, also when rounded
        return edges, np.diff([0, *_GREY_QUANTILES[1:-1], 1])
