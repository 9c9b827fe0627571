"""One family's keys for a texture: its lengths, grey levels and camera, and their intervals."""

import math
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference.results import Interval, Resolution, interval
from leafmosaic.inference.textures.appearance import NUDGES, Appearance, Camera
from leafmosaic.inference.textures.families import AVERAGING, SHARP, Disks, Family, Leaves
from leafmosaic.inference.textures.fields import Process
from leafmosaic.inference.textures.levels import GreyLevels, noise_of_points
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.inference.textures.variogram_fit import Correlation, ScaleFit, VariogramFitter

_CAMERA_GAIN = 0.6
"""Another camera than the simplest is taken only if it brings the roughness down to this share."""
_BLUR_GAIN = 0.8
"""And a blur only if it does this much better than pixels that average."""
_SMOOTH = 0.02
"""A roughness that is too small to need mending."""
_BIAS = 0.007
"""A relative error that every key is allowed, since pixels and noise are not just as modelled."""
_LEAST_NUDGE, _MOST_NUDGE = 0.02, 0.5
_MATCHED = 0.4
"""A look that has the very moments of the pixels is nudged this much less."""
_STEP = 0.01
_CROSS = 4
"""The crosses of `GreyLevels.of` need a correlation length of this many widths of the camera."""
_SILL_IN_SIGHT = 0.25
"""The variogram shows its sill if the correlation length is below this share of the longest lag."""
_TINY = 1.5
"""Below this correlation length in pixels, the variogram can hardly tell shapes from noise."""
_MIXING = 0.04
"""The error in the coverage of bombs if the camera mixed them all."""
_COUNTING, _COUNTING_LEAVES, _COUNTING_ODDS = 0.6, 3.0, 1.7
"""With one edge, the relative errors of a cell or bomb, of r_min, and of the coverage's odds."""
_PIXEL_ERROR = 0.25
"""The least error of r_max, in pixels: where it is small, it trades off against r_min."""
_SPARSE = 40
_UNEQUAL_NOISE = 0.25
"""The relative error in the size of tiny shapes, over the spread of the colours' noise."""
_MERGING = 2.0
"""How fast an interval opens towards large shapes, as its margin grows."""
_WIDEST = 2.5
"""The largest margin, in the logarithm, of a size that is bounded only from below."""


