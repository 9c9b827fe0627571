"""Samples of dead leaves and of the Gaussian model."""

import numpy as np

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style


class Samples(Item):
    def fit(self, data: Data) -> Result:
        return {name: [s["image"] for s in ensemble.samples] for name, ensemble in data.items()}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, len(result["generic"]), width=2.4, height=2.5)
        rows = {"generic": "(a) Dead leaves", "gaussian_sample": "(b) Gaussian fields"}
        for row, (name, title) in zip(axes.reshape(2, -1), rows.items(), strict=True):
            black, white = np.percentile(result[name], [0.5, 99.5])
            for panel, image in zip(row, result[name], strict=True):
                style.picture(panel, image, vmin=black, vmax=white)
            row[0].set_title(title)
        return figure
