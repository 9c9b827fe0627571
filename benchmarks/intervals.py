"""How often the 95% intervals of `measure` and `sweep` miss the truth, and how wide they are."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from tests.support import coverage
from tests.support.coverage import Outcome, World

ONLY_BY_NAME = True
SEED, MOST_MISSED = 2600, 0.1

_SERIES = ("derivative", "variogram", "spectrum", "boxes", "contrast", "covariance", "collapse")
_IMAGE = (*_SERIES, "haar", "components")
_SLOW = ("bivariate", "cooccurrence")
_OBJECTS, _MAP = ("objects", "same_label"), ("objects", "same_label", "components")


class Case(NamedTuple):
    group: str
    world: World
    size: int = 128
    alone: int = 512
    """The size of a single sample, or 0 if that gets no blocks."""
    share: float = 1
    """Of the usual numbers of sets and samples."""


def _cases() -> Iterator[Case]:
    mosaics = ("voronoi", "poisson_line", "johnson_mehl", "delaunay", "hexagonal", "checkerboard")
    images = [
        *(("Mosaics and bombing", World(name, {}, _SERIES, _MAP)) for name in mosaics),
        ("Mosaics and bombing", World("bombing", {}, _IMAGE[:-1], _MAP)),
        *(("Gaussian fields", World(n, {}, _IMAGE)) for n in ("gaussian", "gaussian_process")),
        ("Gaussian fields", World("brownian", {}, _IMAGE)),
        ("Leaves", World("dead_leaves", {"r_max": 16}, _IMAGE, _OBJECTS)),
        *(("Leaves", World(n, {}, _IMAGE, _OBJECTS)) for n in ("dead_leaves", "nested_leaves")),
        ("Leaves", World("additive", {}, _IMAGE)),
        ("Cascades", World("cascade", {}, _IMAGE)),
        ("Cascades", World("cascade", {"law": "log_poisson", "tau2": -0.1, "outer": 16}, _IMAGE)),
        ("Cascades", World("cascade", {"law": "stable"}, _IMAGE)),
    ]
    yield from (Case(*each) for each in images)
    for group, world in images:
        if world.model in ("bombing", "gaussian", "dead_leaves", "cascade") and not world.keys:
            yield Case(group, replace(world, pixels=_SLOW, labels=()), share=0.3)
    for outer in (256, 4096):
        world = World("cascade", {"dimensions": 1, "outer": outer}, _SERIES)
        yield Case("Cascade signals and volumes", world, 4096, 65536)
    volume = World("cascade", {"dimensions": 3, "outer": 8}, _SERIES)
    yield Case("Cascade signals and volumes", volume, 32, 64, 0.5)
    for name in ("poisson_points", "neyman_scott", "matern", "mixed_poisson", "cell_graph"):
        yield Case("Points and graphs, in sweeps", World(name), alone=0)


def outcomes(case: Case, seed: int = SEED) -> dict[int, dict[str, Outcome]]:
    """For each count of samples."""

    def some(count: int) -> int:
        return round(case.share * count)

    sets = {4: some(200), 20: some(100), 100: some(60)}
    found = coverage.of_sets(case.world, case.size, some(1000), sets, seed)
    if case.alone:
        found[1] = coverage.of_single_samples(case.world, case.alone, some(150), some(50), seed)
    return found


def is_too_often(outcome: Outcome) -> bool:
    """Whether it misses more often than is allowed, beyond chance at the 5% level."""
    return bool(scipy.stats.binom.sf(outcome.missed - 1, outcome.sets, MOST_MISSED) < 0.05)


def _summary(each: list[Outcome]) -> str:
    sets, given, whole, missed = np.sum([[o.sets, o.given, o.whole, o.missed] for o in each], 0)
    widths = [own.width for own in each if np.isfinite(own.width)]
    return (
        f"{missed} of {given} miss ({missed / max(given, 1):.1%}); {whole / sets:.0%} of {sets} "
        f"sets have both ends; width {np.median(widths or [np.nan]):.1f}"
    )


def run() -> list[tuple[str, str]]:
    cases, groups, over = list(_cases()), defaultdict(list), []
    with ProcessPoolExecutor() as pool:
        for case, found in zip(cases, pool.map(outcomes, cases), strict=True):
            title = f"{case.world.model} {case.world.keys or ''}".strip()
            print(title, file=sys.stderr)
            for count, quantities in sorted(found.items()):
                groups[case.group, count] += quantities.values()
                over += [
                    f"{name} of {count} x {title}: {own.missed} of {own.sets}"
                    for name, own in quantities.items()
                    if is_too_often(own)
                ]
    rows = [(f"{group}, {count} samples", _summary(own)) for (group, count), own in groups.items()]
    tried = sum(map(len, groups.values()))
    return [*rows, (f"Of {tried} quantities, those that miss too often", "; ".join(over) or "none")]
