"""The steps of a cascade's fit.

The features' expectations are exact, so every law and kernel is fitted without a sample. Samples of
a first, rough fit give the weights, and new samples of the best fit give the test and the
intervals. Only what dry areas hide has to be simulated.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import stream
from leafmosaic.inference.cascade_fit.measured import Measured
from leafmosaic.inference.cascade_fit.observed import Observed
from leafmosaic.inference.cascade_fit.search import (
    OUTER,
    RISING,
    Form,
    Point,
    Search,
    Solution,
    best_of,
)
from leafmosaic.inference.cascade_fit.trial import Trial, whitener

_FIRST_LAWS = ("log_normal", "stable", "log_poisson", "pareto", "gamma")
_ROUGH, _GLANCE = 0.3, 0.01
"""The shrinkage of the data's own scatter, where that weighs the first fit or a glance."""
_HOPELESS = 12.0
"""Chi-squared for each feature. No other law makes up for so much."""
_SETTLED, _OTHER_LAW = 25.0, 400.0
"""Moves of the features, in chi-squared."""


class Attempt(NamedTuple):
    trial: Trial
    """Of the best cascade."""
    ranked: list[Solution]
    """The laws and kernels that were tried, with the best first."""
    distances: Array

    @property
    def p_value(self) -> float:
        return float(np.mean(self.distances >= self.distances[0]))


