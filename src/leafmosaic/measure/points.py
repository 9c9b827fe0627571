"""Pairs of points by distance, for Ripley's K and the pair density (Schachter's Sec. 2)."""

import math
from typing import Annotated

import numpy as np
import scipy
from pydantic import Field

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.base import Statistic
from leafmosaic.parameters import Positive


class Ripley(Statistic):
    """Sums over "patterns" the "points" and, for each ring, the ordered "pairs", per unit area.

    The edge correction is by translation: a pair is divided by the area of the places where it
    would fit in the window. "uncorrected" divides by the whole area.
    """

    reach: Positive
    rings: Annotated[int, Field(ge=1, le=10**4)]

    @property
    def edges(self) -> Array:
        """A ring holds its outer edge."""
        return np.linspace(0, self.reach, self.rings + 1)

    @property
    def reported(self) -> dict[float, int]:
        """The rings that end at 1/8, 1/4, 1/2 and all of the reach, by their outer edges."""
        ends = sorted({math.ceil(self.rings / parts) for parts in (8, 4, 2, 1)})
        return {float(self.edges[end]): end - 1 for end in ends}

    def measure(self, sample: Sample) -> Sums:
        if "points" not in sample:
            raise InputError("Ripley's K needs a point process")
        points, window = sample["points"], sample["window"]
        if self.reach > window.min():
            raise InputError(f"measure.ripley.reach={self.reach:g} is more than the image's side")
        area = window.prod()
        expected = len(points) ** 2 * math.pi * self.reach**2 / area / 2
        remedy = "lower measure.ripley.reach, model.intensity or size"
        limits.require_within(expected, limits.CELLS, "pairs of points", remedy)
        first, second = (
            scipy.spatial.KDTree(points).query_pairs(self.reach, output_type="ndarray").T
        )
        gaps = np.abs(points[first] - points[second])
        ring = np.searchsorted(self.edges[1:-1] ** 2, np.square(gaps).sum(axis=1))
        room = (window - gaps).prod(axis=1)
        return {
            "patterns": np.array(1),
            "points": np.array(len(points) / area),
            "pairs": 2.0 * np.bincount(ring, 1 / room, self.rings),
            "uncorrected": 2 / area * np.bincount(ring, minlength=self.rings),
        }
