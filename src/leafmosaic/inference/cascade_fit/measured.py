"""The sums of some pieces, and what the loss of their dry pixels does to them."""

from typing import NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.cascade_fit.increments import Increments

_RIDGE = 0.1
"""Steadies a regression: this much of the diagonal for each feature per row."""


class Measured(NamedTuple):
    """A row for each piece."""

    sums: Array
    counts: Array
    """Both as (piece, strip, entry of the table)."""
    shores: Array
    """The share of neighbours of which one is dry and one wet."""

    @property
    def table(self) -> Array:
        return self.sums.sum(axis=(0, 1)) / np.maximum(self.counts.sum(axis=(0, 1)), 1)

    @property
    def deviations(self) -> Array:
        return self.sums - self.counts * self.table

    @property
    def influences(self) -> Array:
        """What each strip adds to the table's error, as (strip of any piece, entry)."""
        counts = np.maximum(self.counts.sum(axis=(0, 1)), 1)
        return self.deviations.reshape(-1, len(counts)) / counts


class DryLoss(NamedTuple):
    """Turns the table of all pixels into that of the wet ones, near a simulated cascade."""

    whole: Array
    wet: Array
    slopes: Array

    @classmethod
    def between(cls, whole: Measured, wet: Measured, increments: Increments) -> "DryLoss":
        """The wet table follows a change of the keys as it follows chance, from strip to strip."""
        causes = whole.influences @ increments.features
        normal = causes.T @ causes
        normal += np.diag(_RIDGE * len(normal) / len(causes) * np.diag(normal) + 1e-20)
        losses = np.linalg.solve(normal, causes.T @ (wet.influences - whole.influences))
        return cls(whole.table, wet.table, np.eye(len(wet.table)) + increments.features @ losses)

    def __call__(self, table: Array) -> Array:
        return self.wet + (table - self.whole) @ self.slopes
