"""Samples of a fitted model, and the test of whether the texture could be a set of them."""

import math
from dataclasses import replace

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.textures import discrepancies
from leafmosaic.inference.textures.appearance import Camera
from leafmosaic.inference.textures.families import AVERAGING, Family
from leafmosaic.inference.textures.fields import Process
from leafmosaic.inference.textures.fitted_family import FittedFamily
from leafmosaic.inference.textures.results import ModelFit
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.statistics.rings import Rings, ring_variogram

_FEW_TILES = 4
_VARIOGRAM_SIDE = 168
"""A sample's variogram is taken on a part of at most this side."""


class Candidate(FittedFamily):
    def __init__(
        self,
        texture: Texture,
        family: Family,
        rng: np.random.Generator,
        camera: Camera | None = None,
    ) -> None:
        super().__init__(texture, family, camera)
        self.error = math.nan
        self.p_value: float | None = None
        self.excess = math.nan
        """The texture's discrepancy over the largest that passes."""
        self._rng, self._side = rng, texture.sample_side(family.sample_side(self.fit.lengths))
        self._nudged = [self.nudged(signs[1:]) for signs in discrepancies.ROUND]
        self._tiles: list[Array] = []
        self._corners: list[Array] = []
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
        return self.described(self.error, self.p_value or math.nan, self.fits)


def _fullest(image: Array, side: int) -> Array:
    """The corner of that side that has the fewest masked pixels."""
    ends = (slice(side), slice(-side, None))
    corners = (image[rows, columns] for rows in ends for columns in ends)
    return min(corners, key=lambda corner: np.isnan(corner).sum()).copy()
