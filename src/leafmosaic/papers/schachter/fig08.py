"""The hexagonal tessellation, and the triangles that join its centres."""

import numpy as np

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.schachter.lattice_growth import Span, upright
from leafmosaic.plot import cells, style


class HexagonsAndTriangles(Item):
    span: Span

    def fit(self, data: Data) -> Result:
        hexagons, triangles = (upright(name, self.span) for name in ("hexagonal", "triangular"))
        return {
            "hexagons": hexagons.graph.segments,
            "triangles": triangles.graph.segments,
            "nuclei": np.asarray(hexagons.nuclei),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (axes,) = style.panels(width=5, height=5)
        labels = "hexagonal cells", "triangular cells", "growth centres"
        cells.duals(axes, result["hexagons"], result["triangles"], result["nuclei"], labels)
        cells.window(axes, (self.span, self.span))
        return figure
