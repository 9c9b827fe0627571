"""Square bombing on the grid, as Ahuja and Rosenfeld simulate it (1981, Sec. III-C)."""

import math

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.bulk_random import fill_uniform
from leafmosaic._shared.parameters import Count, NonNegative
from leafmosaic.models.base import Sampler


class GridSquares(Sampler):
    """Upright squares on a digital Poisson process, with `depth` centres per square's area.

    The law is that of `bomb_mask` with the same squares, and the cost does not grow with `depth`.
    """

    stored_bytes_per_pixel = 1 / 8

    side: Count
    depth: NonNegative

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        rows, columns = size
        draws = fill_uniform(rng, np.empty([length + self.side - 1 for length in size], np.float32))
        corners = draws < -math.expm1(-self.depth / self.side**2)
        stride, covered = corners.shape[1], corners.ravel()
        for step in (stride, 1):  # on the flat array, where shifts are cheapest
            spanned = 1
            while spanned < self.side:
                shift = min(spanned, self.side - spanned)
                covered = covered[: -shift * step] | covered[shift * step :]
                spanned += shift
        whole_rows = np.append(covered, np.zeros(self.side - 1, bool)).reshape(rows, stride)
        return {"image": whole_rows[:, :columns]}

    def check_limits(self, size: Size) -> None:
        places = math.prod(length + self.side for length in size)
        limits.require_within(places, limits.PIXELS, "grid points", "lower size or model.side")
