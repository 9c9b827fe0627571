"""Which models have a geometry, and the scene of image k."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Size
from leafmosaic._shared.errors import InputError
from leafmosaic.models.base import Sampler
from leafmosaic.models.bombing import Bombing
from leafmosaic.models.dead_leaves import DeadLeaves
from leafmosaic.models.drawing import stream
from leafmosaic.models.mosaic import Mosaic
from leafmosaic.models.outlines import cells, grains
from leafmosaic.models.outlines.scene import Scene, located
from leafmosaic.models.points import PointProcess

_Reader = Callable[[Any, Size, np.random.Generator], Scene]


def _points(model: PointProcess, size: Size, rng: np.random.Generator) -> Scene:
    points = model.sample(size, rng)["points"]
    return Scene(located(np.arange(len(points)) + 1, points))


_READERS: dict[Any, _Reader] = {
    PointProcess: _points,
    Mosaic: cells.cells,
    Bombing: grains.bombs,
    DeadLeaves: grains.leaves,
}


def _reader(model: Sampler) -> _Reader | None:
    """A subclass that draws its own samples may put its shapes elsewhere, so it has none."""
    own = type(model).sample
    return next((read for kind, read in _READERS.items() if own is kind.sample), None)


def require_geometry(model: Sampler, name: str, option: str = "geometry") -> None:
    if _reader(model) is None:
        raise InputError(
            f"{option}: model={name} has no geometry to write. "
            "Point processes, mosaics, bombing and dead_leaves have one"
        )


def scene_of(model: Sampler, size: Size, seed: int, index: int) -> Scene:
    """It is drawn apart from the image, from a copy of the image's random stream."""
    read = _reader(model)
    assert read is not None
    return read(model, size, stream(seed, index))


@dataclass(frozen=True)
class Passages:
    """The text of image k's scene."""

    model: Sampler
    size: Size
    seed: int
    lines: Callable[[int, Scene], Iterable[str]]

    def __call__(self, index: int) -> Iterable[str]:
        return self.lines(index, scene_of(self.model, self.size, self.seed, index))
