"""Draws the joint densities of Haar responses."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from leafmosaic.plot.densities import Curve, contours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AXES = (("cH", "cV"), ("cH", "cD"), ("cH₁", "cH₂"), ("cV₁", "cV₂"))
_TITLES = ("cousins", "cousins", "left brothers", "left brothers")


def pairs(
    row: Sequence["Axes"],
    meshes: Sequence[Curve],
    levels: Sequence[float],
    limit: float,
    name: str = "",
) -> None:
    """Draw `fit.haar.log_densities`. Panels are lettered unless the row has a `name`."""
    for axes, mesh, (x, y), letter, kin in zip(row, meshes, _AXES, "abcd", _TITLES, strict=True):
        title = name or f"({letter}) {x} and {y}, {kin}"
        contours(axes, mesh, levels, limit, title=title, xlabel=f"{x} / σ", ylabel=f"{y} / σ")
