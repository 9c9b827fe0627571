"""Scenes as one CSV table. Floats keep every digit, so that it repaints the labels exactly."""

from collections.abc import Iterator

from leafmosaic.models.outlines.scene import Scene

_ROWS = 2**14
"""Rows that are turned into text at once."""


def lines(index: int, scene: Scene) -> Iterator[str]:
    """One image's rows, below the header if it is the first. A missing number is left empty."""
    table = scene.table(index)
    if index == 0:
        yield ",".join(table) + "\n"
    for start in range(0, len(table["label"]), _ROWS):
        cells = (map(repr, column[start : start + _ROWS].tolist()) for column in table.values())
        yield "\n".join(map(",".join, zip(*cells, strict=True))).replace("nan", "") + "\n"
