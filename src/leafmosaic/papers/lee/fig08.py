"""Joint statistics of Haar responses in natural images."""

from typing import TYPE_CHECKING

from leafmosaic.fit import haar
from leafmosaic.measure.haar import PAIRS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee.levels import Levels
from leafmosaic.parameters import Positive
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend
from leafmosaic.plot.haar import pairs

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class NaturalWavelets(Item):
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        batches = data["natural"]["haar"]
        departure = batches.estimate(haar.departure)
        findings = {
            f"lee.fig8.not_elliptic.{p}": Finding(departure[k]) for k, p in enumerate(PAIRS)
        }
        return {"meshes": haar.log_densities(batches.total), "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=3.9, height=3.4)
        pairs(axes, result["meshes"], self.levels, self.limit)
        level_legend(figure, self.levels)
        return figure
