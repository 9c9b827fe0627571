"""Adds the fits, tests and intervals of the point models to a measurement of Ripley's K."""

import math
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic.inference.points import envelopes, intervals
from leafmosaic.inference.points.fits import CLUSTERS, INHIBITION, LAWS, POISSON, Summaries
from leafmosaic.inference.points.frames import Frame
from leafmosaic.inference.points.simulation import Experiment
from leafmosaic.statistics import measuring
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.ripley import Ripley, pooled_k

_PAIRS_A_PATTERN, _PAIRS_A_POINT = 5000, 20
"""What simulating one costs, in pairs counted."""
_ROUNDING = 1e-12


def add_tests(found: Measurement, statistic: str, frames: list[Frame], seed: int) -> None:
    """Add K and the pair density with their envelopes, and the models' fits and tests."""
    batches, rules = found.sums[statistic], measuring.settings()["points"]
    ripley, k = batches.statistic, batches.estimate(pooled_k)
    radii, (count, tested) = ripley.edges[1:], _affordable(batches, frames, rules)
    cuts = np.unique(np.linspace(0, ripley.rings, rules["density_rings"] + 1).astype(int))
    rings = ripley.edges[cuts]

    def density(curves: Array) -> Array:
        return np.diff(curves[..., cuts[1:] - 1], prepend=0) / np.diff(math.pi * rings**2)

    def padded(curves: Array) -> Array:
        untested = np.full((*curves.shape[:-1], len(radii) - tested), np.nan)
        return np.concatenate([curves, untested], axis=-1)

    experiment = Experiment(frames, Ripley(reach=radii[tested - 1], rings=tested), count, seed)
    gap = _least_distance(frames)
    coincide = gap <= _ROUNDING * radii[-1]
    data = Summaries(*(np.array([x]) for x in (k.value[:tested], experiment.intensity, gap)))
    models: dict[str, dict[str, Any]] = {}
    ends = []
    for name in [POISSON, CLUSTERS] if coincide else LAWS:
        fit = experiment.fitted(name, data)
        keys = {key: float(value[0]) for key, value in fit.keys.items()}
        drawn = experiment.simulated(name, [keys] * count)
        refits = experiment.fitted(name, drawn)
        curves = np.vstack([data.k, drawn.k]), np.vstack([fit.k, refits.k])
        envelope = envelopes.global_envelope(name, *curves, experiment.pairs_per_k)
        if name == POISSON:
            poisson, departure = padded(drawn.k), np.sqrt(data.k) - np.sqrt(drawn.k).mean(axis=0)
            are_clustered = departure.max() > -departure.min()
        own = intervals.bootstrapped(experiment, name, data, fit, drawn)
        if name == CLUSTERS and are_clustered and not models[POISSON]["fits"]:
            own = intervals.of_clusters(experiment, data, fit, refits)
        elif name == CLUSTERS and are_clustered and experiment.patterns == 1:
            # Clusters that the test missed have no keys to give, but they would raise K.
            own = own._replace(k=intervals.of_clusters(experiment, data, fit, refits).k)
        theory = LAWS[name](*keys.values()).ripley(radii)
        models[name] = {
            "parameters": keys,
            "intervals": own.keys,
            "p": envelope.p,
            "fits": envelope.p > envelopes.LEVEL,
            "k": theory,
            "g": density(theory),
            "global_low": padded(envelope.low),
            "global_high": padded(envelope.high),
        }
        if models[name]["fits"]:
            ends.append(own._replace(k=padded(own.k)))
    found.curves[statistic] = {"radii": radii, "k": k.within(0), **envelopes.pointwise(poisson)}
    found.curves["pair_density"] = {
        "radii": (rings[1:] + rings[:-1]) / 2,
        "g": batches.estimate(lambda sums: density(pooled_k(sums))).within(0),
        **envelopes.pointwise(density(poisson)),
    }
    found.theory[statistic] = {"k": math.pi * radii**2}
    found.theory["pair_density"] = {"g": np.ones(len(rings) - 1)}
    found.tests = {"models": models, "best": envelopes.best(models), "simulations": count}
    found.tests["tendency"] = "clustered" if are_clustered else "regular"
    if coincide:
        found.notes.append("Some points coincide, which rules out inhibition")
    elif 2 * models[INHIBITION]["parameters"]["radius"] < 0.999 * gap:
        found.notes.append(f"No points are within {gap:.3g}, which is denser than matern can pack")
    if step := experiment.rounding:
        found.notes.append(
            f"The coordinates are in steps of {step:.3g}, so the simulated ones are too"
        )
    if tested < len(radii):
        found.notes.append(
            f"There are many points, so the models are tested up to {radii[tested - 1]:.3g}"
        )
    if experiment.patterns == 1:
        _lend_intervals(found, statistic, ends, experiment.area)


def _least_distance(frames: list[Frame]) -> float:
    """Between any two points of one pattern."""
    patterns = (points for frame in frames for points in frame.patterns if len(points) > 1)
    return float(min(scipy.spatial.KDTree(own).query(own, k=[2])[0].min() for own in patterns))


def _affordable(batches: Batches, frames: list[Frame], rules: dict[str, Any]) -> tuple[int, int]:
    """How many simulations of each model to make, and over how many rings."""
    total, rings, window = batches.total, batches.statistic.rings, frames[0].window
    fewest, most = rules["simulations"]
    pairs = total["all_pairs"] / 2 * pooled_k(total) / (total["area"] / total["patterns"])
    drawn = total["count"] * window.sides.prod() / window.area  # they fill the bounding box
    overhead = _PAIRS_A_PATTERN * total["patterns"] + _PAIRS_A_POINT * drawn
    count = int(np.clip(rules["simulated_pairs"] // (pairs[-1] + overhead), fewest, most))
    cheap = np.count_nonzero(pairs <= rules["simulated_pairs"] / fewest)
    tested = int(np.clip(cheap, min(8, rings), rings))
    remedy = "the points fill little of the window, so give a closer one or lower ripley.reach"
    limits.require_within(pairs[tested - 1] * fewest, 10 * limits.SHAPES, "simulated pairs", remedy)
    return count - (count + 1) % (fewest + 1), tested


def _lend_intervals(
    found: Measurement, statistic: str, ends: list[intervals.Intervals], area: float
) -> None:
    """One pattern's quantities get intervals that hold those of every model that fits it."""
    if not ends:
        found.notes.append(
            "One pattern gets its intervals from a model, and no model fits this one"
        )
        return
    intensity, k = np.vstack([own.intensity for own in ends]), np.vstack([own.k for own in ends])
    spans = {"points": intensity * area, "intensity": intensity}
    for radius, ring in found.sums[statistic].statistic.reported.items():
        spans[f"ripley_k_{radius:g}"] = k[:, ring]
    for label, row in found.rows.items():
        if row.statistic == statistic and row.key in spans:
            value = found[label].value
            error = np.abs(spans[row.key] - value).max() / scipy.special.ndtri((1 + CONFIDENCE) / 2)
            found[label] = Estimate(value, np.asarray(error)).within(0)
    found.notes.append(
        "The intervals of the intensity and K assume one of the models that are not rejected. "
        "They cannot show how patterns differ from each other"
    )
