"""Compares the features of a model's samples with a texture's, to rank it and to test it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array

ROUND = scipy.linalg.hadamard(8).astype(float)
"""A round of samples: a constant, then each nudge's sign, so that their effects are separable."""
_FREEDOM = 1.5
"""The standard error of a fitted parameter, in nudges."""
_SHRINKAGE = 0.02
"""Steadies a covariance that rests on few rows: this much of its diagonal per feature per row."""
_SETS = 1999


@dataclass(frozen=True)
class Features:
    """Of a model's samples, which come in rounds. Each sample has a row for each of its parts.

    The fitted parameters have errors of their own. So they are nudged up and down from sample to
    sample, and a discrepancy that such a nudge would explain counts for little.
    """

    effects: Array
    """The mean features, above the effect of each nudge."""
    residuals: list[Array]
    samples: list[Array]

    @classmethod
    def of(cls, samples: Sequence[Array]) -> "Features":
        design = np.tile(ROUND, (len(samples) // len(ROUND), 1))
        effects = design.T @ np.array([rows.mean(axis=0) for rows in samples]) / len(samples)
        fitted = design @ effects
        residuals = [rows - mean for rows, mean in zip(samples, fitted, strict=True)]
        return cls(effects, residuals, list(samples))

    def whitener(self, scatter: Array, share: float, tolerance: Array) -> Array:
        """Turns a gap in the mean into standard errors. `share` of the scatter is in that mean."""
        nudges = _FREEDOM * self.effects[1:]
        covariance = share * scatter + np.diag(tolerance**2) + nudges.T @ nudges
        units = np.sqrt(np.diag(covariance))
        root = np.linalg.cholesky(covariance / np.outer(units, units) + 1e-10 * np.eye(len(units)))
        return scipy.linalg.solve_triangular(root, np.diag(1 / units), lower=True)


def _scatter(residuals: Sequence[Array]) -> Array:
    rows = np.vstack(residuals)
    scatter = rows.T @ rows / len(rows)
    return scatter + np.diag(_SHRINKAGE * len(scatter) / len(rows) * np.diag(scatter) + 1e-16)


def errors(
    observed: Array, models: Sequence[Features], references: Sequence[Features], tolerance: float
) -> Array:
    """Each model's root-mean-square discrepancy from the observed tiles, in standard errors.

    All are whitened by one covariance, pooled over the tiles of the texture and of `references`.
    """
    target = observed.mean(axis=0)
    simulated = [rows for each in references for rows in each.residuals]
    scatter = _scatter([observed - target, *simulated])
    share = 1 / len(observed) + len(references) / sum(map(len, simulated))
    gaps = [
        each.whitener(scatter, share, tolerance * target) @ (each.effects[0] - target)
        for each in models
    ]
    return np.sqrt(np.mean(np.square(gaps), axis=1))


def discrepancies(
    target: Array, amount: float, model: Features, tolerance: float, rng: np.random.Generator
) -> Array:
    """The mean squared discrepancy of the texture from a model, then of sets of its own samples.

    `target` is the texture's mean over `amount` rows, and each set has as many rows. The model's
    own scatter is the yardstick, so a texture gains nothing by being uneven. Each round is
    whitened by the others alone, since the texture had no part in the yardstick either.
    """
    count, size = len(model.residuals), len(ROUND)
    each = np.mean([len(rows) for rows in model.residuals])
    share, allowed = 1 / amount + 1 / (count * each), tolerance * model.effects[0]
    own, samples = [], []
    for start in range(0, count, size):
        others = Features.of(model.samples[:start] + model.samples[start + size :])
        whitener = others.whitener(_scatter(others.residuals), share, allowed)
        own.append(np.mean((whitener @ (target - model.effects[0])) ** 2))
        means = np.array([rows.mean(axis=0) for rows in model.samples[start : start + size]])
        samples.append((means - ROUND @ others.effects) @ whitener.T)
    whitened = np.vstack(samples)
    whitened -= whitened.mean(axis=0)

    def mean_of(number: float) -> Array:
        whole = math.ceil(number)
        drawn = rng.multinomial(whole, np.full(count, 1 / count), _SETS)
        return drawn @ whitened / math.sqrt(whole * number)

    gaps = mean_of(amount / each) - mean_of(count)
    gaps += rng.standard_normal(gaps.shape) @ (whitener * allowed).T
    return np.append(np.mean(own), np.mean(gaps**2, axis=1))
