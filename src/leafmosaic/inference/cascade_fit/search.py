"""Weighted least squares for the continuous keys of one law and kernel, and the walk over both."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.cascade_fit.increments import Increments
from leafmosaic.models.multipliers import measure_of
from leafmosaic.theory.cascade import Cascade, Kernel

STRENGTH, DENSITY, INNER, OUTER, STRETCH, SHEAR = range(6)
"""A place has the logarithms of a jump's size times the root of the density, of the density and of
the two diameters, and then -ln(aspect) times the cosine and the sine of twice the angle."""
RISING = "rising log_poisson"
"""With W above 1, which only `parameter` gives."""
_PARAMETER: dict[str, Callable[[float], float]] = {
    "log_poisson": lambda size: math.exp(-min(size, 20)),
    RISING: lambda size: math.exp(min(size, 3)),
    "log_normal": lambda size: min(size, 3),
    "uniform": lambda size: min(math.tanh(1.7 * size), 1 - 1e-9),
    "pareto": lambda size: 2 + 1 / size,
}
"""The parameter of a law whose jumps have about this size. For the others it is the size."""
SCALE_FREE = ("normal", "stable")
"""Laws whose density only rescales their parameter."""
_LEAST = np.array([*np.log([4e-4, 0.02, 0.2, 2]), -2.5, -2.5])
MOST_DENSITY = 12
_LONGEST = {1: 16, 2: 4, 3: 2}
"""The largest `outer` that is tried, in sides of a piece."""
_STRONGEST = 0.9
"""The largest -tau(2), over the number of dimensions."""
_MOST_PULSES = 64
"""For each pixel, beyond which a cascade is slow to draw."""
_WALL = 100
_KEY_COST = 3.0
"""What a further free key must gain in chi-squared."""
_FAR = 40.0
"""In chi-squared: a kernel so far behind under the best law is not tried under the others."""
_STEP = 1e-3


class Form(NamedTuple):
    law: str
    kernel: str

    @property
    def free(self) -> list[int]:
        keys = [STRENGTH, INNER, OUTER] + [DENSITY] * (self.law not in SCALE_FREE)
        return keys + [STRETCH, SHEAR] * (self.kernel == "anisotropic")


@dataclass(frozen=True)
class Point:
    """A cascade in the terms of the search."""

    form: Form
    dimensions: int
    place: Array

    @cached_property
    def theory(self) -> Cascade:
        (law, name), place = self.form, self.place.tolist()
        density = 1.0 if law in SCALE_FREE else math.exp(place[DENSITY])
        size = math.exp(place[STRENGTH]) / math.sqrt(density)
        kernel = Kernel(name, self.dimensions)
        if name == "anisotropic":
            across, along = place[SHEAR], place[STRETCH]
            aspect, angle = math.exp(-math.hypot(across, along)), math.atan2(across, along) / 2
            kernel = replace(kernel, aspect=aspect, angle=angle % math.pi)
        return Cascade(law.split()[-1], _PARAMETER.get(law, float)(size), kernel, density)

    @cached_property
    def tau2(self) -> float:
        return min(float(self.theory.tau(2)), -1e-12)

    @property
    def inner(self) -> float:
        return math.exp(self.place[INNER])

    @property
    def outer(self) -> float:
        return max(math.exp(self.place[OUTER]), 1.2 * self.inner)

    def moved(self, key: int, step: float) -> "Point":
        return replace(self, place=self.place + step * (np.arange(len(self.place)) == key))

    def possible(self) -> "Point":
        """Weakened, if need be, until the model takes it."""
        point = self
        while point.tau2 < -0.95 * self.dimensions:
            point = point.moved(STRENGTH, -0.05)
        return point

    def like(self, other: "Point") -> "Point":
        """With the other's shapes and about its tau(2), which dry areas hide least."""
        own = INNER if other.form.law in SCALE_FREE else DENSITY
        point = replace(self, place=np.append(self.place[:own], other.place[own:]))
        for _ in range(4):
            point = point.moved(STRENGTH, math.log(other.tau2 / point.tau2) / 2).possible()
        return point

    def keys(self) -> dict[str, Any]:
        """For the model. `parameter` is there only where `tau2` would give another."""
        theory = self.theory
        keys: dict[str, Any] = {"law": theory.law, "kernel": self.form.kernel, "tau2": self.tau2}
        if self.form.law == RISING:
            keys["parameter"] = theory.parameter
        keys |= {"density": theory.density, "inner": self.inner, "outer": self.outer}
        if self.form.kernel == "anisotropic":
            keys |= {"aspect": theory.kernel.aspect, "angle": math.degrees(theory.kernel.angle)}
        return keys | {"dimensions": self.dimensions}


class Solution(NamedTuple):
    point: Point
    residuals: Array
    """The data's features less the model's, in standard errors."""
    cost: float
    """Chi-squared, with the weak priors and the cost of the free keys."""

    @property
    def misfit(self) -> float:
        return float(self.residuals @ self.residuals)


