"""Draws a texture beside a sample of each model fitted to it."""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.results import Interval, TextureFit
from leafmosaic.plot import style
from leafmosaic.plot.style import DASHES, panels, picture, points

_COLUMNS = 5
_VERDICTS = {True: ("fits", "C0"), False: ("rejected", "C1"), None: ("not tested", "0.7")}
_CURVES = 3


def fitted_models(fit: TextureFit, texture: Array, samples: Sequence[Array]) -> style.Figure:
    """All pictures share the texture's grey scale. The last two panels explain the ranking."""
    rows = math.ceil((len(samples) + 3) / _COLUMNS)
    figure, axes = panels(rows, math.ceil((len(samples) + 3) / rows), width=2.9, height=3.0)
    black, white = np.nanpercentile(fit.example, [0.5, 99.5])
    title = f"Your texture\n{texture.shape[0]} × {texture.shape[1]} pixels shown"
    picture(axes[0], texture, title, vmin=black, vmax=white)
    for rank, (each, image) in enumerate(zip(fit.ranking, samples, strict=True), start=1):
        named = [f"{key} {_short(found)}" for key, found in each.estimates.items()]
        keys = "\n".join(", ".join(named[k : k + 3]) for k in range(0, len(named), 3))
        title = f"{rank}. {each.model}, error {each.error:.2f}\n{keys}"
        picture(axes[rank], image, title, vmin=black, vmax=white)
    for spare in axes[len(samples) + 1 : -2]:
        spare.set_axis_off()
    _variograms(axes[-2], fit)
    _errors(axes[-1], fit)
    return figure


def _short(found: Interval) -> str:
    if found.bound:
        return f"{found:.3g}".replace("at most", "≤").replace("at least", "≥")
    return f"{float(found.value):.3g}"


def _variograms(axes: style.Axes, fit: TextureFit) -> None:
    points(axes, fit.lags, fit.variogram, color="black", markersize=2.5, label="your texture")
    for each, dash in zip(fit.ranking[:_CURVES], DASHES, strict=False):
        axes.plot(fit.lags, each.variogram, dash, label=each.model)
    axes.set(xscale="log", xlabel="lag (pixels)", ylabel="half the mean squared difference")
    style.doubling(axes, [2**k for k in range(int(math.log2(fit.lags[-1])) + 1)])
    axes.set(title="Variogram, which gives the sizes", ylim=0)
    axes.legend()


def _errors(axes: style.Axes, fit: TextureFit) -> None:
    ranks = np.arange(1, len(fit.ranking) + 1)
    for verdict, (label, colour) in _VERDICTS.items():
        if chosen := [k for k, each in enumerate(fit.ranking) if each.fits is verdict]:
            errors = [fit.ranking[k].error for k in chosen]
            axes.bar(ranks[chosen], errors, color=colour, label=label)
    axes.set(xticks=ranks, xlabel="rank", ylabel="error (standard errors)")
    axes.set(title="Edge features, which give the ranks")
    axes.margins(y=0.2)
    axes.legend(loc="upper left")
