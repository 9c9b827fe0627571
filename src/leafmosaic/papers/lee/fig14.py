"""The functions of the bivariate mixture that fits natural images best."""

from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.fit import bivariate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.parameters import Count
from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class NaturalFunctions(Item):
    compared: tuple[Count, Count]
    """The distances at which the functions are compared."""

    def fit(self, data: Data) -> Result:
        generic, batches = data["generic"], data["natural"]["bivariate"]
        fitted = mixtures.functions(batches, self.compared[0])
        lags, far = fitted["lags"], mixtures.places(batches, self.compared)[1]
        excess = fitted["lambda"] - mixtures.continuous(generic.model, lags)
        findings = {f"lee.fig14.steady.{name}": Finding(fitted[name][far]) for name in "qh"}
        findings["lee.fig14.g_widens"] = Finding(fitted["growth"][far])
        for k, lag in enumerate(lags):
            findings[f"lee.fig14.above_p_same.{lag}"] = Finding(excess[k])
            findings[f"lee.fig14.h_like_q.{lag}"] = Finding(fitted["h_q"][k])
        x = np.geomspace(lags[0], lags[-1], 50)
        return fitted | {
            "model": [fit.same for fit in bivariate.mixtures(generic["bivariate"])],
            "x": x,
            "p_same": mixtures.continuous(generic.model, x),
            "findings": findings,
        }

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.2, height=3.2)
        look = {"fmt": "*", "markersize": 8, "color": "C0", "label": "λ, natural images"}
        style.points(axes[0], result["lags"], result["lambda"], **look)
        look = {"markerfacecolor": "none", "markersize": 6, "label": "λ, dead leaves"}
        axes[0].plot(result["lags"], result["model"], "oC1", **look)
        mixtures.draw_theory(axes[0], result)
        mixtures.draw_laws(axes[1:], result["curves"])
        return figure
