"""Moments of box averages of light (Chainais 2005, Eqs. 1 and 2)."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.measure import blocks
from leafmosaic.measure.base import ImageStatistic, Statistic
from leafmosaic.parameters import Count, Positive

_CHUNK = 2**15

Power = Annotated[Positive, Field(le=16)]


class Boxes(ImageStatistic):
    """Sums "moments" (scale, order) and "boxes" (scale) over disjoint squares, or cubes or runs.

    The image is cut to whole boxes of the largest fitted scale, so that all fitted scales see the
    same pixels. A box with a masked or negative pixel is left out.
    """

    scales: Annotated[tuple[Count, ...], Field(min_length=2)]
    orders: Annotated[tuple[Annotated[float, Field(gt=0, le=16)], ...], Field(min_length=1)]
    fit_range: tuple[Count, Count]
    power: Power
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
            image = blocks.whole_blocks(image, largest) if min(image.shape) >= largest else image
            if not (image.min() >= 0 and image.max() < np.inf):
                image = np.where(np.isfinite(image) & (image >= 0), image, np.nan)
            unit = np.float64(np.fmax.reduce(image, axis=None) or 1)
            image = image / np.float32(unit)  # at most 1, so that no power overflows
            if self.power != 1:
                image **= self.power
            levels = [level.ravel() for level in blocks.pyramid(image, self.scales)]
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


class BoxesOfPowers(Statistic):
    """The sums of `boxes` for the image raised to each of the `powers`, along a first axis."""

    boxes: Boxes
    powers: Annotated[tuple[Power, ...], Field(min_length=1)]

    def raised(self, index: int) -> Boxes:
        return self.boxes.model_copy(update={"power": self.boxes.power * self.powers[index]})

    def measure(self, sample: Sample) -> Sums:
        if self.boxes.domain == "light":  # converted once for all the powers
            with np.errstate(all="ignore"):
                sample = {"image": self.boxes.pixels(sample), "is_light": np.array(True)}
        parts = [self.raised(k).measure(sample) for k in range(len(self.powers))]
        return {key: np.array([part[key] for part in parts]) for key in parts[0]}
