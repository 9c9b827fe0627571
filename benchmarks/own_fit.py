"""Whether the fit of a user's own model can be believed, on three samplers that are not shipped.

Each set of images has other keys, drawn at random. The fit knows only their ranges.
"""

import itertools
import sys
import time
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

import leafmosaic
from leafmosaic.inference.results import ModelFit
from tests.support.own_models import Blobs, Spots, Waves

ONLY_BY_NAME = True
FIRST_SEED = 10000

_SIDE, _COUNTS = 96, (1, 4, 20)
_TRUE_SETS, _WRONG_SETS = 20, 5
"""For each model and count."""


class Case(NamedTuple):
    model: type[leafmosaic.Sampler]
    free: dict[str, tuple[float, float]]
    truths: dict[str, tuple[float, float]]
    """The ranges from which the true keys are drawn."""
    wrong: dict[str, Any]
    """A key that is not free, and that makes the data another model's."""


_CASES = [
    Case(
        Spots,
        {"spots": (3, 300), "radius": (0.5, 12)},
        {"spots": (10, 90), "radius": (1.5, 6)},
        {"square": True},
    ),
    Case(
        Blobs,
        {"length": (0.3, 30), "level": (-2, 2)},
        {"length": (1, 5), "level": (-1, 1)},
        {"stretch": 1.3},
    ),
    Case(
        Waves,
        {"period": (3, 60), "angle": (-80, 80), "noise": (0, 3)},
        {"period": (5, 30), "angle": (-60, 60), "noise": (0.1, 0.6)},
        {"clipped": True},
    ),
]


def _fitted(case: Case, count: int, seed: int, **others: Any) -> tuple[dict[str, Any], ModelFit]:
    rng = np.random.default_rng(seed)
    truth: dict[str, Any] = {key: rng.uniform(*ends) for key, ends in case.truths.items()}
    truth = {key: round(value) if key == "spots" else value for key, value in truth.items()}
    images = leafmosaic.sample(case.model, _SIDE, count=count, rng=rng, **truth, **others)
    best = leafmosaic.fit_texture(images, models=[case.model], free=case.free, rng=rng).best
    keys = ", ".join(f"{best.estimates[key]:.4g} for {value:.4g}" for key, value in truth.items())
    label = f"{seed}: {count} of {case.model.__name__} {others or ''}"
    print(f"{label}: p = {best.p_value:.3f}, {keys}", file=sys.stderr)
    return truth, best


def run() -> list[tuple[str, str]]:
    rows, seeds = [], itertools.count(FIRST_SEED)
    for case, count in itertools.product(_CASES, _COUNTS):
        rejected, missed, widths, start = 0, 0, defaultdict(list), time.process_time()
        for seed in itertools.islice(seeds, _TRUE_SETS):
            truth, best = _fitted(case, count, seed)
            rejected += not best.fits
            for key, found in best.estimates.items():
                missed += not found.low <= truth[key] <= found.high
                unit = truth[key] if case.truths[key][0] > 0 else 1
                widths[key].append((found.high - found.low) / unit)
        seconds = (time.process_time() - start) / _TRUE_SETS
        wrong = (_fitted(case, count, next(seeds), **case.wrong)[1] for _ in range(_WRONG_SETS))
        caught = sum(not each.fits for each in wrong)
        typical = ", ".join(
            f"{key} {np.median(each):{'.1%' if case.truths[key][0] > 0 else '.2g'}}"
            for key, each in widths.items()
        )
        every = np.concatenate(list(widths.values()))
        text = (
            f"true rejected {rejected} of {_TRUE_SETS}; wrong rejected {caught} of {_WRONG_SETS}; "
            f"{missed} of {len(every)} intervals miss; median widths {typical}; {seconds:.1f} s"
        )
        rows.append((f"own fit: {count} of {case.model.__name__}", text))
    return rows
