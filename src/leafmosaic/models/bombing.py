"""Coverage mosaics (Schachter and Ahuja 1979, Sec. 4; Ahuja and Rosenfeld 1981, Sec. III-B)."""

import math
from typing import ClassVar

import numpy as np

from leafmosaic import limits
from leafmosaic.arrays import Sample, Size
from leafmosaic.geometry.blocks import centres
from leafmosaic.geometry.fragments import Sensor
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

    def _subpixels(self, size: Size) -> Size:
        return tuple((side + self.mean_filter - 1) * self.supersample for side in size)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        padding, step, subpixels = self.mean_filter // 2, self.supersample, self._subpixels(size)
        sensor = Sensor(subpixels, 1, sigma=None, channels=1, labels=True)
        for grains in self.fall(subpixels[::-1], step, rng):
            for fragments in sensor.screen.paint(grains, self.outline):
                sensor.add(fragments, 1.0 + self.draw_colours(rng, fragments.grains)[None])
            if not sensor.screen.uncovered:
                break
        colours = sensor.image().astype(np.uint8)
        image = self.finish(self.palette().paint(colours, step, rng), padding)
        maps: Sample = {"labels": sensor.labels, "colours": colours} if labels else {}
        return {"image": image} | {k: unpadded(centres(v, step), padding) for k, v in maps.items()}

    def check_limits(self, size: Size) -> None:
        subpixels = math.prod(self._subpixels(size))
        limits.require_within(
            subpixels, limits.PIXELS, "subpixels", "lower size or model.supersample"
        )
        super().check_limits(size)
