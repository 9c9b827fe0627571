"""Moments of box averages of light (Chainais 2005, Eqs. 1 and 2)."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.parameters import Count, Positive

_CHUNK = 2**15


class Boxes(ImageStatistic):
    """Sums "moments" (scale, order) and "boxes" (scale) over disjoint squares, or cubes or runs.

    The image is cut to whole boxes of the largest fitted scale, so that all fitted scales see the
    same pixels. A box with a masked or negative pixel is left out.
    """

    scales: Annotated[tuple[Count, ...], Field(min_length=2)]
    orders: Annotated[tuple[Annotated[float, Field(gt=0, le=16)], ...], Field(min_length=1)]
    fit_range: tuple[Count, Count]
    power: Annotated[Positive, Field(le=16)]
    """Pixels are raised to this before they are averaged: a in Q^a."""
    normalise: bool
    """Divide each image by its mean, so that bright images do not outweigh the others."""

    @model_validator(mode="after")
    def _check_boxes(self) -> Self:
        if any(a >= b for values in (self.scales, self.orders) for a, b in pairwise(values)):
            raise ValueError("scales and orders must rise")
        if self.fitted.sum() < 2:
            raise ValueError(f"fit_range={list(self.fit_range)} must hold two of the scales")
        return self

    @property
    def fitted(self) -> Array:
        """Which scales tau(q) is fitted over."""
        return np.array([self.fit_range[0] <= side <= self.fit_range[1] for side in self.scales])

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image = self.pixels(sample)
            largest = int(np.max(np.array(self.scales)[self.fitted]))
            image = _whole_boxes(image, largest) if min(image.shape) >= largest else image
            if not (image.min() >= 0 and image.max() < np.inf):
                image = np.where(np.isfinite(image) & (image >= 0), image, np.nan)
            unit = np.float64(np.fmax.reduce(image, axis=None) or 1)
            image = image / np.float32(unit)  # at most 1, so that no power overflows
            if self.power != 1:
                image **= self.power
            levels = [level.ravel() for level in self._averages(image)]
            levels = [v[~np.isnan(v)] if np.isnan(v.sum()) else v for v in levels]
            unit = (
                levels[0].size / levels[0].sum(dtype=float) if self.normalise else unit**self.power
            )
            if not np.isfinite(unit):  # all masked, or black
                levels, unit = [level[:0] for level in levels], np.float64(1)
            return {
                "moments": np.array([self._moments(level, unit) for level in levels]),
                "boxes": np.array([level.size for level in levels]),
            }

    def _averages(self, image: Array) -> Iterator[Array]:
        """Each scale is made from the one before, if that divides it."""
        level, last = image, 1
        for side in self.scales:
            level = _coarsen(image, side) if side % last else _coarsen(level, side // last)
            last = side
            yield level

    def _moments(self, values: Array, unit: np.float64) -> Array:
        """Each power is the last one times a step, which evenly spaced orders share."""
        steps = np.diff(self.orders, prepend=0).tolist()
        sums = np.zeros(len(steps))
        for start in range(0, len(values), _CHUNK):
            chunk = values[start : start + _CHUNK] * unit
            factors = {step: chunk**step for step in set(steps)}
            running = np.ones_like(chunk)
            for k, step in enumerate(steps):
                running *= factors[step]
                sums[k] += running.sum()
        return sums


def _whole_boxes(image: Array, side: int) -> Array:
    return image[tuple(slice(length - length % side) for length in image.shape)]


def _coarsen(image: Array, side: int) -> Array:
    if side == 1:
        return image
    image = _whole_boxes(image, side)
    if not image.size:
        return image
    for axis in range(image.ndim):
        before = (slice(None),) * axis
        image = reduce(np.add, (image[(*before, slice(k, None, side))] for k in range(side)))
    return image / side**image.ndim
