"""Moves a model's keys by Gauss-Newton steps, until the statistics of its samples match the data's.

Each round draws new images, so that the noise of no one set is fitted, and the last rounds average
their steps. A subclass says which statistics are matched, and how their slopes are found.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.parameters import Count, NonNegative, Parameters, Positive


class Key(Parameters):
    """A fitted key. Its place moves in units, by addition, or by multiplication if `log`."""

    unit: Positive
    range: tuple[float, float]
    log: bool = False

    def place(self, value: float) -> float:
        return (math.log(value) if self.log else value) / self.unit

    def value(self, place: float) -> float:
        return float(math.exp(place * self.unit) if self.log else place * self.unit)


class SearchSettings(Parameters):
    rounds: Count
    averaged: Count
    prior: NonNegative
    damping: Positive


class Linearised(NamedTuple):
    """The statistics near one point, in standard errors."""

    slopes: Array
    """(statistic, key)"""
    gaps: Array
    """The data less the model."""
    longest: Array | float
    """How many units each key may move before the slopes cease to hold."""


class Search(ABC):
    start: Array

    def __init__(self, keys: Mapping[str, Key], settings: SearchSettings) -> None:
        self._schedule = settings
        ends = [[*map(key.place, key.range)] for key in keys.values()]
        self.low, self.high = np.reshape(ends, (-1, 2)).T

    @abstractmethod
    def linearised(self, places: Array, turn: int, settled: int) -> Linearised:
        """Simulate round `turn`, whose step will be averaged with `settled` - 1 earlier ones."""

    def step(self, places: Array, local: Linearised) -> Array:
        """The damped least-squares step, within bounds and drawn weakly towards the start."""
        settings, eye = self._schedule, np.eye(len(places))
        rows = np.vstack([local.slopes, settings.prior * eye, settings.damping * eye])
        wanted = np.concatenate([local.gaps, settings.prior * (self.start - places), 0 * places])
        room = np.clip([self.low - places, self.high - places], -local.longest, local.longest)
        return scipy.optimize.lsq_linear(rows, wanted, tuple(room), method="bvls").x

    def moved(self, places: Array, step: Array) -> Array:
        return np.clip(places + step, self.low, self.high)

    def descent(self) -> Iterator[Array]:
        """The places after each round."""
        settings, places = self._schedule, self.start
        for turn in range(settings.rounds):
            settled = max(turn - settings.rounds + settings.averaged + 1, 1)
            step = self.step(places, self.linearised(places, turn, settled))
            places = self.moved(places, step / settled)
            yield places
