"""A tessellation into convex cells, held as its edges: its exact graph, and its raster."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.jit import kernel

Window = tuple[float, float]
"""The box from the origin to (width, height)."""

_BAND = 2**22
"""Subpixels rasterised at once."""


@dataclass(frozen=True)
class Graph:
    """The cells that meet a window, numbered from 0, and the edges that they share inside it."""

    cells: int
    pairs: Array
    """The two cells of each edge."""
    segments: Array
    """(x0, y0, x1, y1) of each edge, cut to the window."""


@dataclass(frozen=True)
class Tessellation:
    """Edges that are right within `window`. Some edge must cross each row left of the window."""

    window: Window
    segments: Array
    """(x0, y0, x1, y1) of each edge."""
    sides: Array
    """Any whole-number names of the two cells: first the one towards (y1 - y0, x0 - x1)."""
    nuclei: Array | None = None
    """The points that it was built on, or the centres of regular cells."""

    @cached_property
    def _clipped(self) -> tuple[Array, Array]:
        """Which edges meet the window, and their parts inside it."""
        starts = np.ascontiguousarray(self.segments[:, :2].T)  # x and y as rows are far quicker
        along = np.ascontiguousarray(self.segments[:, 2:].T) - starts
        with np.errstate(divide="ignore", invalid="ignore"):
            near, far = -starts / along, (np.array(self.window)[:, None] - starts) / along
        enter = np.maximum(np.maximum(*np.minimum(near, far)), 0)
        leave = np.minimum(np.minimum(*np.maximum(near, far)), 1)
        inside = np.flatnonzero(enter < leave)
        starts, along = starts.take(inside, axis=1), along.take(inside, axis=1)
        return inside, np.vstack([starts + t[inside] * along for t in (enter, leave)]).T.copy()

    @cached_property
    def _numbered(self) -> tuple[Array, Array]:
        """`names`, and the number among them of each side of the edges that meet the window."""
        return np.unique(self.sides.take(self._clipped[0], axis=0), return_inverse=True)

    @property
    def names(self) -> Array:
        """The name of each cell of the graph. Empty if the window lies in one cell."""
        return self._numbered[0]

    @cached_property
    def graph(self) -> Graph:
        names, pairs = self._numbered
        return Graph(max(len(names), 1), pairs.reshape(-1, 2), self._clipped[1])

    def labels(self, size: Size, supersample: int = 1) -> Array:
        """One more than the graph's cell, at the centre of each subpixel of `size` pixels."""
        if not len(self.names):
            return np.ones([side * supersample for side in size], np.int32)
        return self.raster(np.searchsorted(self.names, self.sides) + 1, size, supersample)

    def raster(self, values: Array, size: Size, supersample: int) -> Array:
        """The value at the centre of each subpixel, given an int32 for each entry of `sides`."""
        height, width = (side * supersample for side in size)
        image = np.ones((height, width), np.int32)
        x0, y0, x1, y1 = self.segments.T * supersample - 0.5
        to_the_right = np.where(y1 > y0, values[:, 0], values[:, 1]).astype(np.int32)
        band = max(_BAND // width, 1)
        for top in range(0, height, band):
            rows = image[top : top + band]
            _scan(x0, y0, x1, y1, to_the_right, top, np.full(rows.shape, -np.inf), rows)
        return image


@dataclass(frozen=True)
class Raster:
    """A tessellation seen through `size` pixels: see `models.mosaic.Cells`."""

    tessellation: Tessellation
    size: Size

    @property
    def count(self) -> int:
        return max(len(self.tessellation.names), 1)

    def labels(self, supersample: int = 1) -> Array:
        return self.tessellation.labels(self.size, supersample)

    def edges(self, supersample: int = 1) -> Array:
        return self.tessellation.graph.segments


@kernel
def _scan(
    x0: Array, y0: Array, x1: Array, y1: Array, cells: Array, top: int, last: Array, labels: Array
) -> None:
    """A pixel lies in the cell to the right of the last edge that crosses its row before it."""
    height, width = labels.shape
    for k in range(len(cells)):
        first = max(np.ceil(min(y0[k], y1[k])) - top, 0.0)
        end = min(np.ceil(max(y0[k], y1[k])) - top, float(height))
        slope = (x1[k] - x0[k]) / (y1[k] - y0[k])
        for row in range(int(min(first, float(height))), int(max(end, 0.0))):
            x = x0[k] + (row + top - y0[k]) * slope
            if x <= width - 1:
                column = int(np.ceil(max(x, 0.0)))
                if x > last[row, column]:
                    last[row, column], labels[row, column] = x, cells[k]
    for row in range(height):
        for column in range(1, width):
            if last[row, column] == -np.inf:
                labels[row, column] = labels[row, column - 1]


@kernel
def stroke(image: Array, segments: Array, thickness: float, value: int) -> None:
    """Set the pixels with centres within half of `thickness` of a segment (x0, y0, x1, y1)."""
    (height, width), radius = image.shape, thickness / 2
    for k in range(len(segments)):
        x, y = segments[k, 0] - 0.5, segments[k, 1] - 0.5
        dx, dy = segments[k, 2] - 0.5 - x, segments[k, 3] - 0.5 - y
        square = dx * dx + dy * dy + 1e-300
        top, bottom = y + min(dy, 0.0) - radius, y + max(dy, 0.0) + radius
        for row in range(max(int(top), 0), min(int(bottom) + 1, height)):
            left, right = x + min(dx, 0.0) - radius, x + max(dx, 0.0) + radius
            if abs(dy) > 1:
                middle, half = x + (row - y) * dx / dy, radius * np.sqrt(square) / abs(dy)
                left, right = max(left, middle - half), min(right, middle + half)
            for column in range(max(int(left), 0), min(int(right) + 1, width)):
                along = min(max(((column - x) * dx + (row - y) * dy) / square, 0.0), 1.0)
                if (column - x - along * dx) ** 2 + (row - y - along * dy) ** 2 <= radius**2:
                    image[row, column] = value
