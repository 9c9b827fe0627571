"""Disk bombing on the grid, after Ahuja and Rosenfeld (1981, Sec. III-C)."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.parameters import NonNegative
from leafmosaic.models.base import Sampler


class GridDisks(Sampler):
    """The pixels within `radius` of a digital Poisson process, with `depth` centres to a disk."""

    radius: Annotated[float, Field(gt=0, le=32)]
    depth: NonNegative

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        steps = np.arange(-math.floor(self.radius), math.floor(self.radius) + 1)
        disk = np.argwhere(np.add.outer(steps**2, steps**2) <= self.radius**2)
        draws = fill_uniform(rng, np.empty([side + len(steps) - 1 for side in size], np.float32))
        centres, covered = draws < -math.expm1(-self.depth / len(disk)), np.zeros(size, bool)
        for top, left in disk.tolist():
            covered |= centres[top : top + size[0], left : left + size[1]]
        return {"image": covered}

    def check_limits(self, size: Size) -> None:
        places = math.prod(side + 2 * self.radius for side in size)
        limits.require_within(places, limits.PIXELS, "grid points", "lower size")
