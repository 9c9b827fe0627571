"""The search for the keys of a model of which nothing is known.

Its random numbers need not stay in step as a key moves, and its keys may be whole numbers or be
refused. So the slopes come from a regression: each round draws one image at each point of a cloud
about the present keys. The cloud then shrinks to what one image can tell of them.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations_with_replacement
from typing import Annotated, Any, Self

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.inference.simulation.search import Linearised, Search, SearchSettings
from leafmosaic.inference.simulation.simulator import Simulator
from leafmosaic.statistics.pyramid_features import UNITS

_CLOUD = 2.5
"""A cloud's standard deviation, in standard errors of the keys from one image."""
_WIDEST = 0.25
"""The same at most, as a share of a range."""
_FASTEST = 4
"""A cloud shrinks by no more than this factor in a round."""
_WHOLE = 0.5
"""The least standard deviation of a whole number, so that its neighbours are drawn."""
_REACH = 2
"""The longest step, in standard deviations of the cloud."""
_LEADERS = 6
"""The first cloud is as wide as the best few points of the survey lie apart."""
_APART = 0.2
"""Another start lies so far from where the searches have been, as a share of a range."""
_SHRINKAGE = 0.1
"""Steadies a covariance: this much of its diagonal for each feature per row."""
_MOST_CROSSED = 4
"""With more keys the regression has their squares, but not their products."""
_REDRAWS = 6


class OwnSettings(SearchSettings):
    """See config/own_fit.yaml."""

    side: Annotated[int, Field(ge=32)]
    survey_images: Count
    starts: Count
    least_rounds: Count
    round_images: Annotated[int, Field(ge=16)]
    check_images: Annotated[int, Field(ge=50)]
    probe_images: Annotated[int, Field(ge=4)]
    least_error: Positive

    @classmethod
    def with_defaults(cls, values: Mapping[str, Any]) -> Self:
        return cls.checked(read_yaml(CONFIG / "own_fit.yaml") | dict(values), "search")


