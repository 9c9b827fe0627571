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
        labels = "Voronoi cells", "Delaunay triangles", "nuclei"
        cells.duals(axes, result["cells"], result["triangles"], result["nuclei"], labels)
        cells.window(axes, result["size"])
        return figure
