"""Voronoi cells and their Delaunay triangles."""

from typing import TYPE_CHECKING

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import cells, style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Duals(Item):
    def fit(self, data: Data) -> Result:
        return {"size": data["dual_cells"].size, **data["dual_cells"].samples[0]}

    def plot(self, result: Result) -> "Figure":
        figure, (axes,) = style.panels(width=6, height=4.8)
        cells.edges(axes, result["cells"], label="Voronoi cells")
        cells.edges(
            axes, result["triangles"], color="C0", ls="--", lw=0.8, label="Delaunay triangles"
        )
        cells.nuclei(axes, result["nuclei"], label="nuclei")
        cells.window(axes, result["size"])
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)
        return figure
