"""Reads the plotted numbers back out of a figure, so that any figure can be saved as a table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.plot import style

COLUMNS = ("panel", "series", "x", "y", "low", "high", "z")
"""Low and high are the ends of an error bar. Z is a contour's level, or a matrix's entry."""

_LARGEST_MATRIX = 400
"""An image with more entries is a picture, and holds no plotted numbers."""

Series = tuple[str, Any, dict[str, Any]]
"""What is drawn, its artist, and the columns."""


def rows(figure: style.Figure) -> Iterator[list[Any]]:
    for number, axes in enumerate(figure.axes, 1):
        title = axes.get_title("left") or axes.get_title() or axes.get_ylabel()
        panel = " ".join(f"{number} {title}".split())
        for count, (kind, artist, columns) in enumerate(_series(axes), 1):
            label = " ".join(str(artist.get_label() or "_").split())
            name = f"{kind} {count}" if label.startswith("_") else label
            table = np.column_stack(
                np.broadcast_arrays(*(_floats(columns.get(key, np.nan)) for key in COLUMNS[2:]))
            )
            for row in table[np.isfinite(table[:, :2]).all(axis=1)].tolist():
                yield [panel, name, *[f"{v:.5g}" if v == v else "" for v in row]]


def _floats(values: Any) -> Array:
    return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).ravel()


def _points(points: Any) -> dict[str, Any]:
    return dict(zip("xy", np.ma.reshape(points, (-1, 2)).T, strict=True))


def _series(axes: Any) -> Iterator[Series]:
    from matplotlib.collections import LineCollection, PathCollection, PolyCollection
    from matplotlib.container import BarContainer
    from matplotlib.contour import ContourSet
    from matplotlib.patches import StepPatch

    taken = set()
    for container in axes.containers:
        taken |= set(container.get_children())
        if isinstance(container, BarContainer):
            middles = np.array([bar.get_center() for bar in container]).reshape(-1, 2)
            middles[:, int(container.orientation == "vertical")] = container.datavalues
            yield "bars", container, _points(middles)
        else:
            yield "points", container, _with_error_bars(*container.lines[::2])
    for line in (line for line in axes.lines if line not in taken):
        if line.get_transform().contains_branch(axes.transData):  # else it is a guide
            yield "line", line, _points(line.get_xydata())
    for drawn in (drawn for drawn in axes.collections if drawn not in taken):
        if isinstance(drawn, ContourSet):
            for level, path in zip(drawn.levels, drawn.get_paths(), strict=False):
                yield "contour", drawn, _points(path.vertices) | {"z": level}
        elif isinstance(drawn, PathCollection):
            yield "points", drawn, _points(drawn.get_offsets())
        elif isinstance(drawn, LineCollection | PolyCollection) and drawn.get_paths():
            corners = np.concatenate([path.vertices for path in drawn.get_paths()])
            yield "outline", drawn, _points(corners)
    for steps in (patch for patch in axes.patches if isinstance(patch, StepPatch)):
        values, edges, _ = steps.get_data()
        yield "steps", steps, {"x": (edges[1:] + edges[:-1]) / 2, "y": values}
    for image in axes.images:
        if (matrix := image.get_array()).ndim == 2 and matrix.size <= _LARGEST_MATRIX:
            y, x = np.indices(matrix.shape)
            yield "matrix", image, {"x": x, "y": y, "z": matrix}


def _with_error_bars(line: Any, bars: Any) -> dict[str, Any]:
    segments = [path.vertices[[0, -1]] for path in bars[-1].get_paths()] if bars else []
    ends = np.reshape(segments, (-1, 2, 2))
    columns = _points(ends.mean(axis=1) if line is None else line.get_xydata())
    if not len(ends) or len(ends) != len(columns["x"]):
        return columns
    along = int(np.nansum(np.abs(np.diff(ends, axis=1)), axis=(0, 1))[0] == 0)
    return columns | {"low": ends[:, 0, along], "high": ends[:, 1, along]}
