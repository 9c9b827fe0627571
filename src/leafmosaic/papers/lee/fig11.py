"""The functions of the bivariate mixture that fits dead leaves best."""

from leafmosaic._shared.parameters import Count
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixture_panels
from leafmosaic.plot import style


class SyntheticFunctions(Item):
    compared: tuple[Count, Count]
    """The distances at which the functions are compared."""

    def fit(self, data: Data) -> Result:
        return mixture_panels.functions(data, "generic", self.compared, "lee.fig11")

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 2, width=4.4, height=3.2)
        look = {
            "fmt": "o",
            "mfc": "none",
            "markersize": 6,
            "color": "C1",
            "label": "λ, dead leaves",
        }
        mixture_panels.draw_functions(figure, axes, result, **look)
        return figure
