"""Tests a model where its search ended, and finds the intervals of its keys.

New samples are drawn there and resampled into sets as large as the data. The keys are fitted to
each set, and to the data, by one linear step. What that step leaves over is the discrepancy, so the
test allows for the fitted keys; and the scatter of the steps gives their errors.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic.inference.simulation.clouds import CloudSearch, whitener
from leafmosaic.inference.simulation.search import Linearised
from leafmosaic.statistics.pyramid_features import UNITS

_SETS = 1999
_OTHER_UNITS = 5.0
"""The data have another mean or contrast if that is off by so many standard errors."""
_VAGUE = 0.5
"""The standard error of a key of which the data say nothing, as a share of its range."""
_PROBE = 2.0
"""The nearest probe, in standard errors of one image."""
_SURE = 2.5
"""A probe is past an interval's end if it seems so by this many of its own standard errors."""
_STRAIGHT, _HALVINGS = 0.2, 4
"""An end is interpolated within that share of a range, and further out is found by halving."""
_SHARP, _ALIEN = 0.15, 4
"""A key known to that share of its range also ends where samples are so many errors off."""


class Ends(NamedTuple):
    """Of an interval, as places. An end is infinite if the interval reaches that of the range."""

    low: float
    high: float


class Check:
    def __init__(self, search: CloudSearch, places: Array) -> None:
        simulator, settings = search.simulator, search.settings
        self._search, self.centre = search, search.allowed(search.snapped(places))
        self._rows = simulator.at(self.centre, settings.check_images)
        if len(self._rows) < settings.check_images // 4:
            raise simulator.refusal()
        self._mean = self._rows.mean(axis=0)
        self.gaps = simulator.target - self._mean
        self._share = 1 / simulator.images + 1 / len(self._rows)
        """Of one image's variance, in that of the gaps."""
        self._covariance = self._share * search.covariance()
        self._covariance += settings.least_error**2 * np.eye(len(self.gaps))
        self.other_units = [k for k in range(UNITS) if self._is_other_unit(k)]
        """Those of the mean and the contrast that are left out, as no key can match them."""
        self._weights = self._whitener(self.other_units)
        self._slopes = self._weights @ search.slopes
        self._inverse = _inverse(self._slopes)
        self._estimator = self._inverse @ self._slopes.T @ self._weights
        self._sets = self._resampled()

        gaps, step = self._weights @ self.gaps, 0 * self.centre
        if search.keys:
            step = search.step(self.centre, Linearised(self._slopes, gaps, search.reach))
        self.places = self.centre + step
        unexplained = self._weights - self._slopes @ self._estimator
        self._of_sets = np.sum((self._sets @ unexplained.T) ** 2, axis=1)
        self._of_data = float(np.sum((gaps - self._slopes @ step) ** 2))
        self.p_value = float(1 + np.sum(self._of_sets >= self._of_data)) / (1 + _SETS)
        is_long = np.abs(step) > np.maximum(search.reach / 3, search.grain(self.centre) / 2)
        self.is_premature = bool(is_long.any() and self._of_data < gaps @ gaps / 2)
        """Whether the step was too long to be trusted, and yet explained much."""

    def excess(self, significance: float) -> float:
        """The data's discrepancy over the largest that passes."""
        return self._of_data / float(np.quantile(self._of_sets, 1 - significance))

    @property
    def units(self) -> tuple[float, float]:
        """The gain and shift that give the model's values the data's mean and contrast."""
        if not self.other_units:
            return 1.0, 0.0
        simulator = self._search.simulator
        gain = math.exp(self.gaps[1]) if 1 in self.other_units else 1.0
        return gain, float(simulator.unit * (simulator.target[0] - gain * self._mean[0]))

    def _whitener(self, left_out: list[int]) -> Array:
        kept = np.delete(np.eye(len(self.gaps)), left_out, axis=0)
        return whitener(kept @ self._covariance @ kept.T) @ kept

    def _is_other_unit(self, feature: int) -> bool:
        """Whether the gap in it is far from what the other features and the keys explain."""

        def left(left_out: list[int]) -> float:
            weights = self._whitener(left_out)
            slopes, gaps = weights @ self._search.slopes, weights @ self.gaps
            return float(np.sum((gaps - slopes @ _inverse(slopes) @ slopes.T @ gaps) ** 2))

        both = list(range(UNITS))
        return left([k for k in both if k != feature]) - left(both) > _OTHER_UNITS**2

    def _resampled(self) -> Array:
        """The gaps of sets of the model's own samples."""
        rng, count = self._search.rng, len(self._rows)

        def means(size: int) -> Array:
            return rng.multinomial(size, np.full(count, 1 / count), _SETS) @ centred / size

        centred = self._rows - self._mean
        gaps = means(self._search.simulator.images) - means(count)
        return gaps + self._search.settings.least_error * rng.standard_normal(gaps.shape)

    def intervals(self) -> list[Ends]:
        steps, size = self._sets @ self._estimator.T, len(self.centre)
        unseen = np.eye(size) - self._estimator @ self._search.slopes
        covariance = steps.T @ steps / _SETS + _VAGUE**2 * unseen @ unseen.T
        normal = scipy.special.ndtri((1 + CONFIDENCE) / 2) * np.sqrt(np.diag(covariance))
        margins = np.maximum(normal, np.quantile(np.abs(steps), CONFIDENCE, axis=0))
        return [
            Ends(*(self._end(k, covariance[k] / covariance[k, k], margins[k], s) for s in (-1, 1)))
            for k in range(size)
        ]

    def _end(self, key: int, along: Array, margin: float, sign: int) -> float:
        """Walk outwards, with the other keys following, until samples there differ from the data.

        The slopes are noisy and hold only nearby: a key may cease to matter beyond some value.
        """
        search, centre, estimator = self._search, self.centre, sign * self._estimator[key]
        room = sign * ((search.high if sign > 0 else search.low)[key] - centre[key])
        wanted = max(estimator @ self.gaps, sign * (self.places - centre)[key]) + margin
        if wanted <= 0 or wanted >= room:
            return float(centre[key] + sign * wanted) if wanted < room else sign * math.inf
        shifts: list[float] = []  # of the fitted key at each probe, per unit of distance

        def is_past(distance: float, sureness: float) -> bool:
            if (probed := self._probe(key, sign * distance, along)) is None:
                return False
            distance, rows = probed
            moved = (rows - self._mean) @ estimator
            shifts.append(moved.mean() / max(distance, 1e-12))
            if moved.mean() - sureness * moved.std(ddof=1) / math.sqrt(len(rows)) > wanted:
                return True
            # Far along a ridge, the other keys cannot be trusted to follow.
            return (margin < _SHARP or len(centre) == 1) and self._is_alien(key, rows)

        spread = float(np.std(self._rows @ estimator))
        first = outer = min(max(2 * wanted, _PROBE * spread, search.grain(centre)[key]), room)
        while not is_past(outer, _SURE):
            if outer == room:  # if the model refuses all beyond, the slopes must serve
                return sign * math.inf if shifts else float(centre[key] + sign * wanted)
            outer = min(2 * outer, room)
        if outer == first < _STRAIGHT and shifts[0] * outer > wanted:
            return float(centre[key] + sign * wanted / min(shifts[0], 1))
        inner = wanted
        for _ in range(_HALVINGS):
            middle = (inner + outer) / 2
            inner, outer = (inner, middle) if is_past(middle, 0) else (middle, outer)
        return float(centre[key] + sign * outer)

    def _probe(self, key: int, offset: float, along: Array) -> tuple[float, Array] | None:
        """How far the key was really moved, and samples there. If need be, the others stay."""
        search = self._search
        for direction in (along, np.eye(len(along))[key]):
            places = search.snapped(self.centre + offset * direction)
            rows = search.simulator.at(places, search.settings.probe_images)
            if len(rows) > search.settings.probe_images // 2:
                return abs(places[key] - self.centre[key]), rows
        return None

    def _is_alien(self, key: int, rows: Array) -> bool:
        """Whether these samples are far from the data, in the way that they left the centre.

        That way is found for each sample from the others, less what the other keys explain.
        """
        others = np.delete(self._slopes, key, axis=1)
        weights = self._weights - others @ _inverse(others) @ others.T @ self._weights
        moved, count = (rows - self._mean) @ weights.T, len(rows)
        ways = (moved.sum(axis=0) - moved) / (count - 1)
        scores = np.sum(ways * (moved - weights @ self.gaps), axis=1)
        chance = scores.var(ddof=1) * (1 / count + 1 / self._search.simulator.images)
        return bool(scores.mean() > _ALIEN * math.sqrt(max(chance, np.sum(ways**2) / count)))


def _inverse(slopes: Array) -> Array:
    """The covariance of the keys, from slopes in standard errors."""
    return np.linalg.inv(slopes.T @ slopes + np.eye(slopes.shape[1]) / _VAGUE**2)
