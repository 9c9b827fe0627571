"""Joint statistics of Haar responses in natural images."""

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.item import Data, Ensemble, Result
from leafmosaic.papers.lee.contoured import ContouredItem
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend, pairs
from leafmosaic.statistics import haar
from leafmosaic.statistics.haar import PAIRS


def departures(ensemble: Ensemble) -> Estimate:
    return ensemble["haar"].estimate(haar.departure)


class NaturalWavelets(ContouredItem):
    def fit(self, data: Data) -> Result:
        found = controls.controlled(departures, data, "natural", controls.NO_OBJECTS)
        findings = controls.by_member(found, "lee.fig8.not_elliptic", PAIRS)
        return {"meshes": haar.log_densities(data["natural"]["haar"].total), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 2, width=3.9, height=3.4)
        pairs(axes, result["meshes"], self.levels, self.limit)
        level_legend(figure, self.levels)
        return figure
