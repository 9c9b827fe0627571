"""Fits any model to photographs by the same four keys: one of its own, a gain, a blur and noise."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.streams import stream
from leafmosaic.models.base import Sampler
from leafmosaic.models.camera import Camera
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.item import Ensemble
from leafmosaic.statistics import distribution
from leafmosaic.statistics.derivative import Derivative
from leafmosaic.statistics.distribution import EDGES

_LEAST, _START, _MOST = (0.1, 0.2, 0.001), (1, 0.6, 0.1), (10, 3, 1)
"""The gain over that without a camera, the blur, and the noise over the std of D on pixels.

A blur of 0.2 pixels changes nothing.
"""
_WEIGHTS = 1, 1, 0.1
"""A model whose quartile is too wide without noise is still to get the two stds."""


def halves(images: Ensemble) -> list[Ensemble]:
    """The even batches and the odd ones. Their counts are right to within a batch's remainder."""

    def half(first: int) -> Ensemble:
        count, sums = (images.count + 1 - first) // 2, images.measured.items()
        own = {key: Batches(each.statistic, each.parts[first::2], count) for key, each in sums}
        return Ensemble(images.model, images.size, count, own)

    return [half(0), half(1)]


def _widths(sums: Sums) -> Array:
    """The std of D at two scales, and the lower quartile of |D| at the finer, which noise sets."""
    counts = sums["counts"][0]
    middle = len(counts) // 2
    below = np.cumsum(counts[middle:] + counts[middle::-1]) - counts[middle]
    quartile = np.interp(below[-1] / 4, below, EDGES[middle + 1 :])
    return np.array([*distribution.std(sums), quartile])


@dataclass(frozen=True)
class Fit:
    """A model of log light, and how it is photographed."""

    model: Sampler
    gain: float
    camera: Camera

    def taken(self, logs: Array, rng: np.random.Generator) -> Sample:
        return {"image": self.camera.log_contrast(self.gain * logs, rng)}

    def steadied(self, taken: Batches, logs: Iterable[Array]) -> Batches:
        """A cascade's covariance through the camera, with little sampling error.

        The products of the same images without the camera give way to their exact expectation.
        """
        model, pairs = self.model, taken.statistic
        if not isinstance(model, Cascade):
            return taken
        offsets = [np.outer(steps, pairs.lags) for steps in zip(*pairs.directions, strict=True)]
        exact = model.theory.log_covariance(offsets, model.inner, model.outer)
        parts = []
        for own, image in zip(taken.parts, logs, strict=True):
            chance = pairs.measure({"image": image})["products"] - exact * own["pairs"]
            parts.append(own | {"products": own["products"] - self.gain**2 * chance})
        return replace(taken, parts=parts)


@dataclass(frozen=True)
class Target:
    """The derivative D of the photographs, to which a model is fitted on one image."""

    steps: Batches
    sides: tuple[int, int]
    """The side of the blocks that are fitted, and a larger one."""
    seed: int

    def _drawn(self, model: Sampler, size: int) -> Array:
        return model.sample((size, size), stream(self.seed, "pilot", 0))["image"]

    def _measured(self, logs: Array, scales: tuple[int, ...]) -> Sums:
        statistic: Derivative = self.steps.statistic.model_copy(update={"scales": scales})
        return statistic.measure({"image": logs})

    def _own(self, scales: tuple[int, ...]) -> Sums:
        rows = [self.steps.statistic.scales.index(scale) for scale in scales]
        return {key: sums[rows] for key, sums in self.steps.total.items()}

    def shaped(
        self,
        model: Sampler,
        size: int,
        key: str,
        tried: Sequence[float],
        quantity: Callable[[Sums], Any],
    ) -> Sampler:
        """The model with the value of `key` that matches a positive quantity of D at `sides`."""
        images = (self._drawn(model.model_copy(update={key: value}), size) for value in tried)
        found = np.log([quantity(self._measured(logs, self.sides)) for logs in images])
        order, wanted = np.argsort(found), np.log(quantity(self._own(self.sides)))
        value = np.exp(np.interp(wanted, found[order], np.log(tried)[order]))
        return model.model_copy(update={key: float(np.nan_to_num(value, nan=tried[0]))})

    def photographed(self, model: Sampler, size: int) -> Fit:
        """The gain and the camera that match the three `_widths`, on pixels and on blocks."""
        scales, logs = (1, self.sides[0]), self._drawn(model, size)
        wanted, plain = (_widths(s) for s in (self._own(scales), self._measured(logs, scales)))
        if not plain[1] > 0:  # the pilot holds no pulse or edge
            return Fit(model, 1, Camera())
        floor = _LEAST[2] * wanted[0]

        def fit(keys: Array) -> Fit:
            gain, blur, noise = np.exp(keys) * [wanted[1] / plain[1], 1, wanted[0]]
            return Fit(model, float(gain), Camera(blur=blur, noise=noise))

        def misses(keys: Array) -> Array:
            seen = fit(keys).taken(logs, stream(self.seed, "pilot", 1))["image"]
            found = _widths(self._measured(seen, scales))
            return np.log((found + floor) / (wanted + floor)) * _WEIGHTS

        def slopes(keys: Array, step: float = 0.02) -> Array:
            here = misses(keys)
            return np.transpose([misses(keys + move) - here for move in step * np.eye(3)]) / step

        ends, tolerances = np.log([_LEAST, _MOST]), {"ftol": 0.02, "gtol": 1e-5, "max_nfev": 12}
        return fit(
            scipy.optimize.least_squares(misses, np.log(_START), slopes, ends, **tolerances).x
        )
