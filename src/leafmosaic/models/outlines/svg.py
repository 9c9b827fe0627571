"""Scenes as SVG, with a pixel as the unit. Several images lie in a grid, row by row."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.models.outlines.scene import Scene

TAIL = "</svg>\n"

_GAP = 1 / 16
"""Between images, as a share of the longer side."""
_DOT = 0.5
"""The radius that a point is drawn with."""


@dataclass(frozen=True)
class Sheet:
    size: Size
    count: int
    black: float
    white: float

    def _corner(self, row: int, column: int) -> tuple[int, int]:
        gap = math.ceil(_GAP * max(self.size))
        return column * (self.size[1] + gap), row * (self.size[0] + gap)

    @property
    def _across(self) -> int:
        return math.ceil(math.sqrt(self.count))

    def head(self) -> str:
        height, width = self.size
        x, y = self._corner((self.count - 1) // self._across, self._across - 1)
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{x + width}" height="{y + height}" '
            f'viewBox="0 0 {x + width} {y + height}">\n'
            f'<defs><clipPath id="frame"><rect width="{width}" height="{height}"/></clipPath>'
            "</defs>\n"
        )

    def lines(self, index: int, scene: Scene) -> Iterator[str]:
        """One image's shapes, from the back to the front."""
        x, y = self._corner(*divmod(index, self._across))
        style = ""
        if scene.border:
            width, colour = scene.border
            style = f' stroke="{self._inks(colour[None])[0]}" stroke-width="{width:g}"'
        yield (
            f'<g id="image-{index}" transform="translate({x} {y})" clip-path="url(#frame)" '
            f'stroke-linejoin="round"{style}>\n'
        )
        if scene.values is not None and (len(scene.values) or scene.ground is not None):
            # Without a ground, viewers let the page shine through the seams between shapes.
            ground = scene.values.mean(axis=0) if scene.ground is None else scene.ground
            (height, width), ink = self.size, self._inks(ground[None])[0]
            yield f'<rect width="{width}" height="{height}" fill="{ink}"/>\n'
        firsts = np.flatnonzero(np.diff(scene.columns["label"], prepend=0))[::-1]
        inks = ["#000000"] * len(firsts)
        if scene.values is not None:
            inks = self._inks(scene.values[firsts])
        for shape, ink in zip(_shapes(scene), inks, strict=True):
            yield f'<{shape} fill="{ink}"/>\n'
        yield "</g>\n"

    def _inks(self, values: Array) -> list[str]:
        scaled = (values - self.black) * (255 / (self.white - self.black))
        levels = np.broadcast_to(np.rint(scaled).clip(0, 255).astype(int), (len(values), 3))
        return [f"#{code:06x}" for code in (levels @ [2**16, 2**8, 1]).tolist()]


def _shapes(scene: Scene) -> Iterator[str]:
    """The name and attributes of each shape's element, last first."""
    if scene.polygons:
        for corners in list(scene.polygons())[::-1]:
            points = " ".join(f"{x},{y}" for x, y in corners.round(4).tolist())
            yield f'polygon points="{points}"'
        return
    columns = scene.columns
    radii = columns.get("radius", np.full(len(columns["x"]), _DOT))
    numbers = [columns["x"], columns["y"], radii]
    if "aspect" in columns:
        numbers += [radii * columns["aspect"], np.degrees(columns["angle"])]
    for row in np.column_stack(numbers)[::-1].round(5):
        x, y, radius, *oval = row.tolist()
        if oval:
            turned = f'transform="rotate({oval[1]} {x} {y})"'
            yield f'ellipse cx="{x}" cy="{y}" rx="{radius}" ry="{oval[0]}" {turned}'
        else:
            yield f'circle cx="{x}" cy="{y}" r="{radius}"'
