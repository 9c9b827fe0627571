"""One family of models, fitted to a texture: its keys and intervals, its samples and its test."""

import math
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference.results import Interval, ModelFit, Resolution, interval
from leafmosaic.inference.textures import discrepancies
from leafmosaic.inference.textures.appearance import NUDGES, Appearance, Camera, GreyLevels
from leafmosaic.inference.textures.families import AVERAGING, Family
from leafmosaic.inference.textures.fields import Cascade, Process
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.inference.textures.variogram_fit import Correlation, ScaleFit
from leafmosaic.statistics.rings import Rings, ring_variogram

_CAMERA_GAIN = 0.6
"""Another camera than the simplest is taken only if it brings the roughness down to this share."""
_SMOOTH = 0.02
"""A roughness that is too small to need mending."""
_BIAS = 0.007
"""A relative error that every key is allowed, since pixels and noise are not just as modelled."""
_LEAST_NUDGE, _MOST_NUDGE = 0.02, 0.5
_STEP = 0.01
_FEW_TILES = 4
_VARIOGRAM_SIDE = 168
"""A sample's variogram is taken on a part of at most this side."""


class Candidate:
    def __init__(
        self,
        texture: Texture,
        family: Family,
        rng: np.random.Generator,
        camera: Camera | None = None,
    ) -> None:
        """Without `camera`, the variogram chooses one."""
        self.texture, self.family = texture, family
        self._bounds = family.bounds(texture.edges.block, texture.side)
        self.fit = self._fit(camera) if camera else self._best_fit()
        self.look = self._look(self.fit)
        self.error = math.nan
        self.p_value: float | None = None
        self.excess = math.nan
        """The texture's discrepancy over the largest that passes."""
        self._rng, self._side = rng, texture.sample_side(family.sample_side(self.fit.lengths))
        self._nudged = [self._nudge(signs[1:]) for signs in discrepancies.ROUND]
        self._tiles: list[Array] = []
        self._corners: list[Array] = []
        self._simulate(1)

    def _correlation(self, levels: GreyLevels) -> Correlation:
        return partial(self.family.correlation, levels=levels)

    def _fit(self, camera: Camera, start: Array | None = None) -> ScaleFit:
        texture, law = self.texture, self._correlation(self.texture.levels(camera.width))
        return texture.fitter.fit(
            texture.variogram.value, law, self._bounds, camera, start, self.family.most_blur
        )

    def _best_fit(self) -> ScaleFit:
        simplest, *others = self.family.cameras(self.texture.settings.mean_filters)
        first = self._fit(simplest)
        if self.texture.is_white:
            noise = replace(first, lengths=self._bounds[:, 0], sill=1.0, noise=0.0)
            return noise if isinstance(self.family, Process) else first
        # Averaging lowers the variogram as less noise would, so it shows only if there is none.
        fits = [self._fit(c, first.lengths) for c in others if c != AVERAGING or not first.noise]
        best = min([first, *fits], key=lambda fit: fit.roughness)
        gain = math.hypot(best.roughness, _SMOOTH) / math.hypot(first.roughness, _SMOOTH)
        return first if gain > _CAMERA_GAIN else self._fit(best.camera, best.lengths)

    def _look(self, fit: ScaleFit) -> Appearance:
        """In the units of the pieces."""
        texture = self.texture
        return Appearance(
            mean=0.0,
            deviation=math.sqrt(max(fit.sill, 1e-6)),
            noise=fit.noise,
            unit=texture.pieces.deviation,
            levels=texture.levels(fit.camera.width),
            histogram=self.family.greys(texture.histogram),
            camera=fit.camera,
        )

    @cached_property
    def _logarithms(self) -> Estimate:
        """The jackknife errors of the logarithms of the lengths, then of the geometry's keys."""
        fit, fitter = self.fit, self.texture.fitter
        batches = self.texture.batches.joined(self.texture.moments(fit.camera.width))
        total = batches.total
        response = fitter.response(self._correlation(self.look.levels), fit)
        centre = response(self.texture.variogram.value, self._correlation(self.look.levels))

        def logarithms(rest: Sums) -> Array:
            """Linear: a small step is taken towards `rest`, and the change is scaled up again."""
            gain = total["pairs"][0] / rest["pairs"][0]
            sums = {key: total[key] + _STEP * (gain * rest[key] - total[key]) for key in total}
            levels, variogram = GreyLevels.of(sums), sums["halves"] / sums["pairs"]
            law = self._correlation(levels)
            lengths = fit.lengths * np.exp(np.clip(response(variogram, law) - centre, -0.2, 0.2))
            look = replace(
                self._look(fitter.at(variogram, law, lengths, fit.camera)), levels=levels
            )
            keys = self.family.geometry(lengths, look)
            return np.log(np.abs([*lengths, *keys.values()])) / _STEP

        return batches.estimate(logarithms)

    def _estimates(self) -> dict[str, Interval]:
        lengths, texture = self.fit.lengths, self.texture
        found = self._logarithms[len(lengths) :]
        known = Estimate(
            found.value, np.array(self.family.least_error(lengths, texture.pieces.shapes))
        )
        least = known.margin / replace(found, error=np.array(1.0)).margin  # it needs no Student's t
        found = replace(found, error=np.hypot(np.maximum(found.error, least), _BIAS))
        at_bound = bool(np.abs(np.log(lengths[0] / self._bounds[0])).min() < 0.01)
        pixels = sum(piece.size for piece in texture.pieces.arrays)
        rare = self.family.rare_size(lengths, pixels)
        seen = Resolution(max(1.0, 2 * self.fit.camera.blur), texture.side, rare)
        return {
            key: interval(key, value, found[k], at_bound, seen)
            for k, (key, value) in enumerate(self.family.geometry(lengths, self.look).items())
        }

    def _nudge(self, signs: Array) -> tuple[Array, Appearance]:
        """Other lengths, with the sill and noise that then fit, and another look."""
        count, texture = len(self.fit.lengths), self.texture
        errors = np.nan_to_num(self._logarithms.error[:count], nan=_MOST_NUDGE / 2)
        steps = signs[NUDGES : NUDGES + count] * errors.clip(_LEAST_NUDGE, _MOST_NUDGE)
        lengths = np.clip(self.fit.lengths * np.exp(steps), *self._bounds.T)
        look = self.look
        if not texture.is_white:
            law = self._correlation(look.levels)
            look = self._look(texture.fitter.at(texture.variogram.value, law, lengths, look.camera))
        return lengths, look.nudged(signs[:NUDGES])

    def _simulate(self, rounds: int) -> None:
        """Draw samples, and mask and measure them as the texture was."""
        masks, size = self.texture.masks(self._side), (self._side, self._side)
        for lengths, look in self._nudged * rounds:
            image = self.family.draw(lengths, look, size, self._rng)
            if masks:
                image = np.where(masks[self._rng.integers(len(masks))], np.nan, image)
            self._tiles.append(self.texture.edges.measure(image))
            self._corners.append(_fullest(image, _VARIOGRAM_SIDE))

    @property
    def features(self) -> discrepancies.Features:
        return discrepancies.Features.of(self._tiles)

    def test(self) -> None:
        """Compare the texture's discrepancy with those of many sets of the model's own samples.

        It is the worse of two: in the features of the edges, and in the rises of the variogram.
        """
        texture, settings = self.texture, self.texture.settings
        self._simulate(settings.rounds * (3 if len(self._tiles[0]) < _FEW_TILES else 1))
        rings = texture.batches.statistic
        rings = Rings(min(rings.reach, len(self._corners[0]) // 2), rings.growth)
        sums = [ring_variogram(corner, rings) for corner in self._corners]
        rises = [texture.fitter.rises(s["halves"] / np.maximum(s["pairs"], 1))[None] for s in sums]
        target = texture.fitter.rises(texture.variogram.value[: rises[0].size])
        corners = texture.batches.total["pairs"][0] / np.mean([s["pairs"][0] for s in sums])
        tiles = len(texture.features)
        if self.family.is_lattice:  # an image counts for no more than one sample
            corners = min(corners, texture.pieces.images)
            tiles = min(tiles, texture.pieces.images * max(map(len, self._tiles)))
        parts = [
            (texture.features.mean(axis=0), tiles, self.features),
            (target, corners, discrepancies.Features.of(rises)),
        ]
        found = [
            discrepancies.discrepancies(*part, settings.tolerance, self._rng) for part in parts
        ]
        worse = np.max([each / np.quantile(each[1:], 0.95) for each in found], axis=0)
        self.p_value = float(np.mean(worse >= worse[0]))
        self.excess = float(worse[0] / np.quantile(worse[1:], 1 - settings.significance))

    @property
    def is_noise(self) -> bool:
        """Whether it is the one model of white noise, and the texture is that."""
        return self.texture.is_white and isinstance(self.family, Process)

    @property
    def objection(self) -> str | None:
        """Why it does not fit, once it is tested."""
        texture, settings = self.texture, self.texture.settings
        if texture.is_white and not self.is_noise:
            return "neighbouring pixels are hardly more alike than distant ones, as in white noise"
        if self.family.has_palette and self.fit.lengths[0] > 0.9 * texture.side:
            return "the images are too small to hold a whole cell or bomb"
        if (largest := settings.largest_error) is not None:
            too_large = f"the least error, {self.error:.3g}, is above {largest:g}"
            return too_large if self.error > largest else None
        too_far = (
            f"{self.family.name} has the least error, and yet the texture lies further from it "
            f"than {100 * (1 - settings.significance):g}% of its own simulated sets do"
        )
        return too_far if (self.p_value or 0) < settings.significance else None

    @property
    def fits(self) -> bool | None:
        return None if self.p_value is None else self.objection is None

    def through_other_camera(self) -> "Candidate | None":
        """The variogram can hardly tell whether pixels are points or means, but the edges can."""
        camera = self.fit.camera
        if AVERAGING not in self.family.cameras(self.texture.settings.mean_filters):
            return None
        other = replace(camera, supersample=AVERAGING.supersample if camera.supersample == 1 else 1)
        candidate = Candidate(self.texture, self.family, self._rng, other)
        candidate.error = self.error
        return candidate

    def result(self) -> ModelFit:
        """The fit in the units of the images, rounded for the command line."""
        family, pieces = self.family, self.texture.pieces
        unit, look = pieces.deviation, self.look
        look = replace(look, deviation=look.deviation * unit, noise=look.noise * unit**2)
        look = replace(look, mean=pieces.mean, unit=1.0)
        digits = 4 + max(0, math.ceil(math.log10(abs(look.mean) / look.deviation + 0.1)))
        parameters = {
            key: _rounded(value, digits if key in ("mean", "means", "ground", "histogram") else 4)
            for key, value in family.keys(self.fit.lengths, look).items()
        }
        curve = self.fit.curve * unit**2
        if of_light := isinstance(family, Cascade) and family.of_light:
            curve = math.exp(2 * (pieces.mean + unit**2)) * -np.expm1(-curve)  # if log-normal
        return ModelFit(
            model=family.name,
            parameters=parameters,
            estimates=self._estimates(),
            error=self.error,
            variogram=curve,
            p_value=self.p_value or math.nan,
            fits=self.fits,
            blur=look.camera.blur,
            noise=math.sqrt(look.noise),
            draw=partial(_draw, family, self.fit.lengths, look, of_light),
        )


def _draw(
    family: Family,
    lengths: Array,
    look: Appearance,
    of_light: bool,
    size: Size,
    rng: np.random.Generator,
) -> Array:
    image = family.draw(lengths, look, size, rng)
    return np.exp(image) if of_light else image


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, list | np.ndarray):
        return [_rounded(item, digits) for item in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def _fullest(image: Array, side: int) -> Array:
    """The corner of that side that has the fewest masked pixels."""
    ends = (slice(side), slice(-side, None))
    corners = (image[rows, columns] for rows in ends for columns in ends)
    return min(corners, key=lambda corner: np.isnan(corner).sum()).copy()
