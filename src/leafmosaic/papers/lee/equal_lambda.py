"""Two-pixel histograms beside those of dead leaves with the same lambda (Sec. 3.5.2)."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.lee import mixtures
from leafmosaic.statistics import bivariate, distances
from leafmosaic.statistics.distances import Features

_EDGES = np.array([-1e9, *np.linspace(-3.1, 3.1, 32), 1e9])
"""In standard deviations of a pixel, since the leaves' contrast is free."""


def _standardised(sums: Sums, place: int) -> Array:
    joint = bivariate.joint(sums["counts"][place])
    levels = mixtures.steps(joint)
    std = np.sqrt(joint.sum(axis=0) @ levels**2)
    shares = np.diff(np.clip(_EDGES[:, None] * std - (levels - 0.5), 0, 1), axis=0)
    return shares @ joint @ shares.T


def shared(
    images: Batches, lags: Sequence[int], model: Batches, weights: Array
) -> dict[int, Estimate]:
    """At each lag, the probability in common. `weights` is the model's lambda at its own lags.

    Its histogram is interpolated between the two lags whose lambda lie on either side.
    """
    found, known = {}, np.flatnonzero(np.isfinite(weights))[::-1]
    for place, fit in mixtures.fitted(images, lags, bivariate.ROUGH).items():
        lag = images.statistic.lags[place]
        if not (known.size and math.isfinite(fit.same)):
            found[lag] = Estimate.exact(math.nan)
            continue
        between = np.interp(fit.same, np.maximum.accumulate(weights[known]), known)
        blend = {k: 1 - abs(k - between) for k in known if abs(k - between) < 1}
        found[lag] = distances.estimate(
            mixtures.shared, _blended(images, {place: 1}), _blended(model, blend)
        )
    return found


def _blended(batches: Batches, blend: dict[int, float]) -> Features:
    return Features.of(
        batches, lambda sums: sum(share * _standardised(sums, k) for k, share in blend.items())
    )
