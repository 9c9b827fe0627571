"""Realisations of bombing processes."""

from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style


class Realisations(Item):
    grey_range: tuple[float, float]

    def fit(self, data: Data) -> Result:
        return {name: ensemble.samples[0]["image"] for name, ensemble in data.items()}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 3, width=2.8, height=2.95)
        black, white = sorted(self.grey_range)
        for panel, letter, name in zip(axes, "abcdef", _PANELS, strict=True):
            title = f"({letter}) {name.capitalize()}"
            style.picture(panel, result[f"fig10_{name}"], title, vmin=black, vmax=white)
        return figure


_PANELS = "ellipses", "disks", "specks", "rectangles", "squares", "segments"
