"""Voronoi cells and their Delaunay triangles."""

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import cells, style


class Duals(Item):
    def fit(self, data: Data) -> Result:
        return {"size": data["dual_cells"].size, **data["dual_cells"].samples[0]}

    def plot(self, result: Result) -> style.Figure:
        figure, (axes,) = style.panels(width=6, height=4.8)
        labels = "Voronoi cells", "Delaunay triangles", "nuclei"
        cells.duals(axes, result["cells"], result["triangles"], result["nuclei"], labels)
        cells.window(axes, result["size"])
        return figure
