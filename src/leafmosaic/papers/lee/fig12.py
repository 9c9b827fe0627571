"""The co-occurrence function of dead leaves beside the mixture that fits it best."""

from leafmosaic._shared.parameters import Positive
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixture_panels, mixtures
from leafmosaic.papers.lee.levels import Levels
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend
from leafmosaic.statistics.bins import Lengths


class SyntheticCooccurrence(Item):
    lags: Lengths
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        batches, controls = data["generic"]["bivariate"], mixtures.controls_in(data, "generic")
        fits = mixtures.fitted(batches, self.lags)
        findings = mixtures.goodness(batches, fits, controls, "lee.fig12")
        return {"rows": mixture_panels.rows(batches, fits), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(len(self.lags), 2, width=3.7, height=2.35)
        meshes = []
        for row in result["rows"]:
            meshes += [(f"Dead leaves, x = {row['lag']}", row["data"])]
            meshes += [(f"Eq. 32, λ = {row['lambda']:.2f}", row["fit"])]
        mixture_panels.draw_meshes(axes, meshes, self.levels, self.limit)
        level_legend(figure, self.levels)
        return figure
