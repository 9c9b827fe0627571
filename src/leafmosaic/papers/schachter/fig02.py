"""Poisson points in the plane and on the grid."""

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.plot.cells import pattern


class PoissonPatterns(Item):
    def fit(self, data: Data) -> Result:
        return {name: ensemble.samples[0] for name, ensemble in data.items()}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(1, 2, width=3.4, height=3.5)
        pattern(axes[0], result["poisson_in_plane"], "(a) In the plane")
        image = result["poisson_on_grid"]["image"]
        style.picture(axes[1], image, "(b) On the grid", cmap="gray_r", vmin=0, vmax=1)
        return figure
