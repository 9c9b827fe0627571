"""Labelled images and their label maps."""

from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.plot.densities import missing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLACEHOLDER = (
    "This figure needs the images themselves, which cannot be shipped.\n"
    "To draw it: leafmosaic reproduce lee/fig04 data.labelled=PATH"
)


class Segmentations(Item):
    def fit(self, data: Data) -> Result:
        labelled = data["labelled"]
        return {
            "samples": [{key: s[key] for key in ("image", "labels")} for s in labelled.samples],
            "placeholder": not labelled.samples,
            "names": labelled.about["images"][: len(labelled.samples)],
            "classes": [kind["name"] for kind in labelled.about["classes"]],
        }

    def plot(self, result: Result) -> "Figure":
        import matplotlib
        from matplotlib.patches import Patch

        if not result["samples"]:
            figure, (axes,) = style.panels(width=6, height=1.2)
            missing(axes, _PLACEHOLDER)
            axes.set_axis_off()
            return figure
        names = ["unlabelled", *result["classes"]]
        palette = np.array(matplotlib.colormaps["tab20"](np.r_[0:20:2, 1:20:2]))[:, :3]
        colours = np.vstack([np.ones(3), np.resize(palette, (len(names) - 1, 3))])
        figure, grid = style.panels(len(result["samples"]), 2, width=4.3, height=2.7)
        for k, (sample, name) in enumerate(zip(result["samples"], result["names"], strict=True)):
            style.picture(grid[2 * k], sample["image"], f"{style.literal(name)}, log-contrast")
            style.picture(
                grid[2 * k + 1], colours[sample["labels"]], "Classes", interpolation="nearest"
            )
        shown = np.unique(np.concatenate([s["labels"].ravel() for s in result["samples"]]))
        patches = [Patch(facecolor=colours[k], edgecolor="0.4") for k in shown]
        figure.legend(patches, [style.literal(names[k]) for k in shown], loc="outside right center")
        return figure
