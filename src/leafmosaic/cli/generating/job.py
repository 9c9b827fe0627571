"""Draws the images that are wanted and hands them to their writers, on several cores."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic.cli import process_pool
from leafmosaic.cli.generating import pieces
from leafmosaic.io.bar import bar
from leafmosaic.io.writer import to_integers
from leafmosaic.models import drawing
from leafmosaic.models.base import Sampler

_PIXELS_PER_BATCH = 2**19
_BATCHES_PER_WORKER = 16


@dataclass(frozen=True)
class Levels:
    """How values become integers."""

    low: float
    high: float
    white: int

    def __call__(self, image: Array) -> tuple[Array, int]:
        return to_integers(image, self.low, self.high, self.white)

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
    levels: Levels | None
    writers: dict[str, Any]
    """A `Writer` for each output, or its canvases if the image is made in pieces."""
    geometry: Callable[[int], Iterable[str]] | None = None
    finished: dict[str, Array] = field(default_factory=dict)
    """Which images a writer has already, if it has any."""

    def __call__(self, indices: Sequence[int]) -> tuple[int, int]:
        """Draw and write these images. Count them, and their clipped values."""
        return len(indices), sum(self.write(index) for index in indices)

    def write(self, index: int, sample: Sample | None = None) -> int:
        keys = [k for k in self.writers if k not in self.finished or not self.finished[k][index]]
        if self.geometry and "geometry" in keys:
            keys.remove("geometry")
            self.writers["geometry"].write(index, self.geometry(index))
        if not keys:
            return 0
        sample, clipped = sample or draw(self.model, self.size, self.seed, index, keys), 0
        if self.levels and "image" in keys:
            image, clipped = self.levels(sample["image"])
            sample = sample | {"image": image}
        for key in keys:
            self.writers[key].write(index, sample[key])
        return clipped

    def wanted(self) -> tuple[int, Iterator[int]]:
        """How many images some writer lacks, and which."""
        if self.writers.keys() - self.finished.keys():
            return self.count, iter(range(self.count))
        missing = np.flatnonzero(~np.all(list(self.finished.values()), axis=0))
        return len(missing), map(int, missing)

    def in_pieces(self, cores: int) -> int:
        """Like `spread`, for images that are too large to be drawn whole."""
        image = (self.model, self.size, self.seed, self.wanted()[1])
        return pieces.write(*image, self.levels, self.writers, process_pool.results, cores)

    def spread(self, cores: int) -> int:
        """Write all that is wanted, and count the clipped values."""
        pixels, (count, indices) = math.prod(self.size), self.wanted()
        processes = max(1, min(cores, count, limits.PIXELS // pixels))
        step = max(1, min(_PIXELS_PER_BATCH // pixels, count // (_BATCHES_PER_WORKER * processes)))
        batches = iter(lambda: list(islice(indices, step)), [])
        total = 0
        with (
            bar("Generating", count) as advance,
            process_pool.results(self, batches, processes) as results,
        ):
            for done, clipped in results:
                advance(done)
                total += clipped
        return total
