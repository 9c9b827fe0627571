"""Whether the sizes of adjacent cells are independent (Secs. 3.2a and 3.2b)."""

from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.adjacent import correlation
from leafmosaic.theory.cells import CELLS

_RANDOM = ("poisson_line", "voronoi", "delaunay")
_TRUE = "chains_in_rows"
_TITLES = {"width": "(a) Widths along a transect", "area": "(b) Areas"}


class Adjacent(Item):
    def fit(self, data: Data) -> Result:
        found = {
            size: {
                name.removeprefix("cells_"): correlation(data[name]["adjacent_sizes"], size)
                for name in data
            }
            for size in _TITLES
        }
        findings = {
            f"schachter.adjacent.independent.{size}": Finding(
                own["poisson_line"],
                controls={name: own[name] for name in _RANDOM[1:]},
                true_worlds={_TRUE: own[_TRUE]},
            )
            for size, own in found.items()
        }
        widths = found["width"]
        findings["schachter.adjacent.occupancy"] = Finding(
            widths["voronoi"],
            controls={name: widths[name] for name in ("poisson_line", _TRUE)},
            true_worlds={"checkerboard": widths["checkerboard"]},
        )
        return {"correlations": found, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(1, 2, width=4.2, height=2.9)
        titles = {name: CELLS[name].title for name in _RANDOM} | {_TRUE: "Independent by\ndesign"}
        for axes, (size, title) in zip(panels, _TITLES.items(), strict=True):
            axes.axhline(0, color="0.6", linewidth=0.8)
            for k, name in enumerate(titles):
                look = {"color": f"C{k}" if name in CELLS else "black", "fmt": style.MARKERS[k]}
                style.points(axes, k, result["correlations"][size][name], **look)
            axes.set_xticks(range(len(titles)), titles.values())
            axes.set(title=title, xlim=(-0.5, len(titles) - 0.5))
            axes.set_ylabel("correlation of adjacent log sizes")
        return figure
