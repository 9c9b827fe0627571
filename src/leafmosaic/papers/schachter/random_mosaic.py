"""The three conditions under which a texture is a Poisson line mosaic (Sec. 3.2a)."""

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.schachter.structures import CHAINS
from leafmosaic.plot import style
from leafmosaic.statistics import random_mosaic

_MAPS = {
    "poisson_line": ("cells_poisson_line", "Poisson line"),
    "voronoi": ("cells_voronoi", "Voronoi"),
    "delaunay": ("cells_delaunay", "Delaunay"),
    "upright_squares": ("coverage_squares", "upright square bombs"),
    "rectangles": ("coverage_rectangles", "bombs of two colours"),
    "level_sets": ("level_sets", "Gaussian field in three levels"),
}
_CONDITIONS = {
    "direction": (2, ["upright_squares"], "(i) No direction", r"term in $\cos 4\theta$"),
    "mingling": ((1, 2), ["level_sets"], "(ii) Colours mingle", "excess of changes from 2 to 3"),
    "markov": (0, ["voronoi", "delaunay"], "(iii) Each colour is Markov", "memory of colour 1"),
}
"""The contrast that is shown, the maps that lack the property, and the panel's title and axis."""
_TRUE_WORLDS = {"direction": "level_sets", "mingling": CHAINS, "markov": CHAINS}


class RandomMosaic(Item):
    def fit(self, data: Data) -> Result:
        batches = {name: data[key]["mingling"] for name, (key, _) in _MAPS.items()}
        counts = {name: random_mosaic.at_step(each, 0) for name, each in batches.items()}
        contrasts, findings = {}, {}
        for condition, (index, lacking, *_) in _CONDITIONS.items():
            contrast, true = getattr(random_mosaic, condition), _TRUE_WORLDS[condition]
            found = {name: each.estimate(contrast)[index] for name, each in counts.items()}
            contrasts[condition] = found
            world = random_mosaic.at_step(data[true]["mingling"], 0).estimate(contrast)[index]
            controls = {name: found[name] for name in lacking}
            finding = Finding(found["poisson_line"], controls=controls, true_worlds={true: world})
            for family in ("random_mosaic", "conditions"):
                findings[f"schachter.{family}.{condition}"] = finding
        tests = [random_mosaic.random_mosaic(each) for each in batches.values()]
        table = {"map": list(_MAPS), "outcome": list(map(str, tests))}
        return {"contrasts": contrasts, "table": table, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(1, 3, width=3.5, height=2.4, sharey=True)
        rows = range(len(_MAPS))
        for axes, (condition, (*_, title, label)) in zip(panels, _CONDITIONS.items(), strict=True):
            found = Estimate.stack(result["contrasts"][condition].values())
            axes.axvline(0, color="0.6", linewidth=0.8)
            axes.errorbar(found.value, rows, xerr=style.arms(found), fmt="o", capsize=2)
            axes.set(title=title, xlabel=label)
            axes.locator_params(axis="x", nbins=4)
        panels[0].set_yticks(rows, [title for _, title in _MAPS.values()])
        panels[0].set_ylim(len(_MAPS) - 0.5, -0.5)
        return figure
