"""The Johnson-Mehl tessellation: nuclei are born at a steady rate and grow at unit speed.

Nuclei are drawn up to a time T and within T of the window. That is enough once all of the window
has been reached by T; until then the same process is extended, so the law is exact.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.lanes import greater

_CORNER = math.sqrt(0.5)
"""No point is farther than this from the centre of a pixel, or is reached later by more."""


@dataclass(frozen=True)
class Growth:
    """The nuclei that can reach an image of `size` pixels by the time `horizon`."""

    size: Size
    nuclei: Array
    """(x, y, birth) of each. Those born inside an older cell have no cell."""
    horizon: float
    _rasters: dict[int, Array] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return len(self.nuclei)

    def labels(self, supersample: int = 1) -> Array:
        """One more than the nucleus that first reaches the centre of each subpixel, or 0."""
        if supersample not in self._rasters:
            shape = tuple(side * supersample for side in self.size)
            latest = (self.horizon - (_CORNER if supersample == 1 else 0)) * supersample
            labels = self._rasters[supersample] = np.zeros(shape, np.int32)
            _grow(self.nuclei * supersample, latest, np.full(shape, latest), labels)
        return self._rasters[supersample]

    def edges(self, supersample: int = 1) -> Array:
        """(x0, y0, x1, y1) of a short tangent wherever an edge passes between two subpixels."""
        labels, tangents = self.labels(supersample), []
        for first, second, step in (
            (labels[:-1], labels[1:], 1j),
            (labels[:, :-1], labels[:, 1:], 1),
        ):
            rows, columns = np.nonzero(first != second)
            x, y, birth = self.nuclei[np.array([first[rows, columns], second[rows, columns]]) - 1].T
            places, start = x + 1j * y, (columns + 0.5 + 1j * (rows + 0.5)) / supersample
            ends = np.array([start, start + step / supersample])
            lead = (abs(ends[..., None] - places) + birth) @ [-1, 1]
            point = start + step / supersample * lead[0] / (lead[0] - lead[1])
            normal = np.sign(np.sign(point[:, None] - places) @ [1, -1])
            half = 0.5j * normal / np.maximum(abs(normal.real), abs(normal.imag)) / supersample
            tangents.append(np.column_stack([point - half, point + half]).view(float))
        return np.vstack(tangents)


def birth_rate(intensity: float) -> float:
    """Births per unit area and time that leave `intensity` cells; the rest fall in older cells."""
    return (intensity / math.gamma(4 / 3)) ** 1.5 * math.sqrt(math.pi / 3)


def first_horizon(size: Size, intensity: float) -> float:
    """A time by which the window has usually been overgrown."""
    risk = math.log(math.prod(size) * intensity + 2) + 6
    return (3 * risk / (math.pi * birth_rate(intensity))) ** (1 / 3) + _CORNER


def johnson_mehl(size: Size, intensity: float, rng: np.random.Generator) -> Growth:
    """`intensity` counts the nuclei that form a cell."""
    window, rate = np.array(size[::-1]), birth_rate(intensity)
    nuclei, drawn, horizon = np.empty((0, 3)), 0.0, first_horizon(size, intensity)
    while True:
        box = np.append(window + 2 * horizon, horizon)
        fresh = rng.random((rng.poisson(rate * box.prod()), 3)) * box - [horizon, horizon, 0]
        outside = np.maximum(-fresh[:, :2], fresh[:, :2] - window).max(axis=1)
        nuclei = np.vstack([nuclei, fresh[np.maximum(outside, fresh[:, 2]) >= drawn]])
        nuclei = nuclei[np.argsort(nuclei[:, 1])]  # neighbours in turn stay in the cache
        growth = Growth(size, nuclei, horizon)
        if growth.labels().all():
            return growth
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
