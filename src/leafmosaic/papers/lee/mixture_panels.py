"""The panels that Figs. 11 to 14 share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic.papers.item import Data
from leafmosaic.papers.lee import mixtures
from leafmosaic.papers.lee.mixtures import Fits, steps
from leafmosaic.plot import style
from leafmosaic.plot.densities import Curve, contours
from leafmosaic.statistics import bivariate
from leafmosaic.theory.dead_leaves import p_same

_LAWS = {
    "q": ("(b) q: different objects", "a"),
    "g": ("(c) g: difference on one object", "v = b − a"),
    "h": ("(d) h: mean on one object", "u / 2 = (a + b) / 2"),
}
_LOWEST = -9
_DRAWN = 0.995
"""The share of pixels whose greys are drawn. The rest come from a few photographs' highlights."""
_LEAST_APART = 0.1
"""With 1 - lambda under this, few pairs lie on different objects, so q is drawn dashed."""


def reach(batches: Batches) -> int:
    """The last bin of grey levels that is drawn."""
    sizes = batches.total["counts"][0].sum(axis=1) * np.minimum(
        np.arange(batches.statistic.reach + 1) + 1, 2
    )
    return int(np.searchsorted(np.cumsum(sizes), _DRAWN * sizes.sum()))


def functions(data: Data, subject: str, compared: Sequence[int], prefix: str) -> dict[str, Any]:
    """The findings of Fig. 11 or 14, and what `draw_functions` needs."""
    batches, model = data[subject]["bivariate"], data["generic"].model
    fits = mixtures.fitted(batches, batches.statistic.lags)
    findings = mixtures.likeness(
        batches, fits, mixtures.controls_in(data, subject), model, compared
    )
    lags, width, last = batches.statistic.lags, batches.statistic.width, reach(batches)
    curves: dict[str, dict[str, Curve]] = {name: {} for name in _LAWS}
    for lag, fit in zip(lags, fits.values(), strict=True):
        for name, law in fit.laws().items():
            density = np.log(law / width)
            drawn = (density > _LOWEST) & (abs(steps(law)) <= last)
            curves[name][str(lag)] = {
                "x": steps(law) * width,
                "y": np.where(drawn, density, np.nan),
            }
    x = np.geomspace(lags[0], lags[-1], 50)
    return {
        "lags": list(lags),
        "lambda": [findings[f"lambda.{lag}"].estimate for lag in lags],
        "curves": curves,
        "unsure": [str(lags[k]) for k, fit in fits.items() if fit.same > 1 - _LEAST_APART],
        "x": x,
        "p_same": p_same(x, model.radii(), model.outline),
        "findings": {f"{prefix}.{key}": finding for key, finding in findings.items()},
    }


def draw_functions(
    figure: style.Figure, axes: Sequence[style.Axes], result: dict[str, Any], **look: Any
) -> None:
    """Lambda with the markers of `look`, and then the three laws."""
    import matplotlib

    lags = result["lags"]
    values, margins = np.transpose(
        [(own.value, np.nan_to_num(own.margin)) for own in result["lambda"]]
    )
    bars = np.clip([np.minimum(margins, values), np.minimum(margins, 1 - values)], 0, None)
    axes[0].errorbar(lags, values, bars, elinewidth=0.8, capsize=1.5, **look)
    axes[0].plot(result["x"], result["p_same"], color="k", label="$P_{same}$, continuous model")
    axes[0].set(title="(a) Same object", xlabel="distance x (pixels)", ylabel="λ(x)")
    axes[0].set(ylim=(0, 1.02))
    style.doubling(axes[0], lags)
    axes[0].legend(loc="lower left")
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(lags)))
    colours = dict(zip(map(str, lags), shades, strict=True))
    for panel, (name, (title, xlabel)) in zip(axes[1:], _LAWS.items(), strict=True):
        unsure = result["unsure"] if name == "q" else []
        for lag, curve in result["curves"][name].items():
            line = {"color": colours[lag], "label": f"x = {lag}", "linewidth": 1}
            panel.plot(curve["x"], curve["y"], "--" if lag in unsure else "-", **line)
        panel.set(title=title, xlabel=xlabel, ylabel="log probability density", ylim=(_LOWEST, 2.5))
        if unsure:
            text = f"Dashed where λ > {1 - _LEAST_APART:g}, as q rests on few pairs"
            panel.text(0.5, 0.93, text, ha="center", size=8, color="0.3", transform=panel.transAxes)
    figure.legend(handles=list(axes[2].lines), loc="outside right center")


def mesh(probabilities: Array, width: float) -> Curve:
    """The log density of (u, v), smoothed over a bin.

    A cell of the grid of (a, b) has the area 2 width^2 there, and u and v share their parity.
    """
    a, side = steps(probabilities)[:, None], 2 * len(probabilities) - 1
    density = np.zeros((side, side))
    density[a.T - a + side // 2, a + a.T + side // 2] = probabilities / width**2
    for axis in range(2):
        density = scipy.ndimage.convolve1d(density, [0.25, 0.5, 0.25], axis)
    u = steps(density) * width
    return {"x": u, "y": u, "z": np.log(np.maximum(density, 1e-6), dtype=np.float32)}


def rows(batches: Batches, fits: Fits) -> list[dict[str, Any]]:
    """At each lag the "data" and "fit" meshes, and "lambda"."""
    width = batches.statistic.width
    return [
        {
            "lag": batches.statistic.lags[k],
            "lambda": fit.same,
            "data": mesh(bivariate.joint(batches.total["counts"][k]), width),
            "fit": mesh(fit.joint(), width),
        }
        for k, fit in fits.items()
    ]


def draw_meshes(
    grid: Sequence[style.Axes],
    meshes: list[tuple[str, Curve]],
    levels: Sequence[float],
    limit: float,
) -> None:
    """Titled meshes in one frame, which holds their outer contours. `limit` bounds |v| in it."""
    across, up = (
        max(abs(own["x"])[(own["z"] > levels[0]).any(axis)].max(initial=1) for _, own in meshes)
        for axis in range(2)
    )
    across, up = 1.03 * across, min(1.03 * up, limit)
    for axes, (title, own) in zip(grid, meshes, strict=True):
        contours(axes, own, levels, across, title=title)
        axes.set(xlabel="sum u", ylabel="difference v", ylim=(-up, up))
        axes.label_outer(remove_inner_ticks=True)
