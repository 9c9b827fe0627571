"""A Brownian surface, and its variogram."""

import numpy as np

from leafmosaic._shared.curve_fits import log_slope
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import cells, style
from leafmosaic.statistics.variogram import values
from leafmosaic.theory.mosaics import brownian_variogram


class BrownianSurface(Item):
    def fit(self, data: Data) -> Result:
        surfaces = data["brownian"]
        batches = surfaces["variogram"]
        lags = np.array(batches.statistic.lags)
        near = lags <= surfaces.size[1] // 2
        slope = batches.estimate(lambda sums: log_slope(lags[near], values(sums)[near]))
        return {
            "heights": data["brownian_shown"].samples[0]["image"],
            "lags": lags[near],
            "measured": batches.estimate(values)[near],
            "theory": brownian_variogram(surfaces.model, surfaces.size, lags[near]),
            "findings": {
                "schachter.fig1.variogram_slope": Finding(slope, 2 * surfaces.model.hurst)
            },
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (heights, relief, curve) = style.panels(1, 3, width=3.2, height=3.2)
        style.picture(heights, result["heights"], "(a) Height as grey level")
        style.picture(
            relief, np.sum(np.gradient(result["heights"]), axis=0), "(b) Lit from the upper left"
        )
        cells.compare(curve, result, 0, "simulation")
        curve.plot([], color="C0", label="theory: $(d\\,/\\,\\mathrm{diagonal})^{2H}$")
        curve.set(xscale="log", yscale="log", xlabel=cells.DISTANCE, title="(c) Variogram")
        curve.set(ylabel="mean squared difference")
        curve.legend()
        return figure
