"""Draws the images that are wanted and hands them to their writers, on several cores."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import islice
from typing import Self

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.cli import process_pool
from leafmosaic.cli.generating import pieces
from leafmosaic.io.outputs import Writer
from leafmosaic.models import drawing
from leafmosaic.models.base import Sampler
from leafmosaic.models.colours.source import pinned
from leafmosaic.models.pieces import painters
from leafmosaic.pipeline.config import Config

_PIXELS_PER_BATCH = 2**19
_BATCHES_PER_WORKER = 16


@dataclass(frozen=True)
class Levels:
    """How values become integers."""

    low: float
    high: float
    white: int

    def __call__(self, image: Array) -> tuple[Array, int]:
        """Map `low` to 0 and `high` to `white`, linearly, and count the values that are clipped."""
        levels = np.rint((image.astype(float) - self.low) * (self.white / (self.high - self.low)))
        clipped = np.count_nonzero((levels < 0) | (levels > self.white))
        return levels.clip(0, self.white, out=levels), int(clipped)

    def __str__(self) -> str:
        return f"Values from {self.low:.6g} to {self.high:.6g} map linearly to 0 to {self.white}"


def draw(model: Sampler, size: Size, seed: int, index: int, keys: Iterable[str]) -> Sample:
    """The image, and the maps that are among `keys`."""
    sample = drawing.numbered(model, size, seed, index, [k for k in keys if k in drawing.MAPS])
    drawing.require_finite(sample["image"], index)
    return sample


@dataclass(frozen=True)
class Job:
    model: Sampler
    size: Size
    seed: int
    count: int
    in_pieces: bool
    """Whether an image is too large to be drawn whole."""
    levels: Levels | None = None
    writers: dict[str, Writer] = field(default_factory=dict)
    geometry: Callable[[int], Iterable[str]] | None = None
    finished: dict[str, Array] = field(default_factory=dict)
    """Which images a writer has already, if it has any."""

    @classmethod
    def of(cls, config: Config) -> Self:
        size, in_pieces = painters.frame(config.model, config.size)
        return cls(pinned(config.sampler()), size, config.seed, config.count or 1, in_pieces)

    def __call__(self, indices: Sequence[int]) -> tuple[int, int]:
        """Draw and write these images. Count them, and their clipped values."""
        return len(indices), sum(self.write(index) for index in indices)

    def write(self, index: int, sample: Sample | None = None) -> int:
        keys, clipped = self._lacking(index), 0
        contents: dict[str, object] = {}
        if arrays := [key for key in keys if key != "geometry"]:
            contents |= (sample := sample or draw(self.model, self.size, self.seed, index, arrays))
            if self.levels and "image" in keys:
                contents["image"], clipped = self.levels(sample["image"])
        if self.geometry and "geometry" in keys:
            contents["geometry"] = self.geometry(index)
        for key in keys:
            with self.writers[key](index) as canvas:
                canvas(contents[key])
        return clipped

    def _lacking(self, index: int) -> list[str]:
        return [k for k in self.writers if k not in self.finished or not self.finished[k][index]]

    def _wanted(self) -> tuple[int, Iterator[int]]:
        """How many images some writer lacks, and which."""
        if self.writers.keys() - self.finished.keys():
            return self.count, iter(range(self.count))
        missing = np.flatnonzero(~np.all(list(self.finished.values()), axis=0))
        return len(missing), map(int, missing)

    def run(self, cores: int, title: str = "Generating") -> int:
        """Write all that is wanted, and count the clipped values."""
        if self.in_pieces:
            return sum(self._write_in_pieces(index, cores) for index in self._wanted()[1])
        pixels, (count, indices) = math.prod(self.size), self._wanted()
        processes = max(1, min(cores, count, limits.PIXELS // pixels))
        step = max(1, min(_PIXELS_PER_BATCH // pixels, count // (_BATCHES_PER_WORKER * processes)))
        batches = iter(lambda: list(islice(indices, step)), [])
        return process_pool.total(self, batches, processes, title, count)

    def _write_in_pieces(self, index: int, cores: int) -> int:
        with ExitStack() as stack:
            keys = self._lacking(index)
            canvases = {key: stack.enter_context(self.writers[key](index)) for key in keys}
            image = pieces.Image(self.model, self.size, self.seed, index, self.levels, canvases)
            return image.write(cores)
