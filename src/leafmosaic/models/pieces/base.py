"""An image cut into pieces, each of which can be painted alone, in any order, by any process."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.errors import InputError

_LONGEST_SIDE = 512
"""In pixels. The size of a piece decides which image a seed gives, so it follows from the model."""


class NeedsWholeImage(InputError):
    """A model has a painter, but not at the value of a key."""

    def __str__(self) -> str:
        return f"With {self.args[0]}, it cannot be made in pieces"


class Piece(NamedTuple):
    """A `row` and `column` of the grid: `size` pixels, (rows, columns), from `top` and `left`."""

    row: int
    column: int
    top: int
    left: int
    size: Size


@dataclass(frozen=True)
class Grid:
    """Pieces of `step` x `step` pixels. Those of the last row and column are cut to `size`."""

    size: Size
    step: int

    def __post_init__(self) -> None:
        if not isinstance(self.step, int | np.integer) or self.step < 1:
            raise InputError(f"Grid: step={self.step!r} must be a whole number, 1 or more")
        object.__setattr__(self, "size", tuple(self.size))

    @property
    def shape(self) -> Size:
        return tuple(-(-side // self.step) for side in self.size)

    def piece(self, row: int, column: int) -> Piece:
        top, left = row * self.step, column * self.step
        size = min(self.step, self.size[0] - top), min(self.step, self.size[1] - left)
        return Piece(row, column, top, left, size)

    def __iter__(self) -> Iterator[Piece]:
        return (self.piece(*place) for place in product(*map(range, self.shape)))


def square_grid(size: Size, supersample: int, margin: float, subpixels: int = 1024) -> Grid:
    """Pieces whose side is a power of two: at most `subpixels`, but at least four margins."""
    total, remedy = math.prod(size) * supersample**2, "lower size or model.supersample"
    limits.require_within(total, limits.SUBPIXELS_IN_PIECES, "subpixels", remedy)
    side = min(2 ** int(math.log2(subpixels / supersample)), _LONGEST_SIDE)
    return Grid(size, max(side, 2 ** math.ceil(math.log2(max(4 * margin, 1)))))


class Streams:
    """Independent random streams, named by whole numbers. A name always gives the same one."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._entropy = int.from_bytes(rng.bytes(16), "little")

    def __call__(self, *name: int) -> np.random.Generator:
        sequence = np.random.SeedSequence(self._entropy, spawn_key=name)
        return np.random.Generator(np.random.SFC64(sequence))


class Painter(ABC):
    """One sample of a model, which is painted piece by piece, in any order and by any process.

    Making it draws all that pieces share, and refuses a request that is past a limit.
    """

    grid: Grid
    highest_label = 0
    """A bound on the labels. From 2**31 on, they are stored in 64 bits."""

    @abstractmethod
    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        """The image there, and perhaps its labels. Asking for them does not change the image."""
