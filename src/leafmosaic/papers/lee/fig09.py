"""Joint statistics of Haar responses in dead leaves and in the Gaussian and additive controls."""

from string import ascii_lowercase

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Result
from leafmosaic.papers.lee.contoured import ContouredItem
from leafmosaic.papers.lee.fig08 import departures
from leafmosaic.plot import style
from leafmosaic.plot.densities import level_legend, pairs
from leafmosaic.statistics import derivative, distances, haar
from leafmosaic.statistics.distances import Features
from leafmosaic.statistics.haar import PAIRS

_ROWS = {
    "generic": "Dead leaves",
    "natural": "Natural images",
    "gaussian": "Gaussian",
    "additive_sparse": "Additive, low clutter",
    "additive_dense": "Additive, high clutter",
}


class SyntheticWavelets(ContouredItem):
    def fit(self, data: Data) -> Result:
        found = {name: departures(ensemble) for name, ensemble in data.items()}
        rivals = {name: found[name] for name in controls.ALL}
        leaves = Finding(found["generic"], controls=rivals)
        findings = controls.by_member(leaves, "lee.fig9.not_elliptic", PAIRS)
        natural = Features.of(data["natural"]["haar"], haar.departure)

        def along_natural(ensemble: Ensemble) -> Estimate:
            own = Features.of(ensemble["haar"], haar.departure)
            return distances.estimate(lambda a, b: a @ b / (a @ a), natural, own)

        findings["lee.fig9.same_corners"] = controls.controlled(
            along_natural, data, "generic", controls.NO_OBJECTS
        )
        gaps = {name: own - found["natural"] for name, own in rivals.items()}
        gap = Finding(found["generic"] - found["natural"], controls=gaps)
        findings |= controls.by_member(gap, "lee.fig9.agrees", PAIRS)
        elliptic = Finding(found["gaussian"], 0, controls={"dead_leaves": found["generic"]})
        findings |= controls.by_member(elliptic, "lee.fig9.gaussian", PAIRS)
        vv = {name: own[PAIRS.index("vv")] for name, own in found.items()}
        sparse, dense = vv["additive_sparse"], vv["additive_dense"]
        no_objects = {name: vv[name] for name in controls.NO_OBJECTS}
        findings["lee.fig9.additive.polyhedral"] = Finding(sparse, controls=no_objects)
        findings["lee.fig9.additive.rounder"] = Finding(sparse - dense)
        cusped = {"dead_leaves": derivative.alpha(data["generic"]["derivative"])}
        for name in ("gaussian", *controls.ADDITIVE):
            alpha = derivative.alpha(data[name]["derivative"])
            findings[f"lee.fig9.no_cusp.{name}"] = Finding(alpha, controls=cusped)
        meshes = {name: haar.log_densities(data[name]["haar"].total) for name in _ROWS}
        return {"meshes": meshes, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(len(_ROWS), len(PAIRS), width=2.6, height=2.25)
        for k, (name, title) in enumerate(_ROWS.items()):
            own = slice(k * len(PAIRS), (k + 1) * len(PAIRS))
            titles = [f"({letter}) {title}" for letter in ascii_lowercase[own]]
            pairs(axes[own], result["meshes"][name], self.levels, self.limit, titles)
        for panel in axes:  # all have the same scales, and ticks are dear to draw
            place = panel.get_subplotspec()
            if not place.is_last_row():
                panel.set(xticks=[], xlabel="")
            if not place.is_first_col():
                panel.set_yticks([])
        level_legend(figure, self.levels)
        return figure
