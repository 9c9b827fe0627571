"""Square bombing on the grid, as Ahuja and Rosenfeld simulate it (1981, Sec. III-C)."""

import math
from functools import reduce

import numpy as np

from leafmosaic import limits
from leafmosaic.arrays import Sample, Size
from leafmosaic.models.base import Sampler
from leafmosaic.parameters import Count, NonNegative


class GridSquares(Sampler):
    """Upright squares on a digital Poisson process, with `depth` centres per square's area.

    The law is that of `bomb_mask` with the same squares, and the cost does not grow with `depth`.
    """

    side: Count
    depth: NonNegative

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        (rows, columns), shifts = size, range(self.side)
        draws = rng.random((rows + self.side - 1, columns + self.side - 1), dtype=np.float32)
        corners = draws < -math.expm1(-self.depth / self.side**2)
        tall = reduce(np.logical_or, (corners[k : k + rows] for k in shifts))
        return {"image": reduce(np.logical_or, (tall[:, k : k + columns] for k in shifts))}

    def check_limits(self, size: Size) -> None:
        places = math.prod(length + self.side for length in size)
        limits.require_within(places, limits.PIXELS, "grid points", "lower size or model.side")
