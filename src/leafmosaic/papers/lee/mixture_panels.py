"""What Figs. 11 and 12, of dead leaves, share with Figs. 14 and 13, of natural images."""

from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.papers.lee.contoured import ContouredItem
from leafmosaic.papers.lee.mixtures import Fits, steps
from leafmosaic.plot import style
from leafmosaic.plot.densities import Curve, contours, level_legend
from leafmosaic.statistics import bivariate
from leafmosaic.statistics.bins import Lengths
from leafmosaic.theory.dead_leaves import p_same

DEAD_LEAVES: dict[str, Any] = {"mfc": "none", "markersize": 6, "label": "λ, dead leaves"}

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


def _last_drawn(batches: Batches) -> int:
    """The last bin of grey levels that is drawn."""
    sizes = batches.total["counts"][0].sum(axis=1)
    sizes[1:] *= 2  # only the greys from zero up are kept
    return int(np.searchsorted(np.cumsum(sizes), _DRAWN * sizes.sum()))


class FunctionsItem(Item):
    """Lambda and the three laws of the best mixture."""

    compared: tuple[Count, Count]
    """The distances at which the functions are compared."""

    def _functions(self, data: Data, subject: str, prefix: str) -> Result:
        batches, model = data[subject]["bivariate"], data["generic"].model
        lags, width, last = batches.statistic.lags, batches.statistic.width, _last_drawn(batches)
        fits, controls = mixtures.fitted(batches, lags), mixtures.controls_in(data, subject)
        findings = mixtures.likeness(batches, fits, controls, model, self.compared)
        curves: dict[str, list[tuple[Array, Array]]] = {name: [] for name in _LAWS}
        for fit in fits.values():
            for name, law in fit.laws().items():
                density = np.log(law / width)
                drawn = (density > _LOWEST) & (abs(steps(law)) <= last)
                curves[name].append((steps(law) * width, np.where(drawn, density, np.nan)))
        x = np.geomspace(lags[0], lags[-1], 50)
        return {
            "lags": list(lags),
            "lambda": [findings[f"lambda.{lag}"].estimate for lag in lags],
            "curves": curves,
            "unsure": [lags[k] for k, fit in fits.items() if fit.same > 1 - _LEAST_APART],
            "x": x,
            "p_same": p_same(x, model.radii(), model.outline),
            "findings": {f"{prefix}.{key}": finding for key, finding in findings.items()},
        }


def draw_functions(result: Result, **look: Any) -> style.Figure:
    """Lambda with the markers of `look`, beside that of a "model" if any, and the three laws."""
    import matplotlib

    figure, (same, *laws) = style.panels(2, 2, width=4.4, height=3.2)
    lags = result["lags"]
    if "model" in result:
        same.plot(lags, result["model"], "oC1", **DEAD_LEAVES)
    style.points(same, lags, Estimate.stack(result["lambda"]), **look)
    same.plot(result["x"], result["p_same"], color="k", label="$P_{same}$, continuous model")
    same.set(title="(a) Same object", xlabel="distance x (pixels)", ylabel="λ(x)", ylim=(0, 1.02))
    style.doubling(same, lags)
    same.legend(loc="lower left")
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(lags)))
    for panel, (name, (title, xlabel)) in zip(laws, _LAWS.items(), strict=True):
        unsure = result["unsure"] if name == "q" else []
        for lag, shade, curve in zip(lags, shades, result["curves"][name], strict=True):
            dashes = "--" if lag in unsure else "-"
            panel.plot(*curve, dashes, color=shade, label=f"x = {lag}", linewidth=1)
        panel.set(title=title, xlabel=xlabel, ylabel="log probability density", ylim=(_LOWEST, 2.5))
        if unsure:
            text = f"Dashed where λ > {1 - _LEAST_APART:g}, as q rests on few pairs"
            panel.text(0.5, 0.93, text, ha="center", size=8, color="0.3", transform=panel.transAxes)
    figure.legend(handles=list(laws[1].lines), loc="outside right center")
    return figure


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


def measured_mesh(batches: Batches, place: int) -> Curve:
    return mesh(bivariate.joint(batches.total["counts"][place]), batches.statistic.width)


class CooccurrenceItem(ContouredItem):
    """Meshes for each lag, in one frame that holds their outer contours. `limit` bounds |v|."""

    lags: Lengths

    def _rows(self, batches: Batches, fits: Fits, name: str) -> list[dict[str, Curve]]:
        """The data and the fit, by their titles."""
        return [
            {
                f"{name}, x = {lag}": measured_mesh(batches, place),
                f"Eq. 32, λ = {fit.same:.2f}": mesh(fit.joint(), batches.statistic.width),
            }
            for lag, (place, fit) in zip(self.lags, fits.items(), strict=True)
        ]

    def _draw(self, rows: list[dict[str, Curve]], width: float, height: float) -> style.Figure:
        figure, grid = style.panels(len(rows), len(rows[0]), width=width, height=height)
        meshes, lowest = [titled for row in rows for titled in row.items()], self.levels[0]
        across, up = (
            max(abs(own["x"])[(own["z"] > lowest).any(axis)].max(initial=1) for _, own in meshes)
            for axis in range(2)
        )
        across, up = 1.03 * across, min(1.03 * up, self.limit)
        for axes, (title, own) in zip(grid, meshes, strict=True):
            contours(axes, own, self.levels, across, title=title)
            axes.set(xlabel="sum u", ylabel="difference v", ylim=(-up, up))
            axes.label_outer(remove_inner_ticks=True)
        level_legend(figure, self.levels)
        return figure
