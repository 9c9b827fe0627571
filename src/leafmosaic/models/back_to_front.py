"""Dead leaves as they fall: the Markov chain of Lee's Eq. 7."""

import math
from typing import ClassVar

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic.geometry.germs import Germs
from leafmosaic.models.first_leaves import FirstLeaves


class BackToFront(FirstLeaves):
    """Disks of the cubic law, each laid over those before it. A pixel shows its leaf's number."""

    has_labels: ClassVar[bool] = True

    stop_when_covered: bool

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        x, y, radius = Germs(size[::-1], self.radii()).draw(rng, self.leaves)[..., None]
        down, across = (np.arange(side) + 0.5 for side in size)
        over = ((across - x) ** 2)[:, None] < (radius**2 - (down - y) ** 2)[..., None]
        shown = np.zeros(size, np.int32)
        for number, leaf in enumerate(over, start=1):
            shown[leaf] = number
            if self.stop_when_covered and shown.all():
                break
        return {"image": shown.astype(np.float32)} | ({"labels": shown} if labels else {})

    def check_limits(self, size: Size) -> None:
        tests = math.prod(size) * self.leaves
        limits.require_within(
            tests, limits.PIXELS, "pixels of leaves", "lower size or model.leaves"
        )
