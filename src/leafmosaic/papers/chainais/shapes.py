"""Coarse histograms in units of their own spread, as vectors to compare.

The root-mean-square difference of two such vectors is the Hellinger distance of the histograms.
"""

from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.papers.item import Ensemble
from leafmosaic.statistics import bivariate, distribution
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features
from leafmosaic.statistics.distribution import rebinned
from leafmosaic.statistics.haar import POWERS, RADII, SECTORS

STATISTICS = ("derivative", "haar", "bivariate")
_OCTAVES = np.array([0, 1 / 4, 1 / 2, 1, 2, 4, 1e30])
"""Of a value's size over its standard deviation."""
_WEDGES = 16


def _roots(counts: Array) -> Array:
    return np.sqrt(np.maximum(counts, 0) / counts.sum() * counts.size / 2).ravel()


def _in_octaves(edges: Array, unit: float) -> Array:
    """The share of each bin, whose values are taken to be uniform, in each octave."""
    below = (_OCTAVES[:, None] * unit - edges[:-1]) / np.diff(edges)
    return np.diff(np.clip(below, 0, 1), axis=0)


def derivative(sums: Sums, scale: int) -> Array:
    edges, counts = _OCTAVES * distribution.std(sums)[scale], sums["counts"][scale]
    return _roots(rebinned(counts, edges) - rebinned(counts, -edges))


def haar(sums: Sums) -> Array:
    """For each pair of responses, by octaves of |x| + |y| and by wedges."""
    units = np.sqrt(sums["moments"][:, POWERS.index((2, 0))] / sums["moments"][:, 0])
    vectors = []
    for counts, unit in zip(sums["counts"], units, strict=True):
        wedges = counts.reshape(len(counts), _WEDGES, SECTORS // _WEDGES).sum(axis=2)
        vectors.append(_roots(_in_octaves(RADII, 2 * unit) @ wedges))
    return np.concatenate(vectors)


def pairs(sums: Sums, rows: list[int]) -> Array:
    """At each of these lags, by octaves of the sum and of the difference of two pixels."""
    vectors = []
    for row in rows:
        folded = bivariate.fold(bivariate.joint(sums["counts"][row]))
        sizes = np.arange(len(folded))
        edges = np.maximum(np.arange(len(folded) + 1) - 0.5, 0)
        u, v = (_in_octaves(edges, np.sqrt(folded.sum(axis=k) @ sizes**2)) for k in (1, 0))
        vectors.append(_roots(u @ folded @ v.T))
    return np.concatenate(vectors)


def rows_of(joint: Batches, lags: Sequence[int]) -> list[int]:
    if not set(lags) <= set(joint.statistic.lags):
        raise InputError(f"Chainais's lags={list(lags)} must be among measure.bivariate.lags")
    return [joint.statistic.lags.index(lag) for lag in lags]


def features(ensemble: Ensemble, lags: Sequence[int]) -> dict[str, Features]:
    """The three histograms of an ensemble, by the names of their statistics."""
    scale, rows = scale_index(ensemble["derivative"]), rows_of(ensemble["bivariate"], lags)
    return {
        "derivative": Features.of(ensemble["derivative"], lambda sums: derivative(sums, scale)),
        "haar": Features.of(ensemble["haar"], haar),
        "bivariate": Features.of(ensemble["bivariate"], lambda sums: pairs(sums, rows)),
    }
