"""The tests that Figs. 11 to 14 put to the mixture of Eq. 32, and to the controls."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import by_member
from leafmosaic.papers.item import Data
from leafmosaic.statistics import bivariate, distances
from leafmosaic.statistics.bivariate import ROUGH, Mixture
from leafmosaic.statistics.distances import Features
from leafmosaic.theory.dead_leaves import p_same

Fits = dict[int, Mixture]
"""By their places in the list of lags."""

LAWS = ("q", "g", "h")


def fitted(batches: Batches, lags: Sequence[int], tolerance: float = 0) -> Fits:
    measured = batches.statistic.lags
    if not set(lags) <= set(measured):
        raise InputError(f"measure.bivariate.lags must hold {list(lags)} for Figs. 11 to 14")
    places = [measured.index(lag) for lag in lags]
    return dict(zip(places, bivariate.mixtures(batches, places, tolerance), strict=True))


def controls_in(data: Data, subject: str) -> dict[str, Batches]:
    """All of an item's ensembles that are neither the subject nor the generic dead leaves."""
    return {
        name: own["bivariate"] for name, own in data.items() if name not in (subject, "generic")
    }


def steps(law: Array) -> Array:
    return np.arange(len(law)) - len(law) // 2


def _one_object(probabilities: Array) -> Array:
    """The nearest law with lambda = 1: the sum and the difference are independent."""
    a, middle = steps(probabilities)[:, None], len(probabilities) - 1
    u, v = a + a.T + middle, a - a.T + middle
    h, g, parities = (np.bincount(k.ravel(), probabilities.ravel()) for k in (u, v, u % 2))
    return h[u] * g[v] / parities[u % 2]


def _two_objects(probabilities: Array) -> Array:
    """The nearest law with lambda = 0: the pixels are independent."""
    return np.outer(probabilities.sum(axis=1), probabilities.sum(axis=0))


def _distances(probabilities: Array, mixture: Mixture) -> list[float]:
    """To the mixture, to its term for two objects alone, and to that for one object alone."""
    models = mixture.joint(), _two_objects(probabilities), _one_object(probabilities)
    return [bivariate.distance(probabilities, model) for model in models]


def _goodness(batches: Batches, fits: Fits, tolerance: float = 0) -> dict[str, Estimate]:
    def of(refits: list[Mixture], sums: Sums) -> list[list[float]]:
        return list(map(_distances, (bivariate.joint(sums["counts"][k]) for k in fits), refits))

    found = Features.recorded(
        lambda keep: bivariate.estimate(batches, fits, lambda *both: keep(of(*both)), tolerance)
    )
    single = np.arange(len(fits)), 1 + found.pooled[:, 1:].argmin(axis=1)
    # No fit can explain what sampling noise adds to a distance, so that is taken off. Where it is
    # most of the distance, the rest would be a difference of two noisy numbers.
    bias = (len(found.rests) - 1) * (np.mean(found.rests or [found.pooled], axis=0) - found.pooled)
    noise = np.clip(bias[single], 0, found.pooled[single] / 2)

    def gain(away: Array) -> Array:
        return (away[single] - away[:, 0]) / (away[single] - noise)

    with np.errstate(all="ignore"):
        return {
            "fits": found.estimate_of(lambda d: 1 - d[:, 0] / d[:, 1]),
            "two_terms": found.estimate_of(gain),
        }


def goodness(
    batches: Batches, fits: Fits, controls: Mapping[str, Batches], prefix: str
) -> dict[str, Finding]:
    """How much of the pixels' dependence the fits explain, and how much needs both their terms."""
    lags = [batches.statistic.lags[k] for k in fits]
    findings: dict[str, Finding] = {}
    rivals = {
        name: _goodness(own, fitted(own, lags, ROUGH), ROUGH) for name, own in controls.items()
    }
    with np.errstate(all="ignore"):
        exact = [_fit_to_gaussian(bivariate.joint(batches.total["counts"][k])) for k in fits]
    rivals["gaussian_of_equal_covariance"] = {"fits": Estimate.exact(exact)}
    for key, estimate in _goodness(batches, fits).items():
        others = {name: own[key] for name, own in rivals.items() if key in own}
        findings |= by_member(Finding(estimate, controls=others), f"{prefix}.{key}", lags)
    return findings


