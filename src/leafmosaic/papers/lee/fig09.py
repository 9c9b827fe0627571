"""Joint statistics of Haar responses in dead leaves and in the Gaussian and additive controls."""

from typing import TYPE_CHECKING

from leafmosaic.fit import derivative, haar
from leafmosaic.measure.haar import PAIRS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee.levels import Levels
from leafmosaic.parameters import Positive
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend
from leafmosaic.plot.haar import pairs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS = {
    "generic": "Dead leaves",
    "gaussian": "Gaussian",
    "additive_sparse": "Additive, low clutter",
    "additive_dense": "Additive, high clutter",
}


class SyntheticWavelets(Item):
    levels: Levels
    limit: Positive

    def fit(self, data: Data) -> Result:
        departures = {name: data[name]["haar"].estimate(haar.departure) for name in _ROWS}
        findings = {}
        for k, pair in enumerate(PAIRS):
            findings[f"lee.fig9.not_elliptic.{pair}"] = Finding(departures["generic"][k])
            findings[f"lee.fig9.gaussian.{pair}"] = Finding(departures["gaussian"][k], expected=0)
        sparse, dense = (
            departures[f"additive_{n}"][PAIRS.index("vv")] for n in ("sparse", "dense")
        )
        findings["lee.fig9.additive.polyhedral"] = Finding(sparse)
        findings["lee.fig9.additive.rounder"] = Finding(sparse - dense)
        for name in ("gaussian", "additive_dense"):
            findings[f"lee.fig9.no_cusp.{name}"] = Finding(
                derivative.alpha(data[name]["derivative"])
            )
        meshes = {name: haar.log_densities(data[name]["haar"].total) for name in _ROWS}
        return {"meshes": meshes, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(len(_ROWS), len(PAIRS), width=2.95, height=2.7)
        for row, (name, title) in zip(axes.reshape(len(_ROWS), -1), _ROWS.items(), strict=True):
            pairs(row, result["meshes"][name], self.levels, self.limit, title)
        level_legend(figure, self.levels)
        return figure
