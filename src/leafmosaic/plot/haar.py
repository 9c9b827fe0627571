"""Draws the joint densities of Haar responses."""

from collections.abc import Sequence

from leafmosaic.plot import style
from leafmosaic.plot.densities import Curve, contours

_AXES = (("cH", "cV"), ("cH", "cD"), ("cH₁", "cH₂"), ("cV₁", "cV₂"))
_TITLES = (
    "(a) cH and cV, cousins",
    "(b) cH and cD, cousins",
    "(c) cH₁ and cH₂, left brothers",
    "(d) cV₁ and cV₂, left brothers",
)


def pairs(
    row: Sequence[style.Axes],
    meshes: Sequence[Curve],
    levels: Sequence[float],
    limit: float,
    titles: Sequence[str] = _TITLES,
) -> None:
    """Draw `statistics.haar.log_densities`."""
    for axes, mesh, (x, y), title in zip(row, meshes, _AXES, titles, strict=True):
        contours(axes, mesh, levels, limit, title=title, xlabel=f"{x} / σ", ylabel=f"{y} / σ")