class CloudSearch(Search):
    slopes: Array
    """(feature, key), from the last round."""

    def __init__(self, simulator: Simulator, settings: OwnSettings, rng: np.random.Generator):
        super().__init__(simulator.model.free, settings)
        self.simulator, self.settings, self.rng = simulator, settings, rng
        self.keys = list(simulator.model.free.values())
        self._cloud = self._next_cloud = np.eye(len(self.keys))
        self._points = np.empty((0, len(self.keys)))
        self._residuals: list[Array] = []
        self._is_settled = False

    def snapped(self, places: Array) -> Array:
        """The places of the values that the model is given."""
        pairs = zip(self.keys, places, strict=True)
        return np.array([key.place(key.setting(place)) for key, place in pairs])

    def grain(self, places: Array) -> Array:
        """How far each whole number is from the next, and 0 for other keys."""
        pairs = zip(self.keys, self.snapped(places), strict=True)
        return np.array([k.whole * (k.place(k.value(at) + 1) - at) for k, at in pairs])

    def run(self, survey: Array) -> Array:
        """Where the search ends, from the first point of `survey`."""
        self.start = places = survey[0]
        spread = np.median(np.abs(survey[1:_LEADERS] - places), axis=0)
        self._cloud = self._widened(np.diag(spread.clip(0.02, _WIDEST) ** 2), places)
        for turn, places in enumerate(self.descent(), start=1):
            if self._is_settled and turn >= self.settings.least_rounds:
                return places
        return places

    def stay(self) -> Array:
        """Without free keys, there is only the scatter to find."""
        rows = self.simulator.at(self.low, 2 * self.settings.round_images)
        if len(rows) < self.settings.round_images // 2:
            raise self.simulator.refusal()
        self._residuals, self.slopes = [rows - rows.mean(axis=0)], np.empty((rows.shape[1], 0))
        return self.low

    def survey(self) -> Array:
        """Points all over the ranges, with those whose samples are most like the data first."""
        count = self.settings.survey_images * (len(self.keys) + 1)
        shares = scipy.stats.qmc.Halton(len(self.keys), rng=self.rng).random(count)
        guess = self.simulator.model.guess()
        tried = [*map(self.snapped, self.low + shares), *([guess] if guess else [])]
        points, rows = self.simulator.at_each(np.array(tried))
        if len(points) < _LEADERS:
            raise self.simulator.refusal()
        scales = np.hypot(scipy.stats.iqr(rows, axis=0) / 2, self.settings.least_error)
        distances = np.log1p(((rows - self.simulator.target) / scales) ** 2).sum(axis=1)
        return points[np.argsort(distances)]

    def _widened(self, cloud: Array, places: Array) -> Array:
        return cloud + np.diag(np.maximum((_WHOLE * self.grain(places)) ** 2 - np.diag(cloud), 0))

    def _scattered(self, places: Array, count: int) -> Array:
        """Points of the cloud, within the ranges."""
        offsets = math.sqrt(3) * self.rng.uniform(-1, 1, (32 * count, len(places)))
        points = places + offsets @ np.linalg.cholesky(self._cloud).T
        is_outside = ((points < self.low) | (points > self.high)).any(axis=1)
        return np.array([*map(self.snapped, points[np.argsort(is_outside, stable=True)[:count]])])

    def _regressed(self, places: Array) -> Array:
        """Draw a cloud, keep its slopes and residuals, and give the features at `places`."""
        size = len(places)
        pairs = combinations_with_replacement(range(size), 2)
        first, second = np.array([p for p in pairs if size <= _MOST_CROSSED or p[0] == p[1]]).T
        terms = 1 + size + len(first)
        count = self.settings.round_images + 4 * terms
        points, rows = self.simulator.at_each(self._scattered(places, count))
        for _ in range(_REDRAWS):
            if len(points) < 0.8 * count:
                more = self.simulator.at_each(self._scattered(places, count // 2))
                points, rows = np.vstack([points, more[0]]), np.vstack([rows, more[1]])
        if len(points) < 2 * terms + 4:
            raise self.simulator.refusal()
        widths = np.sqrt(np.diag(self._cloud))
        offsets = (np.vstack([points, places]) - points.mean(axis=0)) / widths
        products = offsets[:, first] * offsets[:, second]
        design = np.column_stack([np.ones(len(offsets)), offsets, products])
        design, here = design[:-1], design[-1]
        ridge = np.diag([0] + [1e-6] * size + [0.5] * len(first))  # two values fix no curve
        effects = np.linalg.solve(design.T @ design + ridge, design.T @ rows)
        self._points, self.slopes = points, effects[1 : 1 + size].T / widths
        residuals = (rows - design @ effects) * math.sqrt(len(rows) / (len(rows) - terms))
        self._residuals = [*self._residuals[-1:], residuals]
        return here @ effects

    def covariance(self) -> Array:
        """Of one image's features, from the last two clouds. It only weighs them."""
        rows = np.vstack(self._residuals)
        scatter = rows.T @ rows / len(rows)
        steadied = _SHRINKAGE * len(scatter) / len(rows) * np.diag(scatter)
        return scatter + np.diag(steadied + self.settings.least_error**2)

    def linearised(self, places: Array, turn: int, settled: int) -> Linearised:
        gaps = self.simulator.target - self._regressed(places)
        covariance = self.covariance()
        # The data may be in other units, which then must not drag the keys far.
        covariance[:UNITS, :UNITS] += np.diag(gaps[:UNITS] ** 2) / 4
        weights = whitener(covariance)
        slopes = weights @ self.slopes
        precision = slopes.T @ slopes / _CLOUD**2 + np.eye(len(places)) / _WIDEST**2
        self._next_cloud = np.linalg.inv(precision)
        return Linearised(slopes, weights @ gaps, self.reach)

    @property
    def reach(self) -> Array:
        return _REACH * np.sqrt(np.diag(self._cloud))

    def moved(self, places: Array, step: Array) -> Array:
        old, places = self._cloud, self.allowed(super().moved(places, step))
        cloud = self._next_cloud + np.outer(step, step) / 2 + old / _FASTEST**2
        self._cloud = self._widened(cloud, places)
        shrunk = np.sqrt(np.diag(old) / np.diag(self._cloud))
        self._is_settled = bool(step @ np.linalg.solve(old, step) < 0.5 and shrunk.max() < 1.5)
        return places

    def allowed(self, places: Array) -> Array:
        """These places, or if the model refuses them, the nearest of the last cloud."""
        if not self.keys or self.simulator.features(places) is not None:
            return places
        return self._points[np.argmin((((self._points - places) / self.reach) ** 2).sum(axis=1))]


def searches(
    simulator: Simulator, settings: OwnSettings, rng: np.random.Generator
) -> Iterator[tuple[CloudSearch, Array]]:
    """A search from each start in turn, and where it ended."""
    search = CloudSearch(simulator, settings, rng)
    if not search.keys:
        yield search, search.stay()
        return
    points = search.survey()
    for _ in range(settings.starts):
        search = CloudSearch(simulator, settings, rng)
        yield search, (places := search.run(points))
        for visited in (search.start, places):
            points = points[np.abs(points - visited).max(axis=1) > _APART]
        if len(points) < 2:
            return


def whitener(covariance: Array) -> Array:
    """The matrix that turns gaps of this covariance into independent standard errors."""
    units = np.sqrt(np.diag(covariance))
    root = np.linalg.cholesky(covariance / np.outer(units, units))
    return scipy.linalg.solve_triangular(root, np.diag(1 / units), lower=True)
