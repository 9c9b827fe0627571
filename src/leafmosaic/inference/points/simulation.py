"""Draws patterns of a model in the windows of the data, and summarises them as the data are."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.streams import stream
from leafmosaic.inference.points.fits import INHIBITION, POISSON, Fits, Summaries, fitted
from leafmosaic.inference.points.frames import Frame
from leafmosaic.models.points import Matern, NeymanScott, PointProcess
from leafmosaic.statistics.ripley import Ripley

_VISIBLE = 0.05
"""A step of the coordinates, over the distance within which there is about one pair."""


@dataclass(frozen=True)
class Experiment:
    """The data's frames, how far K is tested in them, and how often each model is simulated."""

    frames: list[Frame]
    ripley: Ripley
    simulations: int
    seed: int

    @cached_property
    def radii(self) -> Array:
        return self.ripley.edges[1:]

    @cached_property
    def area(self) -> float:
        """Of all the patterns together."""
        return sum(frame.window.area * len(frame.patterns) for frame in self.frames)

    @cached_property
    def patterns(self) -> int:
        return sum(len(frame.patterns) for frame in self.frames)

    @cached_property
    def count(self) -> int:
        return sum(frame.count for frame in self.frames)

    @property
    def intensity(self) -> float:
        return self.count / self.area

    @cached_property
    def pairs_per_k(self) -> float:
        """About how many pairs are within a distance, over K at that distance."""
        each = ((len(own), frame.window.area) for frame in self.frames for own in frame.patterns)
        return sum(n * (n - 1) / 2 / area for n, area in each)

    @cached_property
    def rounding(self) -> float:
        """The step of the data's coordinates if it shows in K, and otherwise 0."""
        step = max(float(frame.grid[0].max()) for frame in self.frames)
        return step if step * math.sqrt(self.pairs_per_k) > _VISIBLE else 0

    def fitted(self, model: str, found: Summaries) -> Fits:
        return fitted(model, self.radii, found, self.area, self.patterns)

    def simulated(
        self, model: str, keys: Iterable[Mapping[str, float]], first: int = 0
    ) -> Summaries:
        """A row for each set of keys. With no two points in a pattern, K is 0."""
        rows = []
        for number, own in enumerate(keys, first):
            rng = stream(self.seed, model, number)
            drawn = [_scattered(frame, model, own, rng) for frame in self.frames]
            if self.rounding:
                drawn = list(map(_rounded, drawn, self.frames))
            rows.append(self._summary(drawn))
        return Summaries(*map(np.array, zip(*rows, strict=True)))

    def _summary(self, frames: list[Frame]) -> tuple[Array, float, float]:
        rises, pairs, gap = np.zeros(self.ripley.rings), 0, math.inf
        for frame in frames:
            for sample in frame.samples():
                if (count := len(sample["points"])) > 1:
                    weighted, _, least = self.ripley.pairs(sample)
                    rises += 2 * frame.window.area**2 * weighted
                    pairs, gap = pairs + count * (count - 1), min(gap, least)
        points = max(sum(frame.count for frame in frames), 0.5)
        return rises.cumsum() / max(pairs, 1), points / self.area, gap


def _rounded(drawn: Frame, like: Frame) -> Frame:
    steps, origin = like.grid
    divisors, sides = np.where(steps > 0, steps, 1), like.window.sides
    nearest = (np.rint((own - origin) / divisors) * steps + origin for own in drawn.patterns)
    both = zip(nearest, drawn.patterns, strict=True)
    return Frame([np.where(steps > 0, *pair).clip(0, sides) for pair in both], like.window)


def _scattered(
    frame: Frame, model: str, keys: Mapping[str, float], rng: np.random.Generator
) -> Frame:
    """Poisson patterns keep the counts, and any box made from the points, for an exact test."""
    window = frame.window
    if model == POISSON:
        points = window.uniform(frame.count, rng)
        if frame.margin is not None:
            shares = (points - points.min(axis=0)) / np.ptp(points, axis=0)
            points = frame.margin + shares * (window.sides - 2 * frame.margin)
        return Frame(np.split(points, np.cumsum(list(map(len, frame.patterns)))[:-1]), window)
    kind: type[PointProcess] = Matern if model == INHIBITION else NeymanScott
    process = kind.model_construct(None, **keys)  # its bounds are meant for pixels
    drawn = (process.scatter(window.sides, rng) for _ in frame.patterns)
    return Frame([points[window.holds(points)] for points in drawn], window)
