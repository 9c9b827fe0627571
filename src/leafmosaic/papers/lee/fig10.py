"""The difference function V(x) and its derivative."""

from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Range
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import variogram
from leafmosaic.theory.dead_leaves import p_same

_LOOKS = {"natural": ("natural", 28, "C0", "o"), "model": ("dead leaves", 29, "C1", "s")}


class Covariances(Item):
    natural_range: Range
    model_range: Range
    """The lags that Eqs. 28 and 29 are fitted over. None beyond the last is drawn."""
    rises: tuple[Count, Count, Count, Count]
    """The ends of a short and of a long range. Its row needs data unless all are measured lags."""

    def fit(self, data: Data) -> Result:
        natural, model = data["natural"]["variogram"], data["generic"]["variogram"]
        curves = {
            "natural": _curves(natural, self.natural_range, linear=True),
            "model": _curves(model, self.model_range, linear=False),
        }
        chosen = _within(model, model.statistic.fit_range)
        levels = [
            b.estimate(lambda s: variogram.values(s)[chosen].mean()) for b in (model, natural)
        ]

        def linear_term(name: str) -> Estimate:
            batches = data[name]["variogram"]
            return variogram.law_parameters(batches, self.model_range, linear=True)[2]

        a3 = {"dead_leaves": linear_term("generic"), "gaussian": linear_term("gaussian")}
        names = (*controls.ONE_SCALE, "gaussian")
        slopes = controls.on_controls(lambda own: variogram.slope(own["variogram"]), data, names)
        note = self._exact(data["generic"])
        findings = {
            "lee.fig10.slope.natural": Finding(curves["natural"]["slope"], controls=slopes),
            "lee.fig10.slope.model": Finding(curves["model"]["slope"], controls=slopes),
            "lee.eq28.linear_term": Finding(curves["natural"]["parameters"][2], controls=a3),
            "lee.eq29.no_linear_term": Finding(a3["dead_leaves"], 0, note=note),
            "lee.fig10.model_varies_more": Finding(levels[0] - levels[1]),
        }
        findings |= self._long_range(data)
        return curves | {"fit_range": list(model.statistic.fit_range), "findings": findings}

    def _long_range(self, data: Data) -> dict[str, Finding]:
        """The rise of V over two long octaves, over its rise over two short ones."""

        def ratio(v: Array) -> Array:
            return np.divide(v[3] - v[2], v[1] - v[0])

        def measured(ensemble: Ensemble) -> Estimate:
            batches = ensemble["variogram"]
            if not set(self.rises) <= set(lags := batches.statistic.lags):
                return Estimate.exact(np.nan)
            places = list(map(lags.index, self.rises))
            return batches.estimate(lambda sums: ratio(variogram.values(sums)[places]))

        def exact(exponent: float) -> Estimate:
            model = data["generic"].model
            radii = replace(model.radii(), exponent=exponent)
            return Estimate.exact(ratio(-p_same(np.array(self.rises), radii, model.outline)))

        natural = controls.controlled(measured, data, "natural", (), ["brownian_strips"])
        leaves = exact(data["generic"].model.exponent)
        return {
            "lee.eq28.long_range.natural": replace(natural, controls={"dead_leaves": leaves}),
            "lee.eq28.long_range.model": Finding(leaves, controls={"exponent_2": exact(2)}),
        }

    def _exact(self, ensemble: Ensemble) -> str:
        model, batches = ensemble.model, ensemble["variogram"]
        lags = np.array(batches.statistic.lags)[_within(batches, self.model_range)]
        exact = 2 * model.grey_moments()[1] * (1 - p_same(lags, model.radii(), model.outline))
        a3 = variogram.fit_law(lags, exact, linear=True)[2]
        return f"The same fit to the exact V(x) of the continuous model gives {a3:.0e}."

    def plot(self, result: Result) -> style.Figure:
        figure, (left, right) = style.panels(1, 2, width=5.4, height=3.8)
        for key, (name, equation, colour, marker) in _LOOKS.items():
            own = result[key]
            eta, slope = own["parameters"][3], own["slope"]
            law = f"Eq. {equation}, η = {eta.value:.2f} ± {eta.margin:.2f}".replace("-", "−")
            label = f"{name}, slope {slope.value:.2f} ± {slope.margin:.2f}".replace("-", "−")
            style.points(left, own["lags"], own["values"], color=colour, fmt=marker, label=name)
            left.plot(own["x"], own["law"], color=colour, label=law)
            rising = own["gradient"].value > 0
            points = own["midpoints"][rising], own["gradient"][rising]
            style.points(right, *points, color=colour, fmt=marker, label=label)
            right.plot(own["x"], own["law_gradient"], color=colour, label=f"Eq. {equation}")
        band = {"color": "0.93", "zorder": 0, "label": "range of the slopes"}
        right.axvspan(*result["fit_range"], **band)
        right.set_yscale("log", base=2)
        left.set(title="(a) Difference function", ylabel="V(x)")
        right.set(title="(b) Its derivative", ylabel="dV/dx")
        for axes, place in ((left, "upper left"), (right, "upper right")):
            axes.set_xscale("log", base=2)
            axes.set_xlabel("distance x (pixels)")
            axes.legend(loc=place, fontsize=7.5)
        return figure


def _within(batches: Batches, ends: tuple[int, int]) -> Any:
    lags = np.array(batches.statistic.lags)
    return (ends[0] <= lags) & (lags <= ends[1]) & (batches.total["pairs"] > 0)


def _curves(batches: Batches, ends: tuple[int, int], *, linear: bool) -> dict[str, Any]:
    lags, drawn = np.array(batches.statistic.lags), _within(batches, (1, ends[1]))
    parameters = variogram.law_parameters(batches, ends, linear=linear)
    x = np.geomspace(*ends, 100)
    law = variogram.law(x, parameters.value)
    gradient = np.gradient(law, x, edge_order=2)
    return {
        "lags": lags[drawn],
        "values": batches.estimate(variogram.values)[drawn],
        "midpoints": variogram.midpoints(lags)[drawn[1:]],
        "gradient": batches.estimate(lambda sums: variogram.gradient(sums, lags))[drawn[1:]],
        "slope": variogram.slope(batches),
        "parameters": parameters,
        "x": x,
        "law": law,
        "law_gradient": np.where(gradient > 0, gradient, np.nan),
    }
