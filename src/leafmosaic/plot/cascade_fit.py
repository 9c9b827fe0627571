"""Draws signals, images or volumes beside the cascade that was fitted to them."""

from typing import Any, get_args

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.cascade_fit.result import CascadeFit, Evidence
from leafmosaic.models.cascade import KernelName, LawName
from leafmosaic.plot import style

_SHOWN_SIDE = {1: 2048, 2: 384, 3: 96}
_DRY_COLOUR = "#F3E3C3"
_DATA: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3, "linewidth": 0.8}


def fitted_cascade(fit: CascadeFit, example: Array, rng: np.random.Generator) -> style.Figure:
    """The data and a sample share one scale, which is logarithmic for light."""
    figure, axes = style.panels(2, 3, width=3.9, height=3.4)
    evidence, keys = fit.evidence, fit.parameters
    example = example[(slice(_SHOWN_SIDE[example.ndim]),) * example.ndim]
    title = f"{'Fitted' if fit.fits else 'Nearest'} cascade: {keys['law']}, {keys['kernel']}"
    shown = {"Your data": example, title: fit.draw(example.shape, rng)}
    (_signals if example.ndim == 1 else _pictures)(axes[:2], shown, evidence.is_light)
    _forms(axes[2], evidence, bool(fit.fits))
    _boxes(axes[3], fit)
    _values(axes[4], evidence)
    _steps(axes[5], evidence)
    return figure


def _signals(axes: Any, shown: dict[str, Array], is_light: bool) -> None:
    axes[1].sharey(axes[0])
    for own, (title, signal), colour in zip(axes, shown.items(), ("black", "C0"), strict=True):
        own.plot(signal, color=colour, linewidth=0.4)
        own.set(title=title, xlabel="position", ylabel="value" if is_light else "ln Q")


def _pictures(axes: Any, shown: dict[str, Array], is_light: bool) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import LogNorm, Normalize

    first = next(iter(shown.values()))
    low, high = np.nanpercentile(first[first > 0] if is_light else first, [0.5, 99.9])
    norm = (LogNorm if is_light else Normalize)(low, high)
    colours = colormaps["gray"].with_extremes(bad=_DRY_COLOUR)
    for own, (title, array) in zip(axes, shown.items(), strict=True):
        image = array[len(array) // 2] if array.ndim == 3 else array
        style.picture(own, image, title, norm=norm, cmap=colours)
        blank = np.isnan(image).any() or (is_light and (image == 0).any())
        remarks = ["middle slice"] * (array.ndim == 3) + ["beige is 0 or masked"] * bool(blank)
        own.set(xlabel="; ".join(remarks))
    axes[1].figure.colorbar(axes[1].images[0], ax=axes[1], shrink=0.8, label="value")


def _forms(axes: style.Axes, evidence: Evidence, fits: bool) -> None:
    laws = get_args(LawName)
    for kernel, marker in zip(get_args(KernelName), style.MARKERS, strict=False):
        if own := {law: lag for (law, k), lag in evidence.behind.items() if k == kernel}:
            rows = [laws.index(law) for law in own]
            axes.plot(
                np.maximum(list(own.values()), 0), rows, marker, fillstyle="none", label=kernel
            )
    if fits:
        axes.axvspan(-0.5, evidence.rival, color="0.9", zorder=0, label="not told apart")
    axes.set_xscale("symlog", linthresh=10)
    axes.set(xlim=-0.5, ylim=(len(laws) - 0.5, -2.2), xlabel="χ² behind the best")
    axes.set(title="Laws and kernels that were tried")
    axes.set_yticks(range(len(laws)), laws)
    axes.legend(ncols=3, loc="upper center", columnspacing=0.8, handletextpad=0.3)


def _band(axes: style.Axes, x: Array, rows: Array, label: str, share: float = 1.0) -> None:
    low, middle, high = np.nanquantile(rows, [(1 - share) / 2, 0.5, (1 + share) / 2], axis=0)
    axes.fill_between(x, low, high, color="C0", alpha=0.25, linewidth=0)
    axes.plot(x, middle, color="C0", label=label)


def _boxes(axes: style.Axes, fit: CascadeFit) -> None:
    sides, (own, drawn) = fit.evidence.sides, fit.evidence.squares
    slope = float(fit.drawn_tau2.value)
    _band(axes, sides, np.log(drawn), f"cascade, τ(2) = {slope:.3f}, 95% of sets", 0.95)
    axes.plot(sides, np.log(own), label=f"your data, τ(2) = {fit.measured_tau2:.3f}", **_DATA)
    style.doubling(axes, sides.tolist())
    axes.set(title="Box averages, as measure takes them", xlabel="side of the box")
    axes.set(ylabel=f"ln mean square, less that at side {sides[0]}")
    axes.legend(loc="lower left")


def _beside(axes: style.Axes, x: Array, own: Array, drawn: Array) -> None:
    _band(axes, x, drawn, f"cascade, range of {len(drawn)} samples")
    lines = axes.plot(x, own.T, color="black", linewidth=0.7)
    lines[0].set_label("your data, piece by piece")
    axes.legend(loc="upper left")


def _values(axes: style.Axes, evidence: Evidence) -> None:
    _beside(axes, scipy.special.ndtri(evidence.shares), *evidence.quantiles)
    ticks = [0.001, 0.02, 0.16, 0.5, 0.84, 0.98, 0.999]
    axes.set_xticks(scipy.special.ndtri(ticks), [f"{100 * tick:g}" for tick in ticks])
    axes.set(title="Law of the values", xlabel="percentile", ylabel="value")
    if evidence.is_light:
        axes.set_yscale("log", nonpositive="mask")
        own = evidence.quantiles[0]
        axes.set_ylim(max(own[own > 0].min() / 3, own.max() * 1e-8), own.max() * 10)


def _steps(axes: style.Axes, evidence: Evidence) -> None:
    _beside(axes, evidence.lags, *evidence.steps)
    style.doubling(axes, evidence.lags[:: 1 + len(evidence.lags) // 9].tolist())
    axes.set(title="Differences of ln Q, where it is wet", xlabel="lag")
    axes.set(ylabel="mean size", ylim=(0, 1.25 * axes.get_ylim()[1]))
