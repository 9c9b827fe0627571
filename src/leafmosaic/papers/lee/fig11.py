"""The functions of the bivariate mixture that fits dead leaves best."""

from typing import TYPE_CHECKING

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
        model, batches = data["generic"].model, data["generic"]["bivariate"]
        return mixtures.against_theory(batches, model, self.compared, "lee.fig11", "qgh")[0]

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.2, height=3.2)
        look = {"markerfacecolor": "none", "markersize": 6, "color": "C1"}
        style.points(axes[0], result["lags"], result["lambda"], label="λ, dead leaves", **look)
        mixtures.draw_theory(axes[0], result)
        mixtures.draw_laws(axes[1:], result["curves"])
        return figure
