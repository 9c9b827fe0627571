"""An image cut into pieces, each of which can be painted alone, in any order, by any process."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.models.palette import Coloured

_LONGEST_SIDE = 512
"""In pixels. The size of a piece decides which image a seed gives, so it follows from the model."""


class Piece(NamedTuple):
    """A row and column of the grid, and the pixels there."""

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
    """One sample of a model. Making it refuses a request that is past a limit."""

    grid: Grid
    highest_label = 0

    @abstractmethod
    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        """The image there, and perhaps its labels. Asking for them does not change the image."""


def noisy_pixels(
    model: Coloured, colours: Array, grid: Grid, piece: Piece, streams: Streams
) -> Array:
    """`model.paint` for a piece with padding all round, whose noise its neighbours share.

    Along each axis, the zone that two pieces overlap has a stream, and so has the zone between.
    """
    palette, supersample = model.palette(), model.supersample
    height, width = (side // supersample for side in colours.shape)
    overlap = height - piece.size[0]
    pixels = np.empty((height, width, palette.channels), np.float32)
    zones = [
        enumerate(pairwise(np.minimum([0, overlap, grid.step, length], length)), 2 * place)
        for place, length in ((piece.row, height), (piece.column, width))
    ]
    for (i, (top, bottom)), (j, (left, right)) in product(*zones):
        if top < bottom and left < right:
            rows = colours[top * supersample : bottom * supersample]
            part = rows[:, left * supersample : right * supersample]
            pixels[top:bottom, left:right] = palette.paint(part, supersample, streams(i, j))
    if model.blur:
        flat = palette.flat(colours, supersample)
        pixels += model.blurred(flat) - flat
    return pixels
