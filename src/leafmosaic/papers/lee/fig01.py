"""A sample of dead leaves beside one of the Gaussian model."""

from typing import TYPE_CHECKING

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Samples(Item):
    def fit(self, data: Data) -> Result:
        return {name: ensemble.samples[0]["image"] for name, ensemble in data.items()}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(1, 2, width=4, height=4.1)
        style.picture(axes[0], result["generic"], "(a) Dead leaves")
        style.picture(axes[1], result["gaussian_sample"], "(b) Gaussian field")
        return figure
