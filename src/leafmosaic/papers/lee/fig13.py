"""The co-occurrence function of natural images, its best mixture, and dead leaves like it."""

from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.fit import bivariate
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


class NaturalCooccurrence(Item):
    lags: Lengths
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        rows, explained = mixtures.comparison(data["natural"]["bivariate"], self.lags)
        model = data["generic"]["bivariate"]
        same = np.array([fit.same for fit in bivariate.mixtures(model)])
        for row in rows:
            k = int(np.nan_to_num(abs(same - row["lambda"]), nan=np.inf).argmin())
            joint = bivariate.joint(model.total["counts"][k])
            row["model"] = mixtures.mesh(joint, model.statistic.width)
            row["model_lag"], row["model_lambda"] = model.statistic.lags[k], same[k]
        findings = {f"lee.fig13.fits.{x}": Finding(explained[k]) for k, x in enumerate(self.lags)}
        return {"rows": rows, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(len(self.lags), 3, width=3.8, height=2.7)
        for panels, row in zip(axes.reshape(-1, 3), result["rows"], strict=True):
            titles = {
                "data": f"Natural images, x = {row['lag']}",
                "fit": f"Eq. 32, λ = {row['lambda']:.2f}",
                "model": f"Dead leaves, x = {row['model_lag']}, λ = {row['model_lambda']:.2f}",
            }
            for panel, (key, title) in zip(panels, titles.items(), strict=True):
                mixtures.draw_mesh(panel, row[key], title, self.levels, self.limit)
        level_legend(figure, self.levels)
        return figure
