"""The co-occurrence function of dead leaves beside the mixture that fits it best."""

from typing import TYPE_CHECKING

from leafmosaic.measure.bins import Lengths
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.papers.lee.levels import Levels
from leafmosaic.parameters import Positive
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SyntheticCooccurrence(Item):
    lags: Lengths
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        rows, explained = mixtures.comparison(data["generic"]["bivariate"], self.lags)
        findings = {f"lee.fig12.fits.{x}": Finding(explained[k]) for k, x in enumerate(self.lags)}
        return {"rows": rows, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(len(self.lags), 2, width=4, height=2.7)
        for (left, right), row in zip(axes.reshape(-1, 2), result["rows"], strict=True):
            view = self.levels, self.limit
            mixtures.draw_mesh(left, row["data"], f"Dead leaves, x = {row['lag']}", *view)
            mixtures.draw_mesh(right, row["fit"], f"Eq. 32, λ = {row['lambda']:.2f}", *view)
        level_legend(figure, self.levels)
        return figure
