"""Which requests are painted in pieces. A user's painter is held to what the writers expect."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.errors import InputError, brief
from leafmosaic.models.base import Sampler
from leafmosaic.models.drawing import blaming, is_users, require_arrays
from leafmosaic.models.pieces.base import Grid, NeedsWholeImage, Painter, Piece


def frame(model: Sampler, size: int | Sequence[int]) -> tuple[Size, bool]:
    """`model.frame`, and whether the image is to be in pieces: only if it cannot be drawn whole."""
    sides = model.axis_lengths(size)
    try:
        return model.frame(size), False
    except InputError as error:
        if type(model).painter is Sampler.painter or model.axes != 2:
            raise
        refusal = error
    limits.require_within(math.prod(sides), limits.PIXELS_IN_PIECES, "pixels", "lower size")
    try:
        painter(model, sides, np.random.default_rng(0))
    except NeedsWholeImage as error:
        raise InputError(f"{refusal}. {error}") from None
    return sides, True


def painter(model: Sampler, size: Size, rng: np.random.Generator) -> Painter:
    """One sample of a model for which `frame` has chosen pieces."""
    if is_users(model):
        return _CheckedPainter(model, size, rng)
    found = model.painter(size, rng)
    assert found is not None
    return found


class _CheckedPainter(Painter):
    def __init__(self, model: Sampler, size: Size, rng: np.random.Generator) -> None:
        with blaming(model, "painter") as name:
            found = model.painter(size, rng)
        if found is None:
            raise NeedsWholeImage(f"these keys of {type(model).__name__}")
        if not isinstance(found, Painter):
            raise InputError(f"{name} must return a leafmosaic.Painter, not {brief(found)}")
        grid = getattr(found, "grid", None)
        if not isinstance(grid, Grid) or grid.size != size:
            raise InputError(
                f"{name} must give its painter a `grid`, leafmosaic.Grid({size}, step)"
            )
        self._painter, self.grid, self.highest_label = found, grid, found.highest_label

    @cached_property
    def _channels(self) -> Size:
        return self._painted(self.grid.piece(0, 0), labels=False)[0]["image"].shape[2:]

    def _painted(self, piece: Piece, *, labels: bool) -> tuple[Sample, str]:
        """The piece, and the name of the method that painted it."""
        with blaming(self._painter, "paint") as name:
            sample = self._painter.paint(piece, labels=labels)
        require_arrays(sample, piece.size, name, labels=labels)
        maps = {"labels": np.asarray(sample["labels"])} if labels else {}
        return {"image": np.array(sample["image"], np.float32)} | maps, name

    def paint(self, piece: Piece, *, labels: bool = False) -> Sample:
        sample, name = self._painted(piece, labels=labels)
        if sample["image"].shape[2:] != self._channels:
            raise InputError(f"{name} gave some pieces in grey and some in colour")
        if labels and self.highest_label < 2**31:
            for label in (int(sample["labels"].min()), int(sample["labels"].max())):
                if not -(2**31) <= label < 2**31:
                    raise InputError(
                        f"{name} gave the label {label}: set highest_label to 2**63 - 1"
                    )
        return sample
