"""One family of models, fitted to a texture's variogram and moments: its keys and intervals."""

import math
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference.textures.appearance import NUDGES, Appearance, Camera
from leafmosaic.inference.textures.families import AVERAGING, Family
from leafmosaic.inference.textures.fields import Cascade, Process
from leafmosaic.inference.textures.grey_levels import GreyLevels
from leafmosaic.inference.textures.intervals import Interval, Resolution, interval
from leafmosaic.inference.textures.results import ModelFit
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.inference.textures.variogram_fit import Correlation, ScaleFit

_CAMERA_GAIN = 0.6
"""Another camera than the simplest is taken only if it brings the roughness down to this share."""
_SMOOTH = 0.02
"""A roughness that is too small to need mending."""
_BIAS = 0.007
"""A relative error that every key is allowed, since pixels and noise are not just as modelled."""
_LEAST_NUDGE, _MOST_NUDGE = 0.02, 0.5
_STEP = 0.01


class FittedFamily:
    def __init__(self, texture: Texture, family: Family, camera: Camera | None = None) -> None:
        """Without `camera`, the variogram chooses one."""
        self.texture, self.family = texture, family
        self._bounds = family.bounds(texture.edges.block, texture.side)
        self.fit = self._fit(camera) if camera else self._best_fit()
        self.look = self._look(self.fit)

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

    def estimates(self) -> dict[str, Interval]:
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

    def nudged(self, signs: Array) -> tuple[Array, Appearance]:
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

    def described(self, error: float, p_value: float, fits: bool | None) -> ModelFit:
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
            estimates=self.estimates(),
            error=float(error),
            variogram=curve,
            p_value=p_value,
            fits=fits,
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