@dataclass
class Fitter:
    data: Observed
    seed: int

    def __post_init__(self) -> None:
        settings, self._rng = self.data.settings, stream(self.seed, "fit cascade", 0)
        self._laws = [*settings.laws, *[RISING] * ("log_poisson" in settings.laws)]
        self._first_laws = [law for law in _FIRST_LAWS if law in self._laws] or self._laws[:1]
        self._kernels: list[str] = list(dict.fromkeys(settings.kernels))
        if self.data.dimensions == 1:  # where a square is a cylinder
            own = ("smooth" if k == "smooth" else "cylinder" for k in self._kernels)
            self._kernels = list(dict.fromkeys(own))
            if set(settings.kernels) == {"anisotropic"}:
                raise InputError("the anisotropic kernel needs two or three dimensions")

    def _own_search(self, shrinkage: float) -> Search:
        data = self.data
        weights = whitener(data, [data.measured], shrinkage, _ROUGH * data.dry)
        return Search(data.increments, data.measured.table, weights)

    def _first(self, search: Search) -> Solution:
        """Each law starts afresh, as constant jumps give the misfit many hollows."""
        forms = [Form(law, self._kernels[0]) for law in self._first_laws]
        return best_of(search.solve(form, search.rough_start(form)) for form in forms)

    @cached_property
    def rough(self) -> Solution:
        """From a few laws, weighted by the data's own scatter. It takes no sample."""
        search = self._own_search(_ROUGH)
        best = search.best_kernel(self._first(search), self._kernels)
        if best.point.form.kernel != "smooth" or self._kernels[0] == "smooth":
            return best
        forms = [Form(law, "smooth") for law in self._first_laws]  # which changes every law
        return best_of([best, *(search.solve(f, search.start_from(best.point, f)) for f in forms)])

    def glance(self) -> float:
        """The root-mean-square misfit of the nearest law, weighted by the data's own scatter.

        It takes no sample, and so needs data in many pieces.
        """
        search = self._own_search(_GLANCE)
        start = self._first(search).point
        best = best_of(search.walk(self._laws, self._kernels, start, wide=False).values())
        return math.sqrt(best.misfit / len(best.residuals))

    def _simulate(self, point: Point, count: int, least: int = 1) -> tuple[Measured, Any]:
        return self.data.simulate(point.keys(), max(self.data.rounds(count), least), self._rng)

    def _without_dry_areas(self, point: Point) -> tuple[Search, dict[Form, Solution], Measured]:
        """The weights are found again if the rough fit had quite another law."""
        data = self.data
        for _ in range(2):
            weights = whitener(data, [self._simulate(point, data.settings.weight_samples)[0]])
            search, last = Search(data.increments, data.measured.table, weights), point
            found = search.walk(self._laws, self._kernels, point)
            best = best_of(found.values())
            point = best.point
            if point.form == last.form or _move(search, last, best) < _OTHER_LAW:
                break
        return search, found, self._simulate(point, data.settings.test_samples, least=2)[0]

    def _leader(self, point: Point) -> tuple[Search, dict[Form, Solution]]:
        """Samples and fits alternate, as if all laws lost the same pixels to the dry areas."""
        data = self.data
        for _ in range(data.settings.rounds):
            samples, loss = self._simulate(point, data.settings.weight_samples)
            weights = whitener(data, [samples, samples, data.measured])
            losses = dict.fromkeys(self._laws, loss)
            search, last = Search(data.increments, data.measured.table, weights, losses), point
            found = search.walk(self._laws, self._kernels, point, wide=False)
            best = best_of(found.values())
            point = best.point
            if _move(search, last, best) < max(_SETTLED, best.misfit / 5):
                break
        return search, found

    def _race(self, start: Point) -> tuple[Search, Point]:
        """Each law gets samples of its own, until it settles or is too far behind to catch up."""
        settings, (search, first) = self.data.settings, self._leader(start)
        leader = best_of(first.values())
        if _is_hopeless(leader):
            return search, leader.point
        kernel = leader.point.form.kernel
        points = [first[Form(law, kernel)].point.like(leader.point) for law in self._laws]
        found: dict[str, Solution] = {}
        for _ in range(settings.rounds):
            moves = {}
            for point in points:
                law = point.form.law
                search.dry_losses[law] = self._simulate(point, settings.dry_samples)[1]
                found[law] = search.solve(point.form, point.place)
                moves[law] = _move(search, point, found[law])
            leader = best_of(found.values())
            points = [
                found[law].point
                for law, move in moves.items()
                if move > max(_SETTLED, leader.misfit / 10)
                and found[law].cost - 4 * move < leader.cost + _SETTLED
            ]
        return search, search.best_kernel(leader, self._kernels).point

    def _with_dry_areas(self, start: Point) -> tuple[Search, dict[Form, Solution], Measured]:
        """The samples of the test mend the best fit once more, which may then lose its place."""
        search, point = self._race(start)
        samples: dict[str, Measured] = {}
        while (law := point.form.law) not in samples and len(samples) < 2:
            count = self.data.settings.test_samples
            samples[law], search.dry_losses[law] = self._simulate(point, count, least=2)
            found = search.walk(self._laws, self._kernels, point)
            point = (best := best_of(found.values())).point
            if _is_hopeless(best):
                break
        return search, found, samples.get(point.form.law, samples[next(iter(samples))])

    def _attempt(self, start: Point) -> Attempt:
        way = self._with_dry_areas if self.data.dry else self._without_dry_areas
        search, found, samples = way(start)
        ranked = sorted(found.values(), key=lambda solution: solution.cost)
        trial = Trial(self.data, search, samples, self._rng)
        return Attempt(trial, ranked, trial.distances(ranked[0]))

    def solve(self, significance: float) -> Attempt:
        """A search may stop in a wrong hollow, so a rejection is checked by a wider one."""
        start = self.rough.point
        if self.data.dry:  # the wet pixels alone hide the large pulses
            start = start.moved(OUTER, math.log(self.data.increments.side / 2 / start.outer))
        first = self._attempt(start)
        if first.p_value >= significance or (self.data.dry and _is_hopeless(first.ranked[0])):
            return first
        search = first.trial.search
        forms = [Form(law, kernel) for law in self._laws for kernel in self._kernels]
        afresh = [search.solve(form, search.rough_start(form)) for form in forms]
        best = best_of([first.ranked[0], *afresh])
        if _is_hopeless(best) and best.cost > first.ranked[0].cost / 2:
            return first
        return min(first, self._attempt(best.point), key=lambda attempt: attempt.distances[0])


def _is_hopeless(solution: Solution) -> bool:
    return solution.misfit > _HOPELESS * len(solution.residuals)


def _move(search: Search, start: Point, end: Solution) -> float:
    return float(np.sum((search.residuals(start) - end.residuals) ** 2))
