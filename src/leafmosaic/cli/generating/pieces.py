"""Paints an image that is too large to be drawn whole, piece by piece on all cores."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.errors import InputError
from leafmosaic.cli import process_pool
from leafmosaic.io.outputs import Canvas, Output
from leafmosaic.io.writer import PNG_BYTES, Layout
from leafmosaic.models import drawing
from leafmosaic.models.base import Sampler
from leafmosaic.models.pieces import painters
from leafmosaic.models.pieces.base import Painter

Encoder = Callable[[Array], tuple[Array, int]]
"""Turns values into what the file holds, and counts those that it clipped."""

_RUN = 8
"""Pieces in a row that one worker paints, since neighbours share some of their work."""


def layouts(
    model: Sampler, size: Size, outputs: Mapping[str, Output], dtype: str
) -> dict[str, Layout]:
    """The array that each output holds, if it can be written in pieces."""
    for key in sorted(outputs.keys() - {"image", "labels"}):
        raise InputError(f"--{key}: an image this large is made in pieces, which have none")
    # A piece shows whether there is colour, and loads the kernels once for all workers.
    painter = painters.painter(model, size, np.random.default_rng(0))
    with np.errstate(over="ignore", invalid="ignore"):
        probe = painter.paint(painter.grid.piece(0, 0), labels="labels" in outputs)
    channels = probe["image"].shape[2:]
    found = {"image": Layout((*size, *channels), dtype, bool(channels), in_pieces=True)}
    if outputs["image"].format == "png" and found["image"].bytes > PNG_BYTES:
        raise InputError(f"--out {outputs['image'].path}: too large for PNG. Use .npy or .tif")
    if labels := outputs.get("labels"):
        if labels.format == "png":
            raise InputError(f"--labels {labels.path}: too large for PNG. Use .npy or .tif")
        whole = "<i4" if painter.highest_label < 2**31 else "<i8"
        found["labels"] = Layout(size, whole, is_colour=False, in_pieces=True)
    return found


@dataclass(frozen=True)
class Image:
    model: Sampler
    size: Size
    seed: int
    index: int
    encode: Encoder | None
    canvases: dict[str, Canvas]

    @cached_property
    def painter(self) -> Painter:
        rng = drawing.stream(self.seed, self.index)
        return painters.painter(self.model, self.size, rng)

    def __getstate__(self) -> dict[str, Any]:
        """A worker that is not forked makes its own painter."""
        return {name: value for name, value in vars(self).items() if name != "painter"}

    def __call__(self, run: tuple[int, range]) -> tuple[int, int]:
        """Paint and write these columns of a row. Count them, and their clipped values."""
        (row, columns), clipped = run, 0
        for column in columns:
            piece = self.painter.grid.piece(row, column)
            with np.errstate(over="ignore", invalid="ignore"):
                sample = self.painter.paint(piece, labels="labels" in self.canvases)
            drawing.require_finite(sample["image"], self.index)
            if self.encode and "image" in self.canvases:
                sample["image"], more = self.encode(sample["image"])
                clipped += more
            for key, canvas in self.canvases.items():
                canvas(sample[key], piece.top, piece.left)
        return len(columns), clipped

    def write(self, cores: int) -> int:
        """Paint and write every piece, and count the clipped values."""
        down, across = self.painter.grid.shape
        columns = [range(across)[first : first + _RUN] for first in range(0, across, _RUN)]
        runs = ((row, some) for row in range(down) for some in columns)
        title, workers = f"Pieces of image {self.index}", min(cores, down * len(columns))
        return process_pool.total(self, runs, workers, title, down * across)