class Estimator:
    def __init__(self, texture: Texture, family: Family, camera: Camera | None = None) -> None:
        """Without `camera`, the variogram chooses one."""
        self.texture, self.family = texture, family
        self._exact = texture.pieces.exact if family.has_edges else None
        self._bounds = family.bounds(texture.edges.block, texture.side)
        self._observed = texture.observed(texture.batches.total)
        self.fit = self._fit(camera) if camera else self._best_fit()
        self.look = self._look(self.fit)

    @property
    def cameras(self) -> list[Camera]:
        every = self.family.cameras(self.texture.settings.mean_filters)
        return [SHARP] if self.texture.pieces.exact else every

    def _fitter(self, camera: Camera) -> VariogramFitter:
        """The moments give what the variogram cannot: the sill of huge shapes, or the noise."""
        texture, has_palette = self.texture, self.family.has_palette
        hides_sill = texture.length > _SILL_IN_SIGHT * texture.fitter.radii[-1]
        hides_noise = (
            self.family.has_edges and texture.length < _TINY and camera == SHARP and not self._exact
        )
        return texture.fitter.constrained(
            is_tied=bool(self._exact) or (has_palette and hides_sill),
            has_noise=not texture.pieces.exact,
            noise_weight=noise_of_points(texture.batches.total)[1] if hides_noise else 0.0,
        )

    def _correlation(self, levels: GreyLevels) -> Correlation:
        return partial(self.family.correlation, levels=levels)

    def _has_crosses(self, camera: Camera) -> bool:
        """Whether the grey levels can be read from inside the shapes."""
        is_small = self.texture.length < _CROSS * (camera.width + (camera.supersample > 1))
        return not (self._exact or (self.family.has_edges and is_small))

    def _sums(self, camera: Camera) -> Sums:
        return self.texture.batches.total | self.texture.moments(camera.width).total

    def _levels(self, fit: ScaleFit, sums: Sums) -> GreyLevels:
        if self._has_crosses(fit.camera):
            return GreyLevels.of(sums)
        if fit.camera == SHARP:
            return GreyLevels.of_points(sums, fit.noise)
        return GreyLevels.of_means(sums, fit.noise * fit.kept[1], fit.kept[0])

    def _fit(self, camera: Camera, start: Array | None = None) -> ScaleFit:
        """The correlation of bombs depends on the levels, and those of small bombs on the noise."""
        sums = self._sums(camera)
        levels = GreyLevels.of_points(sums, 0.0) if self._exact else GreyLevels.of(sums)
        is_circular = isinstance(self.family, Disks) and not self._has_crosses(camera)
        for _ in range(3 if is_circular and not self._exact else 1):
            law, most_blur = self._correlation(levels), self.family.most_blur
            fit = self._fitter(camera).fit(
                self._observed, law, self._bounds, camera, start, most_blur
            )
            levels, start = self._levels(fit, sums), fit.lengths
        return fit

    def _best_fit(self) -> ScaleFit:
        simplest, *others = self.cameras
        first = self._fit(simplest)
        if self.texture.is_white:
            noise = replace(first, lengths=self._bounds[:, 0], sill=1.0, noise=0.0)
            return noise if isinstance(self.family, Process) else first
        # Averaging lowers the variogram as less noise would, so it shows only if there is none.
        fits = [self._fit(c, first.lengths) for c in others if c != AVERAGING or not first.noise]
        best = min([first, *fits], key=lambda fit: fit.roughness)
        steepest = self.texture.fitter.rises(self.texture.variogram.value)[1:].max()
        smooth = math.hypot(_SMOOTH, 1 / math.sqrt(self.texture.pixels) / max(steepest, 1e-12))

        def gain(over: ScaleFit) -> float:
            return math.hypot(best.roughness, smooth) / math.hypot(over.roughness, smooth)

        if gain(first) > _CAMERA_GAIN:
            return first
        best = next((f for f in fits if f.camera == AVERAGING and gain(f) > _BLUR_GAIN), best)
        return self._fit(best.camera, best.lengths)

    def _look(self, fit: ScaleFit, sums: Sums | None = None) -> Appearance:
        """In the units of the pieces."""
        pieces, exact = self.texture.pieces, self._exact
        return Appearance(
            mean=0.0,
            deviation=math.sqrt(max(fit.sill, 1e-6)),
            noise=fit.noise,
            unit=pieces.deviation,
            levels=self._levels(fit, sums or self._sums(fit.camera)),
            histogram=self.family.greys(self.texture.histogram),
            camera=fit.camera,
            exact=exact and replace(exact, values=(exact.values - pieces.mean) / pieces.deviation),
        )

    @cached_property
    def _logarithms(self) -> Estimate:
        """The jackknife errors of the logarithms of the lengths, then of the geometry's keys."""
        fit, fitter, texture = self.fit, self._fitter(self.fit.camera), self.texture
        batches = texture.batches.joined(texture.moments(fit.camera.width))
        total, law = batches.total, self._correlation(self.look.levels)
        response = fitter.response(law, fit)
        centre = response(self._observed, law)

        def logarithms(rest: Sums) -> Array:
            """Linear: a small step is taken towards `rest`, and the change is scaled up again."""
            gain = total["pairs"][0] / rest["pairs"][0]
            sums = {key: total[key] + _STEP * (gain * rest[key] - total[key]) for key in total}
            observed, own = texture.observed(sums), self._correlation(self._levels(fit, sums))
            lengths = fit.lengths * np.exp(np.clip(response(observed, own) - centre, -0.2, 0.2))
            look = self._look(fitter.at(observed, own, lengths, fit.camera), sums)
            keys = self.family.geometry(lengths, look)
            return np.log(np.abs([*lengths, *keys.values()])) / _STEP

        return batches.estimate(logarithms)

    @cached_property
    def edges_seen(self) -> float:
        """About how many edges between shapes of different colours the images show."""
        if not self.family.has_edges:
            return math.inf
        fit, pixels = self.fit, self.texture.pixels
        if not self.family.has_palette:
            near = self.family.correlation(np.ones(1), fit.lengths, self.look.levels)[0]
            return pixels * min(fit.sill * (1 - near) / max(1 - fit.noise, 1e-6), 1) ** 2
        shares = self.look.colours()[0]
        return 2 * (1 - shares @ shares) * pixels / self.family.width(fit.lengths) ** 2

    @property
    def is_sparse(self) -> bool:
        """Whether the images show too few edges to tell models apart."""
        return self.edges_seen < _SPARSE

    @cached_property
    def _least_error(self) -> float:
        """Of the first length's logarithm. The jackknife misses what all the pieces share."""
        own = self.family.least_error(self.fit.lengths, self.texture.pieces.shapes)
        if self.family.has_palette and self.texture.length < _TINY:
            shares, _, noises = self.look.colours()
            spread = math.sqrt(shares @ (noises - shares @ noises) ** 2)
            own = math.hypot(own, _UNEQUAL_NOISE * spread)
        counting = _COUNTING if self.family.has_palette else _COUNTING_LEAVES
        return max(own, counting / math.sqrt(self.edges_seen))

    @property
    def _powers(self) -> Array:
        """Each key is proportional to this power of the first length."""
        longer = self.fit.lengths * np.exp(np.arange(len(self.fit.lengths)) == 0, dtype=float)
        other = self.family.geometry(longer, self.look)
        return np.log([other[key] / value for key, value in self.geometry.items()])

    @property
    def geometry(self) -> dict[str, float]:
        return self.family.geometry(self.fit.lengths, self.look)

    def intervals(self) -> dict[str, Interval]:
        lengths, texture, keys = self.fit.lengths, self.texture, self.geometry
        found = self._logarithms[len(lengths) :]
        least = np.abs(self._powers) * self._least_error
        if "coverage" in keys:
            odds = _COUNTING_ODDS / math.sqrt(self.edges_seen)
            mixed = _MIXING * (1 - self.fit.kept[0]) / keys["coverage"]
            least[-1] = math.hypot(odds * (1 - keys["coverage"]), mixed)
        if "r_max" in keys:
            least[-1] = math.hypot(least[-1], _PIXEL_ERROR / keys["r_max"])
        known = Estimate(found.value, least)
        least = known.margin / replace(found, error=np.array(1.0)).margin  # it needs no Student's t
        found = replace(found, error=np.hypot(np.maximum(found.error, least), _BIAS))
        at_bound = bool(np.abs(np.log(lengths[0] / self._bounds[0])).min() < 0.01)
        rare = self.family.rare_size(lengths, sum(piece.size for piece in texture.pieces.arrays))
        reach = texture.batches.statistic.reach
        seen = Resolution(max(1.0, 2 * self.fit.camera.blur), texture.side, rare, reach)
        intervals = {
            key: interval(key, value, found[k], at_bound, seen)
            for k, (key, value) in enumerate(keys.items())
        }
        size, power = next(iter(keys)), self._powers[0]
        if self.family.has_edges and power and not intervals[size].bound and not texture.is_white:
            intervals[size] = self._opened(intervals[size], float(found[0].margin), power)
        return intervals

    def _opened(self, found: Interval, margin: float, power: float) -> Interval:
        """A few large shapes look like smaller ones, as the frame cuts them and colours repeat.

        So the interval of a size reaches further upwards than downwards, and may have no end.
        """
        if self.fit.lengths[0] < 1.01 * self._bounds[0, 0]:
            return found
        margin = float(np.fmin(margin / abs(power), _WIDEST))
        few = min(margin, 2 * self._least_error)
        room = math.exp(-margin) - _MERGING * margin * few
        ends = np.array([math.exp(-margin), 1 / room if room > 0 else math.inf]) ** power
        return replace(found, below=ends.min(), above=ends.max())

    @cached_property
    def _valley(self) -> dict[int, Array]:
        """The lengths that fit best when the second is moved down or up by its error.

        Leaves of nearly one size fix only a mean of the two, so they must not move independently.
        """
        fit, law = self.fit, self._correlation(self.look.levels)

        def lengths(sign: int) -> Array:
            second = np.clip(fit.lengths[1] * math.exp(sign * self._steps[1]), *self._bounds[1])
            first = self._fitter(fit.camera).fit(
                self._observed,
                lambda distance, first: law(distance, np.append(first, second)),
                self._bounds[:1],
                fit.camera,
                fit.lengths[:1],
                lambda _: fit.camera.blur,
            )
            return np.append(first.lengths, second)

        return {sign: lengths(sign) for sign in (-1, 1)}

    @cached_property
    def _steps(self) -> Array:
        errors = np.nan_to_num(self._logarithms.error[: len(self.fit.lengths)], nan=_MOST_NUDGE / 2)
        return np.maximum(errors, self._least_error).clip(_LEAST_NUDGE, _MOST_NUDGE)

    def nudged(self, signs: Array) -> tuple[Array, Appearance]:
        """Other lengths, with the sill and noise that then fit, and another look."""
        look, own = self.look, signs[NUDGES : NUDGES + len(self._steps)]
        lengths = self.fit.lengths * np.exp(own * self._steps)
        if isinstance(self.family, Leaves) and len(own) > 1:
            step = min(self._steps[0], _LEAST_NUDGE + self._least_error)
            lengths = self._valley[int(own[1])] * np.exp([own[0] * step, 0])
        lengths = np.clip(lengths, *self._bounds.T)
        fitter = self._fitter(look.camera)
        if not self.texture.is_white and not fitter.is_tied:
            law = self._correlation(look.levels)
            look = self._look(fitter.at(self._observed, law, lengths, look.camera))
        is_matched = not self._exact and not self._has_crosses(look.camera) and not self.is_sparse
        return lengths, look.nudged(signs[:NUDGES] * (_MATCHED if is_matched else 1))
