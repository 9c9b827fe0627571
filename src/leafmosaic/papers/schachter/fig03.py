"""Four cell structures: bare, coloured and filtered."""

import numpy as np

from leafmosaic.models.palette import unpadded
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import cells, style
from leafmosaic.theory.cells import CELLS

_FILTER = 3
_SHOWN = ("poisson_line", "voronoi", "checkerboard", "hexagonal")


def _pictures(ensemble: Ensemble) -> Result:
    """The sample has a rim of one pixel, so that the filter needs no rule for the border."""
    sample, model = ensemble.samples[0], ensemble.model
    rim = _FILTER // 2
    filtered = model.model_copy(update={"mean_filter": _FILTER})
    return {
        "title": CELLS[model.structure].title,
        "edges": sample["edges"] - rim,
        "coloured": unpadded(sample["image"], rim),
        "filtered": filtered.finish(np.atleast_3d(sample["image"]), rim),
    }


class CellStructures(Item):
    grey_range: tuple[float, float]

    def fit(self, data: Data) -> Result:
        return {"models": [_pictures(data[f"fig3_{name}"]) for name in _SHOWN]}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(len(_SHOWN), 3, width=2.5, height=2.6)
        for k, model in enumerate(result["models"]):
            a, b, c = list("abcdefghijkl"[3 * k : 3 * k + 3])
            title = f"({a}) {model['title']} tessellation"
            cells.window(axes[3 * k], model["coloured"].shape, title)
            cells.edges(axes[3 * k], model["edges"], linewidth=0.4)
            for panel, key, title in (
                (axes[3 * k + 1], "coloured", f"({b}) Coloured"),
                (axes[3 * k + 2], "filtered", f"({c}) After a 3 × 3 mean filter"),
            ):
                low, high = self.grey_range
                style.picture(panel, (model[key] - low) / (high - low), title, vmin=0, vmax=1)
        return figure
