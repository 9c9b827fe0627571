"""Differences of horizontally adjacent block means (Lee's Eq. 23)."""

from typing import ClassVar

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.parameters import Count, Range
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.classes import GROUPS
from leafmosaic.statistics.distribution import stacked, tally


class Derivative(ImageStatistic):
    """The "counts" and "moments" of D at each scale. `holes.pyramid` deals with masks."""

    scales: Lengths
    alpha_scale: Count
    """Where the generalised Laplace law is fitted."""
    fit_range: Range
    """The scales that the scaling exponent is fitted over."""

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            levels = holes.pyramid(self.pixels(sample), self.scales)
            return stacked([_tally_steps(level.means, level.noise) for level in levels])


class GroupDerivative(ImageStatistic):
    """The same with a leading axis for GROUPS. Both blocks lie wholly in the group."""

    needs_labels: ClassVar[bool] = True

    scales: Lengths

    def measure(self, sample: Sample) -> Sums:
        differences = _differences(self.pixels(sample), self.scales)
        owners = [_common_group(sample["groups"], side) for side in self.scales]
        return stacked(
            [
                stacked(
                    [tally(d[owner == k]) for d, owner in zip(differences, owners, strict=True)]
                )
                for k in range(1, len(GROUPS) + 1)
            ]
        )


def _tally_steps(means: Array, noise: Array | None) -> Sums:
    rows = np.atleast_2d(means)
    both = None if noise is None else np.atleast_2d(noise[..., 1:] + noise[..., :-1])
    return add_up(
        tally(np.diff(rows[strip]), None if both is None else both[strip])
        for strip in blocks.strips(rows)
    )


def _differences(image: Array, scales: tuple[int, ...]) -> list[Array]:
    with np.errstate(all="ignore"):
        return [level[..., 1:] - level[..., :-1] for level in blocks.pyramid(image, scales)]


def _common_group(groups: Array, side: int) -> Array:
    """The group of each pair of adjacent blocks, or 0 if they hold more than one."""
    low, high = (blocks.combine(extreme, groups, side) for extreme in (np.minimum, np.maximum))
    pure = np.where(low == high, low, 0)
    return np.where(pure[:, 1:] == pure[:, :-1], pure[:, 1:], 0)
