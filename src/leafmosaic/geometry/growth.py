"""The Johnson-Mehl tessellation: nuclei are born at a steady rate and grow at unit speed.

Nuclei are drawn up to a time T and within T of the window. That is enough once every subpixel has
been reached by T; until then the same process is extended, so the law is exact.
"""

import math

import numpy as np

from leafmosaic.arrays import Array, Size
from leafmosaic.geometry.lanes import greater
from leafmosaic.jit import kernel


def birth_rate(intensity: float) -> float:
    """Births per unit area and time that leave `intensity` cells; the rest fall in older cells."""
    return (intensity / math.gamma(4 / 3)) ** 1.5 * math.sqrt(math.pi / 3)


def first_horizon(size: Size, intensity: float) -> float:
    """A time by which the window has usually been overgrown."""
    risk = math.log(math.prod(size) * intensity + 2) + 6
    return (3 * risk / (math.pi * birth_rate(intensity))) ** (1 / 3)


def johnson_mehl(size: Size, intensity: float, rng: np.random.Generator) -> tuple[Array, Array]:
    """The label of each pixel, and the nuclei (x, y, birth) that the labels index, from 1."""
    window, rate = np.array(size[::-1]), birth_rate(intensity)
    nuclei, drawn, horizon = np.empty((0, 3)), 0.0, first_horizon(size, intensity)
    while True:
        box = np.append(window + 2 * horizon, horizon)
        fresh = rng.random((rng.poisson(rate * box.prod()), 3)) * box - [horizon, horizon, 0]
        outside = np.maximum(-fresh[:, :2], fresh[:, :2] - window).max(axis=1)
        nuclei = np.vstack([nuclei, fresh[np.maximum(outside, fresh[:, 2]) >= drawn]])
        nuclei = nuclei[np.argsort(nuclei[:, 1])]  # neighbours in turn stay in the cache
        arrival, labels = np.full(size, horizon), np.zeros(size, np.int32)
        _grow(nuclei, horizon, arrival, labels)
        if labels.all():
            return labels, nuclei
        drawn, horizon = horizon, 1.2 * horizon


@kernel
def _grow(nuclei: Array, horizon: float, arrival: Array, labels: Array) -> None:
    height, width = labels.shape
    for k in range(len(nuclei)):
        x, y, birth = nuclei[k, 0] - 0.5, nuclei[k, 1] - 0.5, nuclei[k, 2]
        radius, label = horizon - birth, np.int32(k + 1)
        for row in range(max(int(y - radius), 0), min(int(y + radius) + 1, height)):
            square = (row - y) ** 2
            half = math.sqrt(greater(radius * radius - square, 0.0))
            for column in range(max(int(x - half), 0), min(int(x + half) + 1, width)):
                time, at = birth + math.sqrt(square + (column - x) ** 2), np.uint64(column)
                if time < arrival[row, at]:
                    arrival[row, at], labels[row, at] = time, label
