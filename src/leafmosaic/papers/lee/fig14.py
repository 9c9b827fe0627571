"""The functions of the bivariate mixture that fits natural images best."""

from leafmosaic._shared.parameters import Count
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixture_panels
from leafmosaic.plot import style
from leafmosaic.statistics import bivariate


class NaturalFunctions(Item):
    compared: tuple[Count, Count]
    """The distances at which the functions are compared."""

    def fit(self, data: Data) -> Result:
        result = mixture_panels.functions(data, "natural", self.compared, "lee.fig14")
        leaves = bivariate.mixtures(data["generic"]["bivariate"])
        return result | {"model": [fit.same for fit in leaves]}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 2, width=4.4, height=3.2)
        look = {"markerfacecolor": "none", "markersize": 6, "label": "λ, dead leaves"}
        axes[0].plot(result["lags"], result["model"], "oC1", **look)
        look = {"fmt": "*", "markersize": 8, "color": "C0", "label": "λ, natural images"}
        mixture_panels.draw_functions(figure, axes, result, **look)
        return figure
