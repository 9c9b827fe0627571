"""Nested leaves beside photographs: pictures, and the gaps between their statistics."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.plot import style

_LOG_CONTRAST = 1.8
"""From mid-grey to white."""
_GAP = 6


def show_strip(axes: style.Axes, images: Sequence[Array], title: str) -> None:
    """RGB images side by side. Log-contrast is shown about its mean, all on one scale."""
    rows, tiles = min(len(image) for image in images), []
    for image in images:
        if image.ndim == 2:
            image = np.dstack([(image - np.nanmean(image)) / (2 * _LOG_CONTRAST) + 0.5] * 3)
        tiles += [np.nan_to_num(image[:rows]).clip(0, 1), np.ones((rows, _GAP, 3))]
    axes.imshow(np.hstack(tiles[:-1]))
    axes.set_title(title)
    axes.set_axis_off()


def gaps(
    axes: style.Axes, names: Sequence[str], models: Mapping[str, Array], looks: Sequence[int] = ()
) -> None:
    """Each model's difference from the photographs, in their standard errors, by family."""
    axes.axhspan(-2, 2, color="0.92", lw=0)
    for k, (model, values) in zip(looks or range(len(models)), models.items(), strict=False):
        axes.plot(values, style.MARKERS[k], color=f"C{k}", label=model)
    ticks, start = {}, 0
    for family, members in groupby(name.partition(".")[0] for name in names):
        end = start + len(list(members))
        ticks[family], start = (start + end - 1) / 2, end
        axes.axvline(end - 0.5, color="0.7", lw=0.5)
    axes.set_xticks(list(ticks.values()), list(ticks))
    axes.tick_params(axis="x", length=0)
    axes.set(xlim=(-0.5, start - 0.5), ylabel="model less photographs, in standard errors")


def fitted(fit: Any, photographs: Sequence[Array], samples: Sequence[Array]) -> style.Figure:
    figure, axes = style.panels(3, width=10, height=2.9)
    show_strip(axes[0], photographs, "Crops of the photographs")
    show_strip(axes[1], samples, "The fitted model")
    gaps(axes[2], fit.names, {"nested leaves": fit.gaps})
    return figure
