"""The co-occurrence function of natural images, its best mixture, and dead leaves like it."""

from dataclasses import replace

import numpy as np

from leafmosaic._shared.parameters import Positive
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import mixture_panels, mixtures
from leafmosaic.papers.lee.levels import Levels
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend
from leafmosaic.statistics import bivariate
from leafmosaic.statistics.bins import Lengths


class NaturalCooccurrence(Item):
    lags: Lengths
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        natural, model = data["natural"]["bivariate"], data["generic"]["bivariate"]
        fits = mixtures.fitted(natural, self.lags)
        findings = mixtures.goodness(
            natural, fits, mixtures.controls_in(data, "natural"), "lee.fig13"
        )
        rows, width = mixture_panels.rows(natural, fits), model.statistic.width
        same = np.array([fit.same for fit in bivariate.mixtures(model)])
        for place, row in zip(fits, rows, strict=True):
            k = int(np.nan_to_num(abs(same - row["lambda"]), nan=np.inf).argmin())
            row["model"] = mixture_panels.mesh(bivariate.joint(model.total["counts"][k]), width)
            row["model_lag"], row["model_lambda"] = model.statistic.lags[k], same[k]
            note = "Lambda is {lambda:.2f}, and {model_lambda:.2f} in the model at x = {model_lag}."
            shared = mixtures.shared_with(natural, place, model, k)
            findings[f"lee.fig13.equal_lambda.{row['lag']}"] = replace(
                shared, note=note.format(**row)
            )
        return {"rows": rows, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(len(self.lags), 3, width=3.3, height=2.6)
        meshes = []
        for row in result["rows"]:
            titles = {
                "data": f"Natural images, x = {row['lag']}",
                "fit": f"Eq. 32, λ = {row['lambda']:.2f}",
                "model": f"Dead leaves, x = {row['model_lag']}, λ = {row['model_lambda']:.2f}",
            }
            meshes += [(title, row[key]) for key, title in titles.items()]
        mixture_panels.draw_meshes(axes, meshes, self.levels, self.limit)
        level_legend(figure, self.levels)
        return figure
