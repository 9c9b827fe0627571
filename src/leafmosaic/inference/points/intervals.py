"""Intervals of a point model's keys, and of the intensity and K, if that model is true.

An end that the data cannot give is infinite, or NaN.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic._shared.streams import stream
from leafmosaic.inference.points import fits
from leafmosaic.inference.points.fits import CLUSTERS, Fits, Summaries
from leafmosaic.inference.points.simulation import Experiment

_TAIL = (1 - CONFIDENCE) / 2
_NONE = [math.nan, math.nan]
_SPREADS, _WIDEST = 5, 2.5
"""Keys are drawn within so many errors of the fit, and within a factor of exp(_WIDEST)."""
_FEWEST_NEAR = 60


class Intervals(NamedTuple):
    keys: dict[str, list[float]]
    intensity: Array
    """Of the points: its low and high ends."""
    k: Array
    """A row of low ends and a row of high ends."""


def _count_interval(count: float, tail: float = _TAIL) -> Array:
    """Garwood's, for the mean of a Poisson count."""
    low = scipy.special.gammaincinv(count, tail) if count > 0 else 0
    return np.array([low, scipy.special.gammaincinv(count + 1, 1 - tail)])


def _unboxed(experiment: Experiment) -> Array:
    """Factors for the ends of an intensity, as a bounding box is smaller than the window."""
    frame = experiment.frames[0]
    is_tight = frame.margin is not None and not frame.margin.any()
    return np.array([((frame.count - 1) / (frame.count + 1)) ** (2 * is_tight), 1])


def _ends(errors: Array) -> Array:
    return np.quantile(errors, [_TAIL, 1 - _TAIL], axis=0, method="weibull")


def bootstrapped(
    experiment: Experiment, model: str, data: Summaries, fit: Fits, drawn: Summaries
) -> Intervals:
    """From the errors of sqrt(K) and of the intensity in the patterns `drawn` from the fit."""
    k = np.maximum(np.sqrt(data.k) + _ends(np.sqrt(fit.k) - np.sqrt(drawn.k)), 0) ** 2
    k[1] = np.maximum(k[1], data.k[0] - math.log(_TAIL) / experiment.pairs_per_k)  # for few pairs
    intensity = _count_interval(experiment.count) / experiment.area
    if model == CLUSTERS:
        intensity = data.intensity * np.exp(_ends(np.log(data.intensity / drawn.intensity)))
    intensity = intensity * _unboxed(experiment)
    if model == fits.POISSON:
        return Intervals({"intensity": intensity.tolist()}, intensity, k)
    if model == fits.INHIBITION:
        return Intervals(_inhibition(experiment, data, fit, intensity), intensity, k)
    return Intervals({key: list(_NONE) for key in fit.keys}, intensity, k)


def _inhibition(
    experiment: Experiment, data: Summaries, fit: Fits, intensity: Array
) -> dict[str, list[float]]:
    """All the keys that agree with the count, the least distance and the number of close pairs.

    The core is under the least distance, but not by so much that a pair would lie between them.
    """
    gap, radii, per_k = float(data.gap[0]), experiment.radii, experiment.pairs_per_k
    blur = math.sqrt(2) * experiment.rounding
    least = max(math.sqrt(max(gap**2 + math.log(_TAIL) / (math.pi * per_k), 0)) - blur / 2, 0)
    ring = min(int(np.searchsorted(radii, 1.5 * gap)), len(radii) - 1)
    fewest, most = _count_interval(data.k[0, ring] * per_k, _TAIL / 2) / per_k
    intensities, befores = np.linspace(intensity[0], intensity[1], 17), []
    for core in np.linspace(least or gap / 100, gap + blur, 5):
        densest = (1 - 1e-9) / (math.e * math.pi * core**2)
        if not intensities[0] <= densest:
            continue
        after = np.unique(np.minimum(intensities, densest))
        for depths in fits.thinning_depths(math.pi * core**2 * after):
            k = np.array([fits.inhibited_k(radii[ring], core, depth) for depth in depths])
            befores += (after * np.exp(depths))[(k >= fewest) & (k <= most)].tolist()
    if not befores:
        return {key: list(_NONE) for key in fit.keys}
    befores.append(float(fit.keys["intensity"][0]))
    return {
        "intensity": [min(befores), max(befores) if least else math.inf],
        "radius": [min(least / 2, float(fit.keys["radius"][0])), (gap + blur) / 2],
    }


def of_clusters(experiment: Experiment, data: Summaries, fit: Fits, refits: Fits) -> Intervals:
    """From the errors of simulations whose keys vary, and whose fits come out near the data's.

    The error of a fit depends much on the true keys, so a bootstrap at the fitted ones is too
    narrow. This is approximate Bayesian computation with Beaumont's local regression.
    """

    def logs(of: Fits) -> Array:
        return np.log(np.column_stack([of.keys["intensity"], of.keys["radius"]]))

    radii, intensity, found = experiment.radii, float(data.intensity[0]), logs(fit)[0]
    limits = fits.cluster_limits(radii, intensity, experiment.area / experiment.patterns)
    error = np.quantile(np.abs(logs(refits) - found), 0.9, axis=0).clip(1e-3) / 1.645
    reach = np.minimum(_SPREADS * error, _WIDEST)
    box = np.maximum(found - reach, limits[0] - 0.7), np.minimum(found + reach, limits[1] + 0.7)
    true = stream(experiment.seed, "keys", 0).uniform(*box, (2 * experiment.simulations, 2))
    keys = [{"intensity": a, "children": intensity / a, "radius": r} for a, r in np.exp(true)]
    drawn = experiment.simulated(CLUSTERS, keys, first=experiment.simulations)
    offsets = (fitted := logs(experiment.fitted(CLUSTERS, drawn))) - found
    near = np.argsort(np.square(offsets / reach).sum(axis=1))[: max(len(true) // 3, _FEWEST_NEAR)]
    design = np.column_stack([np.ones(len(near)), offsets[near] / reach])

    def factors(errors: Array) -> Array:
        slopes = np.linalg.lstsq(design, errors[near])[0]
        scatter = (errors[near] - design @ slopes) * math.sqrt(len(near) / (len(near) - 3))
        return np.exp(slopes[0] + _ends(scatter))

    in_parents, in_radius = (true - fitted).T
    in_intensity, unboxed = np.log(intensity / drawn.intensity), _unboxed(experiment)
    parents = fit.keys["intensity"] * factors(in_parents) * unboxed
    children = fit.keys["children"] * factors(in_intensity - in_parents)
    radius = fit.keys["radius"] * factors(in_radius)
    (fewest, smallest), (most, largest) = np.exp(limits)
    if radius[1] > largest or parents[0] < fewest:  # K cannot show how far the clusters reach
        parents[0], children[1], radius[1] = -math.inf, math.inf, math.inf
    if parents[1] > most:
        parents[1], children[0] = math.inf, -math.inf
    if radius[0] < 2 * smallest:
        radius[0] = -math.inf
    ends = {"intensity": parents, "children": children, "radius": radius}
    pair = 1 / experiment.pairs_per_k
    k = (data.k + pair) * factors(np.log((fits.cluster_k(radii, true) + pair) / (drawn.k + pair)))
    return Intervals(
        {
            key: [float(min(a, fit.keys[key][0])), float(max(b, fit.keys[key][0]))]
            for key, (a, b) in ends.items()
        },
        intensity * factors(in_intensity) * unboxed,
        np.maximum(k - pair, 0),
    )
