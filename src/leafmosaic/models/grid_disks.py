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

    stored_bytes_per_pixel = 1 / 8

    radius: Annotated[float, Field(gt=0, le=32)]
    depth: NonNegative

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        reach = math.floor(self.radius)
        steps = np.arange(-reach, reach + 1)
        halves = (np.add.outer(steps**2, steps**2) <= self.radius**2).sum(axis=1) // 2
        draws = fill_uniform(rng, np.empty([side + 2 * reach for side in size], np.float32))
        chance = -math.expm1(-self.depth / int((2 * halves + 1).sum()))
        # The disk's rows, shortest first. Shifts are cheapest on the flat array.
        stride, runs = draws.shape[1], (draws < chance).ravel()
        covered = np.zeros((size[0], stride), bool)
        flat = covered.ravel()[: covered.size - 2 * reach]
        for half in range(reach + 1):
            for top in np.flatnonzero(halves == half).tolist():
                flat |= runs[top * stride + reach - half :][: len(flat)]
            runs = runs[:-2] | runs[1:-1] | runs[2:] if half < reach else runs
        return {"image": covered[:, : size[1]]}

    def check_limits(self, size: Size) -> None:
        places = math.prod(side + 2 * self.radius for side in size)
        limits.require_within(places, limits.PIXELS, "grid points", "lower size")