@dataclass
class Search:
    increments: Increments
    table: Array
    """Of the data."""
    whitener: Array
    """Turns a gap between tables into features in standard errors."""
    dry_losses: dict[str, Any] = field(default_factory=dict)
    """For each law, what turns the table of all pixels into that of the wet ones."""

    def expected(self, point: Point) -> Array:
        table = self.increments.expected(point.theory, point.inner, point.outer)
        return self.dry_losses[point.form.law](table) if self.dry_losses else table

    def residuals(self, point: Point) -> Array:
        return (self.table - self.expected(point)) @ self.whitener

    def slopes(self, point: Point) -> Array:
        """Of the model's whitened features, as (feature, free key)."""
        here = self.residuals(point)
        moved = [self.residuals(point.moved(key, _STEP)) for key in point.form.free]
        return (here - np.array(moved)).T / _STEP

    def _priors(self, point: Point) -> list[float]:
        """Pulls towards the paper's density and an `outer` that the data span, and two walls."""
        density, dimensions = math.log(point.theory.density), point.dimensions
        rate = _rate(point.theory.law, point.theory.parameter) * point.theory.density
        pulses = rate / (dimensions * point.inner**dimensions * point.theory.kernel.volume)
        return [
            density / 1.5,
            max(math.log(point.outer / self.increments.side), 0) / 1.5,
            _WALL * max(math.log(min(-point.tau2, 1e6) / (_STRONGEST * dimensions)), 0),
            _WALL * math.log(max(pulses / _MOST_PULSES, 1)),
        ]

    def solve(self, form: Form, start: Array) -> Solution:
        side, dimensions, free = self.increments.side, self.increments.dimensions, form.free
        most = np.array(
            [*np.log([4, MOST_DENSITY, side / 4, _LONGEST[dimensions] * side]), 2.5, 2.5]
        )

        def at(values: Array) -> Point:
            place = np.zeros(len(start))
            place[free] = values
            return Point(form, dimensions, place)

        def terms(values: Array) -> Array:
            point = at(values)
            return np.append(self.residuals(point), self._priors(point))

        first = np.clip(start, _LEAST + 0.01, most - 0.01)[free]
        options = {"xtol": 2e-3, "ftol": 1e-3, "max_nfev": 20, "x_scale": 1.0}
        found = scipy.optimize.least_squares(
            lambda step: terms(first + step - 1),  # the first step is as long as the start
            np.ones(len(free)),
            bounds=(_LEAST[free] - first + 1, most[free] - first + 1),
            **options,
        )
        point = at(first + found.x - 1).possible()
        return Solution(point, self.residuals(point), 2 * found.cost + _KEY_COST * len(free))

    def rough_start(self, form: Form) -> Array:
        side, dimensions = self.increments.side, self.increments.dimensions
        size = 0.25 / self.increments.frequencies[0, 0]
        places = [
            np.append(np.log([size * strength, density, inner, side]), [0, 0])
            for strength in (0.3, 0.6, 1.2)
            for density in (0.2, 1)
            for inner in (1, 4)
        ]
        points = [Point(form, dimensions, np.maximum(place, _LEAST)).possible() for place in places]
        return min(points, key=lambda point: np.linalg.norm(self.residuals(point))).place

    def start_from(self, other: Point, form: Form) -> Array:
        """The place at which `form` has about the scales and the contrast of another."""
        place = other.place.copy()
        smoother = (form.kernel == "smooth") - (other.form.kernel == "smooth")
        place[[INNER, OUTER]] += 0.5 * smoother
        place[DENSITY] = min(place[DENSITY], 1.5)
        near = Point(form, other.dimensions, place)
        tried = [near.moved(STRENGTH, step).possible() for step in (-0.8, -0.4, 0, 0.4, 0.8)]
        return min(tried, key=lambda point: np.linalg.norm(self.residuals(point))).place

    def best_kernel(self, own: Solution, kernels: Iterable[str]) -> Solution:
        """Under the law of `own`."""
        forms = {Form(own.point.form.law, kernel): None for kernel in kernels}
        others = (form for form in forms if form != own.point.form)
        return best_of([own, *(self.solve(f, self.start_from(own.point, f)) for f in others)])

    def walk(
        self, laws: Iterable[str], kernels: Iterable[str], start: Point, *, wide: bool = True
    ) -> dict[Form, Solution]:
        """All kernels with the best law, and all laws with the best kernel and those near it."""
        found = {start.form: self.solve(start.form, start.place)}
        while True:
            best = best_of(found.values())
            forms = [Form(best.point.form.law, kernel) for kernel in kernels]
            most = best.cost + _FAR * wide
            near = [found[form] for form in forms if form in found and found[form].cost <= most]
            wanted = [(form, best) for form in forms]
            for each in sorted(near, key=lambda solution: solution.cost):
                if each is best or each.point.form.kernel != "anisotropic":
                    wanted += [(Form(law, each.point.form.kernel), each) for law in laws]
            form, source = next(((f, s) for f, s in wanted if f not in found), (None, best))
            if form is None:
                return found
            found[form] = self.solve(form, self.start_from(source.point, form))


@lru_cache(maxsize=8)
def _rate(law: str, parameter: float) -> float:
    return measure_of(law, parameter).rate


def best_of(solutions: Iterable[Solution]) -> Solution:
    return min(solutions, key=lambda solution: solution.cost)
