"""Simulation against theory."""

import numpy as np

from leafmosaic._shared.batches import Batches, add_up
from leafmosaic._shared.estimate import Estimate


def measured(model, statistics, size, rng, *, batches=30, each=1):
    """The `Batches` of each statistic, over the same samples."""
    groups = [[model.sample(size, rng, labels=True) for _ in range(each)] for _ in range(batches)]
    return [
        Batches(statistic, [add_up(map(statistic.measure, g)) for g in groups], batches * each)
        for statistic in statistics
    ]


def mean_of(values):
    """Of independent values along the first axis."""
    values = np.asarray(values, dtype=float)
    return Estimate(values.mean(axis=0), values.std(axis=0, ddof=1) / np.sqrt(len(values)))


def assert_agrees(estimate, expected, *, precision, name=""):
    """Within 4.5 standard errors, each of which must be under `precision`."""
    detail = f"{name} {estimate.value} +- {estimate.error}, expected {expected}"
    assert np.all(estimate.error <= precision), detail
    assert np.all(np.abs(estimate.value - expected) <= 4.5 * estimate.error + 1e-9), detail
