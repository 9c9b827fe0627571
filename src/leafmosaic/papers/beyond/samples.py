"""Samples of nested leaves, in grey and in colour, and the maps that come with one."""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import nesting, style

_SPREADS = np.array([0.618, 0.414, 0.732])
"""Irrational steps, which give neighbouring labels unlike colours."""


def _tinted(labels: Array) -> Array:
    return 0.25 + 0.7 * (labels[..., None] * _SPREADS % 1)


class Samples(Item):
    def fit(self, data: Data) -> Result:
        greys, colours = (data[name].samples for name in ("nested_grey", "nested_colour"))
        return {
            "grey": [sample["image"] for sample in greys],
            "colour": [sample["image"] for sample in colours],
            "maps": max(colours, key=lambda sample: sample["labels"].max()),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(3, width=10, height=2.65)
        maps = result["maps"]
        nearness = np.dstack([np.exp(-maps["depth"])] * 3)
        shown = [maps["image"], _tinted(maps["labels"]), _tinted(maps["parts"]), nearness]
        nesting.show_strip(axes[0], result["grey"], "(a) Log-contrast")
        nesting.show_strip(axes[1], result["colour"], "(b) Colour")
        nesting.show_strip(axes[2], shown, "(c) An image, its objects, their parts, and depth")
        return figure
