"""The functions of the bivariate mixture that fits natural images best."""

from typing import TYPE_CHECKING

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
        result, far = mixtures.against_theory(
            batches, generic.model, self.compared, "lee.fig14", "qh"
        )
        result["findings"]["lee.fig14.g_widens"] = Finding(result["growth"][far])
        return result | {"model": [fit.same for fit in bivariate.mixtures(generic["bivariate"])]}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.2, height=3.2)
        look = {"fmt": "*", "markersize": 8, "color": "C0", "label": "λ, natural images"}
        style.points(axes[0], result["lags"], result["lambda"], **look)
        look = {"markerfacecolor": "none", "markersize": 6, "label": "λ, dead leaves"}
        axes[0].plot(result["lags"], result["model"], "oC1", **look)
        mixtures.draw_theory(axes[0], result)
        mixtures.draw_laws(axes[1:], result["curves"])
        return figure