def _likeness(
    batches: Batches, fits: Fits, compared: Sequence[int], tolerance: float = 0
) -> dict[str, Estimate]:
    """By the ends of the claims' ids: lambda, and how alike the laws are."""
    lags = [batches.statistic.lags[k] for k in fits]
    near, far = map(lags.index, compared)

    def numbers(refits: list[Mixture], _: Sums) -> list[float]:
        each = [fit.laws() for fit in refits]
        spreads = [np.sqrt(each[k]["g"] @ steps(each[k]["g"]) ** 2) for k in (near, far)]
        return [
            spreads[1] / spreads[0],
            *(shared(each[near][name], each[far][name]) for name in LAWS),
            *(fit.same for fit in refits),
            *(shared(laws["h"], laws["q"]) for laws in each),
        ]

    keys = ["g_widens", *(f"steady.{name}" for name in LAWS)]
    keys += [f"{family}.{lag}" for family in ("lambda", "h_like_q") for lag in lags]
    estimate = bivariate.estimate(batches, fits, numbers, tolerance)
    found = {key: estimate[k] for k, key in enumerate(keys)}
    return found | {
        f"lambda.{lag}": bivariate.with_room_for_bias(found[f"lambda.{lag}"]) for lag in lags
    }


def likeness(
    batches: Batches,
    fits: Fits,
    controls: Mapping[str, Batches],
    model: Any,
    compared: Sequence[int],
) -> dict[str, Finding]:
    """The same beside the controls, and lambda less the P_same of the continuous `model`."""
    measured = batches.statistic.lags
    rivals = {
        name: _likeness(own, fitted(own, measured, ROUGH), compared, ROUGH)
        for name, own in controls.items()
    }
    findings = {
        key: Finding(estimate, controls={n: own[key] for n, own in rivals.items()})
        for key, estimate in _likeness(batches, fits, compared).items()
    }
    for lag, same in zip(measured, p_same(measured, model.radii(), model.outline), strict=True):
        weight: Any = findings[f"lambda.{lag}"]
        excess = {name: own - same for name, own in weight.controls.items()}
        findings[f"above_p_same.{lag}"] = Finding(weight.estimate - same, controls=excess)
    return findings


def _gaussian_like(probabilities: Array) -> Array:
    """The Gaussian pair with the same covariance."""
    a = steps(probabilities)[:, None]
    exponents = sum(w**2 / (probabilities * w**2).sum() for w in (a + a.T, a - a.T))
    weights = np.exp(-exponents / 2)
    return weights / weights.sum()


def _fit_to_gaussian(probabilities: Array) -> float:
    """What the term for one object alone explains of the Gaussian pair like `probabilities`."""
    pair = np.maximum(_gaussian_like(probabilities), 1e-100)
    left, whole = (bivariate.distance(pair, term(pair)) for term in (_one_object, _two_objects))
    return float(1 - np.divide(left, whole))


def shared(first: Array, second: Array) -> float:
    """The probability that two histograms have in common."""
    return float(np.minimum(first, second).sum())


def shared_with(natural: Batches, place: int, model: Batches, matched: int) -> Finding:
    """The probability that two joint histograms share, the model's at the place `matched`."""

    def joints(batches: Batches, k: int) -> Features:
        return Features.of(batches, lambda sums: bivariate.joint(sums["counts"][k]))

    own = joints(natural, place)
    with np.errstate(all="ignore"):
        controls = {
            "gaussian_of_equal_covariance": distances.estimate(
                lambda joint: shared(joint, _gaussian_like(joint)), own
            ),
            "dead_leaves_at_equal_distance": distances.estimate(shared, own, joints(model, place)),
        }
    return Finding(distances.estimate(shared, own, joints(model, matched)), controls=controls)
