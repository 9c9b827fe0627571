"""One family of models, fitted to a texture: its samples, its test and its result."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.inference.results import ModelFit
from leafmosaic.inference.textures import discrepancies, flatness
from leafmosaic.inference.textures.appearance import Appearance, Camera
from leafmosaic.inference.textures.estimator import Estimator
from leafmosaic.inference.textures.families import AVERAGING, Family
from leafmosaic.inference.textures.fields import Cascade, Process
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.statistics.rings import Rings, ring_variogram

_LEVELS = ("mean", "means", "ground", "histogram")
_FEW_TILES, _FEW_EDGES = 4, 10
"""Samples with fewer differ so much that more of them are needed."""
_CLOSE_CALL = 2.0
"""A rejection by less than this factor is checked with more samples."""
_MIMIC = 0.5
"""A blur below this looks much like pixels that average."""
_FLATNESS_SHARE = 0.25
"""The test of flatness runs at this share of the significance."""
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
        self.estimator = Estimator(texture, family, camera)
        self.fit, self.look = self.estimator.fit, self.estimator.look
        self.error = math.nan
        self.p_value: float | None = None
        self.excess = math.nan
        """The texture's discrepancy over the largest that passes."""
        self.twin: Candidate | None = None
        """Bombs of the other colour, if they fit too."""
        self._rng, self._side = rng, texture.sample_side(family.sample_side(self.fit.lengths))
        self._nudged = [self.estimator.nudged(signs[1:]) for signs in discrepancies.ROUND]
        self._tiles: list[Array] = []
        self._corners: list[Array] = []
        self._slopes: list[float] = []
        self._simulate(1)

    def _simulate(self, rounds: int) -> None:
        """Draw samples, and mask and measure them as the texture was."""
        masks, size = self.texture.masks(self._side), (self._side, self._side)
        for lengths, look in self._nudged * rounds:
            image = self.family.draw(lengths, look, size, self._rng)
            if masks:
                image = np.where(masks[self._rng.integers(len(masks))], np.nan, image)
            self._tiles.append(self.texture.edges.measure(image))
            self._corners.append(_fullest(image, _VARIOGRAM_SIDE))
            if self.estimator.is_sparse:
                self._slopes.append(flatness.least_slope(image, self._side))

    @property
    def features(self) -> discrepancies.Features:
        return discrepancies.Features.of(self._tiles)

    def test(self) -> None:
        """Compare the texture's discrepancy with those of many sets of the model's own samples.

        It is the worse of two: in the features of the edges, and in the rises of the variogram.
        If the images show few edges, the shapes must also be flat inside.
        """
        texture, settings = self.texture, self.texture.settings
        edges = self.estimator.edges_seen * self._side**2 / texture.pixels
        is_uneven = len(self._tiles[0]) < _FEW_TILES or edges < _FEW_EDGES
        self._simulate(settings.rounds * (3 if is_uneven else 1))
        self._compare()
        if 1 < self.excess < _CLOSE_CALL:
            self._simulate(2 * settings.rounds)
            self._compare()

    def _compare(self) -> None:
        texture, settings = self.texture, self.texture.settings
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
        if self._slopes:
            own = [flatness.least_slope(piece, self._side) for piece in texture.pieces.arrays]
            flat = flatness.p_value(own, self._slopes, self._rng) / _FLATNESS_SHARE
            self.p_value = min(self.p_value, flat)
            self.excess = max(self.excess, settings.significance / flat)

    @property
    def is_noise(self) -> bool:
        """Whether it is the one model of white noise, and the texture is that."""
        return self.texture.is_white and isinstance(self.family, Process)

    @property
    def is_too_smooth(self) -> bool:
        """Whether the texture has a few exact levels, which the model cannot keep to."""
        return bool(self.texture.pieces.exact) and not self.family.has_edges

    @property
    def objection(self) -> str | None:
        """Why it does not fit, once it is tested."""
        texture, settings = self.texture, self.texture.settings
        if texture.is_white and not self.is_noise:
            return "neighbouring pixels are hardly more alike than distant ones, as in white noise"
        if self.is_too_smooth:
            return f"the images hold only a few exact levels, and {self.family.name} has no edges"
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
        if AVERAGING not in self.estimator.cameras:
            return None
        other = replace(camera, supersample=AVERAGING.supersample if camera.supersample == 1 else 1)
        other = AVERAGING if 0 < camera.blur < _MIMIC else other
        candidate = Candidate(self.texture, self.family, self._rng, other)
        candidate.error = self.error
        return candidate

    def result(self) -> ModelFit:
        """The fit in the units of the images, rounded for the command line."""
        family, pieces = self.family, self.texture.pieces
        unit, look = pieces.deviation, self.look
        look = replace(look, deviation=look.deviation * unit, noise=look.noise * unit**2)
        look = replace(look, mean=pieces.mean, unit=1.0, exact=look.exact and pieces.exact)
        digits = 4 + max(0, math.ceil(math.log10(abs(look.mean) / look.deviation + 0.1)))
        exact = set(look.exact.values) if look.exact else set()
        parameters = {
            key: _rounded(value, digits if key in _LEVELS else 4, exact)
            for key, value in family.keys(self.fit.lengths, look).items()
        }
        estimates = self.estimator.intervals()
        if self.twin:
            others = self.twin.estimator.intervals()
            estimates = {key: found.spanning(others[key]) for key, found in estimates.items()}
        curve = self.fit.curve * unit**2
        if of_light := isinstance(family, Cascade) and family.of_light:
            curve = math.exp(2 * (pieces.mean + unit**2)) * -np.expm1(-curve)  # if log-normal
        return ModelFit(
            model=family.name,
            parameters=parameters,
            estimates=estimates,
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


def _rounded(value: Any, digits: int, exact: set[float]) -> Any:
    """An exact level keeps all the digits that a sample's float32 holds."""
    if isinstance(value, list | np.ndarray):
        return [_rounded(item, digits, exact) for item in value]
    if not isinstance(value, float):
        return value
    return float(str(np.float32(value)) if value in exact else f"{value:.{digits}g}")


def _fullest(image: Array, side: int) -> Array:
    """The corner of that side that has the fewest masked pixels."""
    ends = (slice(side), slice(-side, None))
    corners = (image[rows, columns] for rows in ends for columns in ends)
    return min(corners, key=lambda corner: np.isnan(corner).sum()).copy()
