"""Johnson-Mehl cells, and the fronts that grew them."""

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import cells, style


class GrownCells(Item):
    def fit(self, data: Data) -> Result:
        return {"size": data["grown_cells"].size, **data["grown_cells"].samples[0]}

    def plot(self, result: Result) -> style.Figure:
        figure, (bare, timed) = style.panels(1, 2, width=4.2, height=3.8)
        rows, columns = result["size"]
        bands = timed.contourf(
            result["reached"], 12, cmap="Blues", origin="lower", extent=(0, columns, 0, rows)
        )
        figure.colorbar(bands, label="time (fronts move one pixel in unit time)", shrink=0.85)
        for axes, title in (
            (bare, "(a) Cells and nuclei"),
            (timed, "(b) When each point is reached"),
        ):
            cells.edges(axes, result["cells"], lw=1, capstyle="round")
            cells.nuclei(axes, result["nuclei"])
            cells.window(axes, result["size"], title)
        return figure
