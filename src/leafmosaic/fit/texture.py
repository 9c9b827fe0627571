"""A texture's measurements, and the fit of one family of models to them."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.errors import InputError
from leafmosaic.estimate import Estimate
from leafmosaic.fit import matching
from leafmosaic.fit.batches import Batches, add_up, batch_ranges
from leafmosaic.fit.families import FAMILIES, Cells, Family, Leaves, Look
from leafmosaic.fit.palette import Levels
from leafmosaic.fit.pieces import Pieces, typical_shape
from leafmosaic.fit.ranking import ModelFit
from leafmosaic.fit.scales import ScaleFit, VariogramFitter
from leafmosaic.fit.settings import FitSettings
from leafmosaic.geometry.blocks import block_means
from leafmosaic.measure.edges import EdgeFeatures
from leafmosaic.measure.texture import Rings, cross_moments, ring_variogram

_TOO_MASKED = "the images are too much masked to fit. If zero is a grey level, use --encoding log"
_LONGEST_LAG = 160
_MOST_BATCHES = 16
_BLUR_GAIN = 0.6
"""A wider mean filter is taken only if it brings the variogram's misfit down to this share."""
_SAMPLE_SIDE, _SAMPLE_TILES = 512, 4
"""A simulated image has as many tiles along a side as both of these allow."""
_GREY_QUANTILES = (0.001, 0.01, 0.04, 0.12, 0.25, 0.42, 0.58, 0.75, 0.88, 0.96, 0.99, 0.999)
"""The edges of the histogram of the leaves' grey levels."""


