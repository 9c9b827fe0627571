"""Joint densities of Haar responses, and how far they are from elliptic (Lee's Sec. 3.3)."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics.haar import PAIRS, POWERS, RADII, SECTORS


def _moment(sums: Sums, i: int, j: int) -> Array:
    return sums["moments"][:, POWERS.index((i, j))] / sums["moments"][:, 0]


def _kurtosis_along(sums: Sums, a: float, b: float) -> Array:
    """Of a x / std(x) + b y / std(y), for each pair."""
    wx, wy = a / np.sqrt(_moment(sums, 2, 0)), b / np.sqrt(_moment(sums, 0, 2))
    second, fourth = (
        sum(math.comb(n, i) * wx**i * wy ** (n - i) * _moment(sums, i, n - i) for i in range(n + 1))
        for n in (2, 4)
    )
    return np.asarray(fourth / second**2)


def departure(sums: Sums) -> Array:
    """log(kurtosis along the axes / kurtosis along the diagonals), for each pair.

    Every projection of a law with elliptic contours has the same kurtosis, so this is 0 for
    Gaussians and their scale mixtures. It is positive where the contours reach out along the axes.
    """
    axes = _kurtosis_along(sums, 1, 0) + _kurtosis_along(sums, 0, 1)
    return np.log(axes / (_kurtosis_along(sums, 1, 1) + _kurtosis_along(sums, 1, -1)))


def profile(sums: Sums) -> Array:
    """The log shares of the strong pairs (cH, cD), in sectors from cD = 0 to cH = 0.

    A pair is strong if |cH| + |cD| is over twice std(cH). An empty sector counts as half a pair.
    """
    pair, quarter = PAIRS.index("hd"), np.arange(SECTORS // 4 + 1)
    counts = sums["counts"][pair][RADII[:-1] > 2 * np.sqrt(_moment(sums, 2, 0)[pair])].sum(axis=0)
    folded = sum(counts[start + sign * quarter] for start in (0, SECTORS // 2) for sign in (1, -1))
    return np.log(np.maximum(folded, 0.5) / counts.sum())


def cusp(sums: Sums) -> Array:
    """How far the `profile` at cH = ±cD lies above the cubic through four sectors beside it."""
    logs, middle = profile(sums), SECTORS // 8
    near, far = (logs[middle - step] + logs[middle + step] for step in (2, 4))
    return logs[middle] - (4 * near - far) / 6


def log_densities(sums: Sums) -> list[dict[str, Array]]:
    """For each pair, the log density "z" on a closed polar mesh "x", "y", in units of std(x)."""
    quarters = np.arange(SECTORS + 1) * 4 / SECTORS
    across, up = np.abs(quarters - 2) - 1, np.abs((quarters - 1) % 4 - 2) - 1
    radii, areas = (RADII[1:] + RADII[:-1]) / 2, 2 * np.diff(RADII**2) / SECTORS
    meshes = []
    with np.errstate(all="ignore"):
        for counts, unit in zip(sums["counts"], np.sqrt(_moment(sums, 2, 0)), strict=True):
            kept = (radii > unit / 4) & (radii < unit * 64)
            closed = np.column_stack([counts, counts[:, 0]])[kept]
            density = np.maximum(closed, 0.5) / counts.sum() / areas[kept, None] * unit**2
            x, y = (np.outer(radii[kept] / unit, direction) for direction in (across, up))
            meshes.append({"x": x, "y": y, "z": np.log(density)})
    return meshes


def quantities(batches: Batches) -> dict[str, Estimate]:
    estimate = batches.estimate(departure)
    return {f"haar_{pair}": estimate[k] for k, pair in enumerate(PAIRS)}
