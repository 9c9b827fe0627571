"""The functions of the bivariate mixture that fits dead leaves best."""

from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.parameters import Count
from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SyntheticFunctions(Item):
    compared: tuple[Count, Count]
    """The distances at which the functions are compared."""

    def fit(self, data: Data) -> Result:
        generic, batches = data["generic"], data["generic"]["bivariate"]
        fitted = mixtures.functions(batches, self.compared[0])
        lags, far = fitted["lags"], mixtures.places(batches, self.compared)[1]
        excess = fitted["lambda"] - mixtures.continuous(generic.model, lags)
        findings = {f"lee.fig11.steady.{name}": Finding(fitted[name][far]) for name in "qgh"}
        for k, lag in enumerate(lags):
            findings[f"lee.fig11.above_p_same.{lag}"] = Finding(excess[k])
            findings[f"lee.fig11.h_like_q.{lag}"] = Finding(fitted["h_q"][k])
        x = np.geomspace(lags[0], lags[-1], 50)
        return fitted | {
            "x": x,
            "p_same": mixtures.continuous(generic.model, x),
            "findings": findings,
        }

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.2, height=3.2)
        look = {"markerfacecolor": "none", "markersize": 6, "color": "C1"}
        style.points(axes[0], result["lags"], result["lambda"], label="λ, dead leaves", **look)
        mixtures.draw_theory(axes[0], result)
        mixtures.draw_laws(axes[1:], result["curves"])
        return figure
