"""Counting particles from the share that they leave uncovered (Theorem III)."""

import math

import numpy as np

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.components import particles
from leafmosaic.theory.coverage import Coverage

_BOMBS, _POINTS = "covered_", "points_"
_CENTRES = {"poisson": "Poisson", "neyman_scott": "clustered", "matern": "inhibited"}
_WAYS = {
    "uncovered_share": "from the uncovered share",
    "covered_area": "covered area over a particle's",
    "components": "connected components",
}


def _of_bombs(ensemble: Ensemble) -> dict[str, Estimate]:
    """Each way's count over the expected number of centres."""
    batches, bombs = ensemble["components"], Coverage.of(ensemble.model)
    counts = {
        "uncovered_share": particles(batches, bombs.bomb_area),
        "covered_area": batches.ratio("area", "images") * (1 / bombs.bomb_area),
        "components": batches.ratio("components", "images"),
    }
    true = bombs.intensity * math.prod(ensemble.size)
    return {way: count * (1 / true) for way, count in counts.items()}


def _of_points(ensemble: Ensemble) -> Estimate:
    batches = ensemble["disks_on_points"]
    true = ensemble.model.theory.intensity * math.prod(ensemble.size)
    return particles(batches, math.pi * batches.statistic.radius**2) * (1 / true)


class Counting(Item):
    def fit(self, data: Data) -> Result:
        bombs = {n.removeprefix(_BOMBS): _of_bombs(data[n]) for n in data if n.startswith(_BOMBS)}
        centres = {name: _of_points(data[_POINTS + name]) for name in _CENTRES}
        findings, true = {}, {"disks_on_poisson_points": centres["poisson"] - 1}
        for shape, ratios in bombs.items():
            errors = {way: ratio - 1 for way, ratio in ratios.items()}
            own = errors.pop("uncovered_share")
            findings[shape] = Finding(own, controls=errors, true_worlds=true)
        errors = {name: ratio - 1 for name, ratio in centres.items()}
        note = "Clustered centres give {neyman_scott.value:+.0%}, inhibited {matern.value:+.0%}."
        note = note.format(**errors)
        findings["poisson_centres"] = Finding(errors.pop("poisson"), note=note, controls=errors)
        found = {
            f"schachter.{family}.{key}": finding
            for key, finding in findings.items()
            for family in ("counting", "particles")
        }
        return {"bombs": bombs, "centres": centres, "findings": found}

    def plot(self, result: Result) -> style.Figure:
        figure, (left, right) = style.panels(1, 2, width=4.6, sharey=True, width_ratios=[2, 1])
        for k, (way, label) in enumerate(_WAYS.items()):
            for x, ratios in enumerate(result["bombs"].values()):
                look = {"color": f"C{k}", "fmt": style.MARKERS[k], "label": "" if x else label}
                style.points(left, x, ratios[way], markersize=5, **look)
        for x, ratio in enumerate(result["centres"].values()):
            style.points(right, x, ratio, color="C0", markersize=5)
        shapes = [shape.replace("_", "\n") for shape in result["bombs"]]
        for axes, names in ((left, shapes), (right, list(_CENTRES.values()))):
            axes.axhline(1, color="0.6", linewidth=0.8, zorder=0)
            axes.set_xticks(np.arange(len(names)), names)
            axes.set_xlim(-0.5, len(names) - 0.5)
        left.set(title="(a) Three ways to count", ylabel="count over true number", ylim=(0, 1.4))
        left.set_xlabel("particles, in order of growing cover")
        right.set(title="(b) Disks on other centres", xlabel="centres")
        left.legend(loc="upper center", ncols=3, columnspacing=0.8, handletextpad=0.2)
        return figure
