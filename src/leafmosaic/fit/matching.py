"""Scores models by how far the features of their samples lie from a texture's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import scipy

from leafmosaic.arrays import Array

NUDGES = 5
"""How many fitted parameters are nudged from sample to sample."""
_DESIGN = scipy.linalg.hadamard(8)[:, [0, 1, 2, 4, 7, 3]].astype(float)
"""A round of samples: a constant, then each nudge's sign, so that their effects are separable."""
_SHRINKAGE = 0.02
"""Steadies a covariance that rests on few tiles: this much of its diagonal per feature per tile."""


@dataclass
class Simulation:
    """The features of one model's samples, a row for each tile.

    The fitted parameters have errors of their own. So they are nudged up and down by about that
    much, and a discrepancy that such a nudge would explain counts for little.
    """

    features: Callable[[Array], Array]
    """Draws and measures a sample, given the signs of the nudges."""
    rows: list[Array] = field(default_factory=list)
    design: list[Array] = field(default_factory=list)

    def run(self, rounds: int) -> None:
        for signs in np.tile(_DESIGN, (rounds, 1)):
            tiles = self.features(signs[1:])
            self.rows.extend(tiles)
            self.design.extend([signs] * len(tiles))

    def regress(self) -> tuple[Array, Array]:
        """The mean features above the effect of each nudge, and the tiles' residuals."""
        design, rows = np.array(self.design), np.array(self.rows)
        effects = design.T @ rows / len(rows)
        return effects, rows - design @ effects


def errors(
    observed: Array,
    simulations: Sequence[Simulation],
    references: Sequence[Simulation],
    tolerance: float,
) -> Array:
    """Each simulation's root-mean-square discrepancy from the observed tiles, in standard errors.

    All are whitened by one covariance, pooled over the tiles of the texture and of `references`.
    """
    target = observed.mean(axis=0)
    residuals = np.vstack([observed - target, *(each.regress()[1] for each in references)])
    scatter = residuals.T @ residuals / len(residuals)
    shrinkage = _SHRINKAGE * len(target) / len(residuals)
    scatter += np.diag(shrinkage * np.diag(scatter) + 1e-16)
    simulated = np.mean([len(each.rows) for each in references])
    covariance = scatter * (1 / len(observed) + 1 / simulated) + np.diag((tolerance * target) ** 2)
    found = []
    for simulation in simulations:
        effects = simulation.regress()[0]
        gap, nudges = effects[0] - target, effects[1:]
        found.append(gap @ np.linalg.solve(covariance + nudges.T @ nudges, gap) / len(gap))
    return np.sqrt(found)
