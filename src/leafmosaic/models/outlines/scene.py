"""The shapes of one image, in pixels: x runs right and y down from its top left corner."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array

Columns = dict[str, Array]


@dataclass(frozen=True)
class Scene:
    """Shapes in the order of their labels. Where they overlap, the lowest label shows."""

    columns: Columns
    """`label` from 1, `x`, `y` and the shape's own. A polygon may have a row for each corner.

    An ellipse has `radius`, and perhaps `aspect` with `angle` in radians.
    """
    values: Array | None = None
    """The grey, or red, green and blue, of each row before noise is added to the pixels."""
    polygons: Callable[[], Iterable[Array]] | None = None
    """The corners of each shape, unless the columns describe an ellipse or a point."""
    ground: Array | None = None
    """The colour where no shape lies."""
    border: tuple[float, Array] | None = None
    """The width and colour of the line around each shape."""

    def table(self, image: int) -> Columns:
        table = {"image": np.full(len(self.columns["label"]), image)} | self.columns
        if self.values is None:
            return table
        names = ("grey",) if self.values.shape[1] == 1 else ("red", "green", "blue")
        return table | dict(zip(names, self.values.T, strict=True))


def located(labels: Array, places: Array) -> Columns:
    """The columns that every table has, from rows of (x, y)."""
    return {"label": labels.astype(np.int64), "x": places[:, 0], "y": places[:, 1]}
