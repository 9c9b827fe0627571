"""The three regular tessellations, placed and turned at random, and their rows of cells."""

import math
from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.tessellation import Tessellation, Window

_SIXTH = complex(0.5, math.sqrt(3) / 2)


@dataclass(frozen=True)
class Lattice:
    """Cells of unit side in the complex plane, repeated along 1 and `turn`, times `period`."""

    period: float
    turn: complex
    centres: tuple[complex, ...]
    """The centres of the cells of one repeat."""
    neighbours: tuple[tuple[int, int, int, int], ...]
    """One (cell, other cell, repeats along 1, repeats along `turn`) for each edge of a repeat."""

    @property
    def sides(self) -> int:
        """Of one cell."""
        return 2 * len(self.neighbours) // len(self.centres)

    def tessellate(self, window: Window, side: float, rng: np.random.Generator) -> Tessellation:
        """A uniformly placed and turned copy."""
        return self.placed(window, side, rng.uniform(0, 2 * np.pi), rng.random(2))

    def placed(
        self, window: Window, side: float, angle: float, shift: Array, stride: int = 0
    ) -> Tessellation:
        """A copy turned by `angle`, and moved by `shift` repeats.

        The cells of repeat (i, j) are named from (i stride + j) times the cells in a repeat.
        """
        unit = side * np.exp(1j * angle)
        i, j = self._repeats_near(complex(*window), unit)
        origins = (i + shift[0] + (j + shift[1]) * self.turn) * self.period
        stride = stride or j.max() - j.min() + 3
        segments, sides = [], []
        for own, other, di, dj in self.neighbours:
            across = self.centres[other] + (di + dj * self.turn) * self.period - self.centres[own]
            middle, half = origins + self.centres[own] + across / 2, 0.5j * across / abs(across)
            ends = np.column_stack([middle - half, middle + half]) * unit
            segments.append(ends.view(float))
            repeats = np.column_stack([(i + di) * stride + j + dj, i * stride + j])
            sides.append(repeats * len(self.centres) + [other, own])
        nuclei = (np.add.outer(origins, self.centres) * unit).reshape(-1, 1).view(float)
        return Tessellation(window, np.vstack(segments), np.vstack(sides), nuclei)

    def repeats(self, points: Array, unit: complex) -> tuple[Array, Array]:
        """How many repeats lead from the origin to `points`, along 1 and along `turn`."""
        scaled = points / unit / self.period
        j = scaled.imag / self.turn.imag
        return scaled.real - j * self.turn.real, j

    def _repeats_near(self, corner: complex, unit: complex) -> tuple[Array, Array]:
        i, j = self.repeats(np.array([0, corner.real, 1j * corner.imag, corner]), unit)
        ranges = (np.arange(math.floor(k.min()) - 4, math.ceil(k.max()) + 4) for k in (i, j))
        i, j = np.meshgrid(*ranges)
        return i.ravel(), j.ravel()


_UP = (1 + _SIXTH) / 3
LATTICES = {
    "checkerboard": Lattice(1, 1j, (0,), ((0, 0, 1, 0), (0, 0, 0, 1))),
    "hexagonal": Lattice(math.sqrt(3), _SIXTH, (0,), ((0, 0, 1, 0), (0, 0, 0, 1), (0, 0, -1, 1))),
    "triangular": Lattice(1, _SIXTH, (_UP, 2 * _UP), ((0, 1, 0, 0), (0, 1, -1, 0), (0, 1, 0, -1))),
}


def block_pairs(name: str, side: int) -> Array:
    """The adjacent pairs in `side` rows of `side` cells, numbered row by row."""
    cell = np.arange(side * side).reshape(side, side)
    row, column = np.divmod(cell, side)
    links = [(cell[:, :-1], cell[:, 1:])]
    if name == "triangular":  # every other triangle has its base on the next row
        based = ((row + column) % 2 == 0)[:-1]
        links.append((cell[:-1][based], cell[1:][based]))
    else:
        links.append((cell[:-1], cell[1:]))
    if name == "hexagonal":  # odd rows are shifted right by half a cell
        links += [(cell[:-1:2, 1:], cell[1::2, :-1]), (cell[1:-1:2, :-1], cell[2::2, 1:])]
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in links])
