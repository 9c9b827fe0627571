"""Which requests are painted in pieces, and by what."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Size
from leafmosaic._shared.errors import InputError
from leafmosaic.models import cells
from leafmosaic.models.additive import Additive, AdditivePainter
from leafmosaic.models.base import Sampler
from leafmosaic.models.bombing import Bombing, BombingPainter
from leafmosaic.models.cascade import Cascade, CascadePainter
from leafmosaic.models.dead_leaves import DeadLeaves, DeadLeavesPainter
from leafmosaic.models.palette import Coloured
from leafmosaic.models.pieces.pieces import Painter

_PAINTERS: dict[type, Callable[[Any, Size, np.random.Generator], Painter]] = {
    DeadLeaves: DeadLeavesPainter,
    Additive: AdditivePainter,
    Bombing: BombingPainter,
    Cascade: CascadePainter,
    cells.Voronoi: cells.VoronoiPainter,
    cells.Delaunay: cells.DelaunayPainter,
    cells.JohnsonMehl: cells.JohnsonMehlPainter,
    cells.PoissonLine: cells.LinesPainter,
    cells.Checkerboard: cells.LatticePainter,
    cells.Hexagonal: cells.LatticePainter,
    cells.Triangular: cells.LatticePainter,
}
"""By exact class: a subclass may draw something else."""


def frame(model: Sampler, size: int | Sequence[int]) -> tuple[Size, bool]:
    """`model.frame`, and whether the image is to be in pieces: only if it cannot be drawn whole."""
    sides = model.axis_lengths(size)
    try:
        return model.frame(size), False
    except InputError as refusal:
        if type(model) not in _PAINTERS or model.axes != 2:
            raise
        if key := _needing_a_field(model):
            raise InputError(f"{refusal}. With {key}, it cannot be made in pieces") from None
    limits.require_within(math.prod(sides), limits.PIXELS_IN_PIECES, "pixels", "lower size")
    subpixels = math.prod(sides) * getattr(model, "supersample", 1) ** 2
    remedy = "lower size or model.supersample"
    limits.require_within(subpixels, limits.SUBPIXELS_IN_PIECES, "subpixels", remedy)
    painter(model, sides, np.random.default_rng(0))
    return sides, True


def painter(model: Sampler, size: Size, rng: np.random.Generator) -> Painter:
    """One sample of a model for which `frame` has chosen pieces."""
    return _PAINTERS[type(model)](model, size, rng)


def _needing_a_field(model: Sampler) -> str | None:
    """The key that calls for a Gaussian field, which is drawn whole by a Fourier transform."""
    if isinstance(model, Cascade) and model.measure.variance:
        return f"model.law={model.law}"
    if isinstance(model, Coloured) and model.noise_length:
        return f"model.noise_length={model.noise_length:g}"
    return None
