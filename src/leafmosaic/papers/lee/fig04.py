"""Where the classes of the labelled images lie, and the images themselves if they are given."""

import numpy as np

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style

_ORDER = [0, 2, 1, 7, *range(3, 7), *range(8, 20)]
"""Of the palette, so that Table 1's sky is blue, its vegetation green and its road grey."""


class Segmentations(Item):
    def fit(self, data: Data) -> Result:
        labelled = data["labelled"]
        classes = ["unlabelled", *(kind["name"] for kind in labelled.about["classes"])]
        pixels = labelled["class_places"].total["pixels"][..., : len(classes)]
        by_height = pixels.sum(axis=1)
        return {
            "samples": [{key: s[key] for key in ("image", "labels")} for s in labelled.samples],
            "names": labelled.about["images"][: len(labelled.samples)],
            "classes": classes,
            "shares": by_height.T / np.maximum(by_height.sum(axis=1), 1),
            "commonest": pixels.argmax(axis=2),
        }

    def plot(self, result: Result) -> style.Figure:
        import matplotlib

        names, shares = result["classes"], result["shares"]
        palette = np.array(matplotlib.colormaps["tab20"](np.r_[0:20:2, 1:20:2]))[:, :3]
        colours = np.vstack([np.full(3, 0.93), np.resize(palette[_ORDER], (len(names) - 1, 3))])
        figure, grid = style.panels(len(result["samples"]) + 1, 2, width=4.5, height=2.9)
        for k, (sample, name) in enumerate(zip(result["samples"], result["names"], strict=True)):
            style.picture(grid[2 * k], sample["image"], f"{style.literal(name)}, log-contrast")
            style.picture(
                grid[2 * k + 1], colours[sample["labels"]], "Classes", interpolation="nearest"
            )
        left, right = grid[-2:]
        band = 1 / shares.shape[1]
        heights, starts = np.arange(1 - band / 2, 0, -band), shares.cumsum(axis=0) - shares
        shown = np.flatnonzero(shares.any(axis=1))
        bars = [left.barh(heights, shares[k], band, starts[k], color=colours[k]) for k in shown]
        origin = "" if result["samples"] else ", from stored counts"
        left.set(title=f"(a) Classes by height{origin}", xlim=(0, 1), ylim=(0, 1))
        left.set(xlabel="share of the pixels", ylabel="height in the frame")
        title = f"(b) The commonest class{origin}"
        style.picture(right, colours[result["commonest"]], title, interpolation="nearest")
        figure.legend(bars, [style.literal(names[k]) for k in shown], loc="outside right center")
        return figure