class Texture:
    """A texture's measurements, and what can be fitted to them without sampling a model."""

    def __init__(self, pieces: Pieces, settings: FitSettings) -> None:
        self.pieces, self.settings = pieces, settings
        self.side = min(typical_shape(pieces.arrays))
        arrays = pieces.batches(settings.batches)
        shape = typical_shape(arrays)
        rings = Rings(min(min(shape) // 2, _LONGEST_LAG), growth=1.25)
        sums = [ring_variogram(array, rings) for array in arrays]
        total = add_up(sums)
        if not total["pairs"].all():
            raise InputError(_TOO_MASKED)
        fitters = (VariogramFitter(rings, shape, width) for width in sorted(settings.mean_filters))
        steps = {family.supersample for family in FAMILIES} - {1}
        self._averaging = {step: VariogramFitter(rings, shape, 1, step) for step in steps}
        self.fitter, self.pilot = self._choose_blur(fitters, total)
        for part, array in zip(sums, arrays, strict=True):
            part |= cross_moments(array, min(self.fitter.mean_filter, min(shape) // 8))
        parts = [add_up(sums[k] for k in r) for r in batch_ranges(len(sums), _MOST_BATCHES)]
        self.batches = Batches(rings, parts, pieces.images)

    def _choose_blur(
        self, fitters: Iterable[VariogramFitter], total: Sums
    ) -> tuple[VariogramFitter, ScaleFit]:
        """The mean filter, which all models share, and the cell model's fit that chose it."""
        families = [family for family in FAMILIES if type(family) in (Cells, Leaves)]
        tried = []
        for rank, fitter in enumerate(fitters):
            fits = (self._fit(fitter, family, total, Levels.unknown(), 1) for family in families)
            best = min(fits, key=lambda fit: fit.misfit)
            tried.append((best.misfit / _BLUR_GAIN**rank, fitter, best))
        return min(tried, key=lambda entry: entry[0])[1:]

    def _fit(
        self,
        fitter: VariogramFitter,
        family: Family,
        sums: Sums,
        levels: Levels,
        block: int,
        start: Array | None = None,
    ) -> ScaleFit:
        correlation = partial(family.correlation, levels=levels)
        fitter = self._averaging.get(family.supersample, fitter)
        return fitter.fit(sums, correlation, family.bounds(block, self.side), start)

    def fit(self, family: Family) -> ScaleFit:
        total = self.batches.total
        return self._fit(self.fitter, family, total, Levels.of(total), self.edges.block)

    def estimates(self, family: Family, fit: ScaleFit) -> dict[str, Estimate]:
        """The family's geometry, with jackknife intervals."""

        def geometry(sums: Sums) -> dict[str, float]:
            levels = Levels.of(sums)
            if sums is self.batches.total:
                return family.geometry(fit.lengths, levels)
            lengths = self._fit(
                self.fitter, family, sums, levels, self.edges.block, fit.lengths
            ).lengths
            return family.geometry(lengths, levels)

        found = self.batches.estimate(lambda sums: list(geometry(sums).values()))
        found.error[: len(fit.at_bound)][fit.at_bound] = math.nan
        return {key: found[k] for k, key in enumerate(geometry(self.batches.total))}

    @cached_property
    def variogram(self) -> Estimate:
        return self.batches.ratio("halves", "pairs")

    @cached_property
    def structure(self) -> float:
        """The share of the variance that is not white noise."""
        values = self.variogram.value
        return float(1 - values[0] / values.max())

    @cached_property
    def length(self) -> float:
        """The lag at which the variogram has made all but 1/e of its rise."""
        values = np.maximum.accumulate(self.variogram.value)
        start = max(self.pilot.noise, 0) / self.fitter.mean_filter**2
        return float(
            np.interp(values[-1] - (values[-1] - start) / math.e, values, self.fitter.radii)
        )

    @cached_property
    def edges(self) -> EdgeFeatures:
        settings = self.settings
        block = round(self.length / settings.blocks_per_length)
        block = max(1, min(block, self.side // settings.tile))
        blocks = self.side // block
        tile = blocks // max(1, round(blocks / settings.tile))
        rings = Rings(min(settings.reach, tile // 2), growth=1.55)
        return EdgeFeatures(block, tile, settings.smoothing, rings)

    @cached_property
    def features(self) -> Array:
        span = self.edges.block * self.edges.tile
        rows = np.vstack(
            [self.edges.measure(a) for a in self.pieces.arrays if min(a.shape) >= span]
        )
        if not len(rows):
            raise InputError(_TOO_MASKED)
        return rows

    @cached_property
    def _histogram(self) -> tuple[Array, Array]:
        blocks = np.concatenate(
            [block_means(a, self.edges.block).ravel() for a in self.pieces.arrays]
        )
        blocks = blocks[np.isfinite(blocks)]
        edges = np.quantile(blocks if len(blocks) else [0.0], _GREY_QUANTILES)
        edges += 0.01 * np.arange(len(edges))  # so that they rise, also when rounded
        shares, middles = np.diff([0, *_GREY_QUANTILES[1:-1], 1]), (edges[1:] + edges[:-1]) / 2
        mean = shares @ middles
        variance = shares @ ((middles - mean) ** 2 + np.diff(edges) ** 2 / 12)
        return (edges - mean) / math.sqrt(variance), shares

    def look(self, fit: ScaleFit) -> Look:
        """The look that goes with `fit`, in the units of the pieces."""
        averaged = fit.noise < -0.15 * fit.curve[0]
        return Look(
            mean=0.0,
            deviation=math.sqrt(max(fit.sill, 1e-6)),
            noise=max(fit.noise, 0.0),
            levels=Levels.of(self.batches.total),
            histogram=self._histogram,
            mean_filter=self.fitter.mean_filter,
            supersample=2 if averaged else 1,
        )

    def simulation(
        self, family: Family, fit: ScaleFit, rng: np.random.Generator
    ) -> matching.Simulation:
        """Samples of the fitted model, measured as the texture was."""
        look, span = self.look(fit), self.edges.block * self.edges.tile
        enough = int(min(_SAMPLE_SIDE, family.sample_side(fit.lengths)))
        side = span * max(1, min(enough // span, _SAMPLE_TILES))

        def features(signs: Array) -> Array:
            length, deviation, noise, skewness, excess = signs * (0.05, 0.03, 0.1, 0.1, 0.2)
            levels = replace(
                look.levels,
                skewness=look.levels.skewness + skewness,
                excess=look.levels.excess * (1 + excess),
            )
            nudged = replace(
                look,
                deviation=look.deviation * (1 + deviation),
                noise=look.noise * (1 + noise),
                levels=levels,
            )
            lengths = np.array([fit.lengths[0] * (1 + length), *fit.lengths[1:]])
            model = family.sampler(_keys(family, lengths, nudged))
            return self.edges.measure(model.sample((side, side), rng)["image"])

        return matching.Simulation(features)

    def result(self, family: Family, fit: ScaleFit, error: float) -> ModelFit:
        """The fit in the units of the images, rounded for the command line."""
        look, unit = self.look(fit), self.pieces.deviation
        look = replace(
            look, mean=self.pieces.mean, deviation=look.deviation * unit, noise=look.noise * unit**2
        )
        digits = 4 + max(0, math.ceil(math.log10(abs(look.mean) / look.deviation + 0.1)))
        keys = _keys(family, fit.lengths, look)
        parameters = {
            key: _rounded(value, digits if key in ("means", "ground", "histogram") else 4)
            for key, value in keys.items()
        }
        estimates = self.estimates(family, fit)
        return ModelFit(family.name, parameters, estimates, float(error), fit.curve * unit**2)


def _keys(family: Family, lengths: Array, look: Look) -> dict[str, Any]:
    return family.geometry(lengths, look.levels) | family.appearance(look)


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, list | np.ndarray):
        return [_rounded(item, digits) for item in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value
