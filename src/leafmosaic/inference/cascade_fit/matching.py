"""The tau(2) that `measure` gives on a cascade's samples, and the keys that make it the data's."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.curve_fits import slope
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import stream
from leafmosaic.inference.cascade_fit.intervals import Ends
from leafmosaic.inference.cascade_fit.observed import Observed
from leafmosaic.inference.cascade_fit.search import Point
from leafmosaic.inference.results import Interval

Keys = dict[str, Any]

_SETS = 400
_STEPS = 5
_NEAR, _FAR = 0.03, 0.15
"""In the logarithm of tau(2): near enough, and far enough to try another law."""
_DRY_MISS = 0.01


def measured_tau2(data: Observed, keys: Keys, seed: int) -> tuple[Interval, Array]:
    """Over sets as large as the data. Also each set's mean squares, as (set, side of the box)."""
    rng = stream(seed, "fit cascade", 1)
    samples = data.draw(keys, data.rounds(data.settings.match_samples), rng)
    sums = [data.box_sums(sample) for sample in samples]
    picks = rng.integers(len(sums), size=(_SETS, len(data.pieces)))
    squares = np.array([each["moments"][:, 0] for each in sums])[picks].sum(axis=1)
    with np.errstate(all="ignore"):
        squares /= np.array([each["boxes"] for each in sums])[picks].sum(axis=1)
        found = slope(np.log(data.boxes.scales), np.log(squares))
        found = found[np.isfinite(found)] if np.isfinite(found).any() else np.array([np.nan])
        low, middle, high = np.quantile(found, [0.025, 0.5, 0.975])
        ends = {"below": high / middle, "above": low / middle}
    return Interval(np.array(middle), np.array(np.std(found)), **ends), squares


def matched(data: Observed, keys: Keys, seed: int) -> Keys:
    """For data that no cascade fits: keys that draw their measured tau(2) all the same.

    Pulses beyond the images' size would only scatter the samples' means, so they go. If the nearest
    law cannot reach that tau(2) or the dry share, the normal law stands in for it.
    """
    target = data.tau2(data.own_box_sums)
    side = float(max(data.images[0].shape))
    keys = keys | {"outer": max(min(keys["outer"], side), 1.2 * keys["inner"])}
    if not target < 0:
        return keys
    plain = {name: value for name, value in keys.items() if name != "parameter"}
    normal = plain | {"law": "normal", "density": 1.0}
    wide = normal | {"inner": min(keys["inner"], 2.0), "outer": side}
    found = []
    for start in (keys, normal, wide):
        found.append(_solved(data, start, target, seed))
        if found[-1][0] < _FAR:
            break
    return min(found, key=lambda each: each[0])[1]


def _solved(data: Observed, keys: Keys, target: float, seed: int) -> tuple[float, Keys]:
    """The least miss of some secant steps between logarithms, and its keys."""
    tried: list[tuple[float, float]] = []
    place, best = math.log(-keys["tau2"]), (math.inf, keys)
    start, excess = place, keys.get("parameter", 1) - 1
    for _ in range(_STEPS):
        keys = keys | {"tau2": -math.exp(place)}
        if "parameter" in keys:  # a multiplier W above 1, for which tau(2) goes as (W - 1)^2
            keys["parameter"] = 1 + excess * math.exp((place - start) / 2)
        try:
            model: Any = catalog.model("cascade", keys)
        except InputError:  # beyond the law's reach
            break
        keys["tau2"] = float(model.theory.tau(2))
        if data.dry and abs(model.drying.share - data.dry) > _DRY_MISS:
            break
        ratio = float(measured_tau2(data, keys, seed)[0].value) / target
        if not ratio > 0:
            break
        miss, gain = math.log(ratio), 0.7
        best = min(best, (abs(miss), keys), key=lambda each: each[0])
        if abs(miss) < _NEAR:
            break
        if tried and place != tried[-1][0]:
            gain = np.clip((miss - tried[-1][1]) / (place - tried[-1][0]), 0.25, 1.5)
        tried.append((place, miss))
        place = min(place - np.clip(miss / gain, -2, 2), math.log(0.9 * data.dimensions))
    return best


def moved_ends(ends: Ends, nearest: Point, keys: Keys, drawn: Interval) -> Ends:
    """For `matched` keys, whose `tau2` scatters as the measured tau(2) does."""
    if keys["law"] != nearest.theory.law:
        ends = {name: both for name, both in ends.items() if name != "density"}
    low, high = sorted(float(drawn.value / end) * -keys["tau2"] for end in (drawn.low, drawn.high))
    return ends | {"tau2": (low, min(high, nearest.dimensions))} if 0 < low < high else ends
