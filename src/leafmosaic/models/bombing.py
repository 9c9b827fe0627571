"""Coverage mosaics (Schachter and Ahuja 1979, Sec. 4; Ahuja and Rosenfeld 1981, Sec. III-B)."""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.geometry.occlusion import Fragments, Screen
from leafmosaic.geometry.subpixels import centres
from leafmosaic.models.bombs import Bombs
from leafmosaic.models.palette import Colour, Coloured, Covariance, Palette, unpadded


class Bombing(Bombs, Coloured):
    """Coloured shapes dropped on a ground; where they overlap, the top one shows."""

    has_labels: ClassVar[bool] = True

    ground: Colour
    ground_variance: Covariance

    def palette(self) -> Palette:
        """Colour 0 is the ground."""
        return Palette.of(
            [self.ground, *self.means], [self.ground_variance, *self.colour_variances]
        )

    def subpixels(self, size: Size) -> Size:
        return tuple((side + 2 * self.filter_reach) * self.supersample for side in size)

    def lay(
        self, screen: Screen, rng: np.random.Generator
    ) -> Iterator[tuple[Array, Fragments, Array]]:
        """Bomb `screen`. Yield grains, the fragments that show, and the colours of those bombs."""
        for grains in self.fall((screen.width, screen.height), self.supersample, rng):
            for fragments in screen.paint(grains, self.outline):
                yield grains, fragments, 1.0 + self.draw_colours(rng, fragments.grains)[None]
            if not screen.uncovered:
                break

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step = self.filter_reach, self.supersample
        sensor = Sensor(self.subpixels(size), 1, sigma=None, channels=1, labels=True)
        for _, fragments, colours in self.lay(sensor.screen, rng):
            sensor.add(fragments, colours)
        colours = sensor.image().astype(np.uint8)
        image = self.finish(self.paint(colours, sensor.labels, rng), padding)
        maps: Sample = {"labels": sensor.labels, "colours": colours} if labels else {}
        return {"image": image} | {k: unpadded(centres(v, step), padding) for k, v in maps.items()}

    def check_limits(self, size: Size) -> None:
        subpixels = math.prod(self.subpixels(size))
        limits.require_within(
            subpixels, limits.PIXELS, "subpixels", "lower size or model.supersample"
        )
        self.check_noise(tuple(side + 2 * self.filter_reach for side in size))
        super().check_limits(size)
