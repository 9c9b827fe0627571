"""The intervals of a fitted cascade's keys."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic.inference.cascade_fit.observed import Observed, typical_shape
from leafmosaic.inference.cascade_fit.search import MOST_DENSITY, SCALE_FREE, Point, Solution
from leafmosaic.inference.cascade_fit.trial import Trial
from leafmosaic.inference.results import Interval

Ends = dict[str, tuple[float, float]]

_Z = float(scipy.special.ndtri((1 + CONFIDENCE) / 2))
_STEP = 1e-3
_WIDEST = 5.0
"""In the logarithm."""
_LEEWAY, _OUTER_LEEWAY = 1.1, 1.2
"""For the choice of the law and the linear step, and for `outer`, which a few pulses show."""
_UNSEEN = 8
"""The intervals of the mean and the dry share allow for pulses of up to so many sides."""


def _logarithms(point: Point) -> Array:
    kernel = point.theory.kernel
    sizes = [-point.tau2, point.theory.density, point.inner, point.outer, kernel.aspect]
    return np.append(np.log(sizes), kernel.angle)


def _own_ends(trial: Trial, solution: Solution, widening: float) -> Ends:
    """If its law and kernel are right. The keys are fitted to each set by one linear step."""
    point, form = solution.point, solution.point.form
    here = _logarithms(point)
    moves = np.array([_logarithms(point.moved(key, _STEP)) - here for key in form.free])
    moves[:, -1] = (moves[:, -1] + math.pi / 2) % math.pi - math.pi / 2
    response = trial.response(solution)[1].T @ moves / _STEP
    margins = _Z * widening * np.sqrt(np.mean((trial.gaps @ response) ** 2, axis=0))
    held_back = solution.residuals @ response  # by a prior or a bound
    margins[3] *= _OUTER_LEEWAY
    down, up = np.minimum(held_back - margins, 0), np.maximum(held_back + margins, 0)
    names = ["tau2", "density", "inner", "outer", "aspect"]
    ends: Ends = {}
    for name, value, low, high in zip(names, np.exp(here), down, up, strict=False):
        if name in ("density", "outer"):  # the features are about linear in the inverse
            least = value * (math.exp(low) if name == "density" else 1 / (1 - low))
            ends[name] = least, value / (1 - high) if high < 1 else math.inf
        else:
            ends[name] = value * math.exp(low), value * math.exp(min(high, _WIDEST))
    side = trial.data.increments.side
    if ends["outer"][1] > 2 * side:
        ends["outer"] = min(ends["outer"][0], side / 2), math.inf
    if ends["density"][1] > MOST_DENSITY:
        ends["density"] = ends["density"][0], math.inf
    if form.law in SCALE_FREE:
        del ends["density"]
    ends["tau2"] = ends["tau2"][0], min(ends["tau2"][1], point.dimensions)
    ends["aspect"] = ends["aspect"][0], min(ends["aspect"][1], 1)
    turn = np.degrees(here[-1] + np.clip([down[-1], up[-1]], -math.pi / 2, math.pi / 2))
    if form.kernel == "anisotropic":
        return ends | {"angle": tuple(turn)}
    del ends["aspect"]
    return ends


def key_ends(trial: Trial, best: Solution, rivals: Sequence[Solution]) -> Ends:
    """Of the sizes of the keys. They span those of the rival laws and kernels.

    They widen with the dry share, which hides the jumps, and with a misfit that is above the usual.
    """
    excess = best.misfit / np.quantile(trial.misfits(best), 0.75)
    widening = math.sqrt(max(excess, 1)) / (1 - trial.data.dry) * _LEEWAY
    ends = _own_ends(trial, best, widening)
    for rival in rivals:
        for name, (low, high) in _own_ends(trial, rival, widening).items():
            if name in ends and name != "angle":
                ends[name] = min(ends[name][0], low), max(ends[name][1], high)
    return ends


def unit_ends(data: Observed, point: Point, outer: float) -> Ends:
    """Of the mean and the dry share, which vary with the large pulses that whole images share."""
    shape, kernel = typical_shape(data.images), point.theory.kernel
    outer = max(point.outer, min(outer, _UNSEEN * max(shape)))
    offsets, shares = zip(*map(_offsets, shape), strict=True)
    shared = kernel.overlap(np.ix_(*offsets), point.inner, outer)
    correlation = shared / shared.max()
    weights = functools.reduce(np.multiply.outer, shares) / len(data.images)
    depth = math.log(outer / point.inner)
    log_variance = 8 * float(point.theory.tau(0.5)) * depth
    level = math.sqrt(np.sum(weights * correlation))  # of the mean of ln Q, in its own spreads
    if not data.is_light:
        margin = _Z * level * math.sqrt(log_variance)
        return {"mean": (data.mean - margin, data.mean + margin)}
    variance = math.log1p(np.sum(weights * np.expm1(-point.tau2 * depth * correlation)))
    spread = math.sqrt(max(variance, level**2 * log_variance)) / (1 - data.dry / 2)
    factors = np.exp(np.array([-_Z * spread, _Z * spread + spread**2 / 2]))
    ends = {"mean": tuple(data.mean * factors)}
    if data.dry:
        scores = scipy.special.ndtri(data.dry) + 1.25 * _Z * level * np.array([-1, 1])
        ends["dry"] = tuple(scipy.special.ndtr(scores))
    return ends


def _offsets(side: int) -> tuple[Array, Array]:
    """Offsets between the pixels of a row, in groups, and the share of the pairs in each."""
    steps = np.arange(1 - side, side)
    pairs = (side - np.abs(steps)) / side**2
    groups = np.sign(steps) * np.ceil(2 * np.log2(1 + np.abs(steps)))
    groups = np.unique(groups, return_inverse=True)[1]
    shares = np.bincount(groups, pairs)
    return np.bincount(groups, pairs * steps) / shares, shares


def as_intervals(ends: Ends, keys: dict[str, Any], samples: int) -> dict[str, Interval]:
    """About the values in `keys`, which may have been moved since the ends were found."""
    intervals = {}
    for name, (low, high) in ends.items():
        value = keys[name] or 1e-12
        sign = -1 if name == "tau2" else 1
        below, above = sorted([sign * low / value, sign * high / value])
        error = np.array(min(high - low, 1e3 * abs(value)) / (2 * _Z))
        intervals[name] = Interval(
            np.array(value), error, samples=samples, below=min(below, 1), above=max(above, 1)
        )
    return intervals
