"""Ripley's K and the pair density of each point process, against theory."""

import math

import numpy as np

from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.plot.cells import pattern
from leafmosaic.statistics import ripley

_TITLES = {
    "poisson": "Poisson",
    "grid": "Poisson on the grid",
    "neyman_scott": "Neyman–Scott",
    "matern": "Matérn",
    "mixed": "Mixed Poisson",
    "doubly_stochastic": "Doubly stochastic",
}


class PointProcesses(Item):
    distance: Positive
    """The claims take the ring that holds this distance, and K at its outer edge."""

    def fit(self, data: Data) -> Result:
        panels: Result = {}
        findings: dict[str, Finding] = {}
        for name in _TITLES:
            ensemble = data[f"points_{name}"]
            batches, exact = ensemble["ripley"], ensemble.model.theory
            edges, disks = batches.statistic.edges, math.pi * batches.statistic.edges[1:] ** 2
            ring = int(np.searchsorted(edges[1:-1], self.distance))
            panel = panels[name] = {
                "sample": {key: ensemble.samples[0][key] for key in ("points", "window")},
                "edges": edges,
                "k": ripley.ripley_k(batches) * (1 / disks),
                "uncorrected": ripley.ripley_k(batches, corrected=False).value / disks,
                "exact_k": exact.ripley(edges[1:]) / disks,
                "g": ripley.pair_correlation(batches),
                "exact_g": exact.pair_correlation(edges),
            }
            found = {
                "intensity": Finding(ripley.intensity(batches), exact.intensity),
                "ripley_k": Finding(panel["k"][ring], panel["exact_k"][ring]),
                "pair_density": Finding(panel["g"][ring], panel["exact_g"][ring]),
            }
            findings |= {f"{key}.{name}": value for key, value in found.items()}
            if name == "matern":
                findings |= _matern_as_printed(ensemble, ring)
        for word, name in ("clustered", "neyman_scott"), ("inhibited", "matern"):
            findings[word] = Finding(findings[f"ripley_k.{name}"].estimate)
        findings = {f"schachter.points.{key}": finding for key, finding in findings.items()}
        return {"panels": panels, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(3, len(_TITLES), width=2.15, height=2.15)
        for column, (name, title) in zip(axes.reshape(3, -1).T, _TITLES.items(), strict=True):
            top, middle, bottom = column
            panel = result["panels"][name]
            edges = panel["edges"]
            pattern(top, panel["sample"], title)
            middle.plot(edges[1:], panel["exact_k"], color="black", label="theory")
            middle.plot(
                edges[1:], panel["uncorrected"], ":", color="C1", label="no edge correction"
            )
            style.points(middle, edges[1:], panel["k"], markersize=2.5, label="simulated")
            bottom.stairs(panel["exact_g"], edges, baseline=None, color="black")
            style.points(bottom, (edges[1:] + edges[:-1]) / 2, panel["g"], markersize=2.5)
            for curves in (middle, bottom):
                curves.axhline(1, color="0.85", zorder=0)
                curves.set(xlim=(0, None), ylim=(-0.05, max(1.6, curves.get_ylim()[1])))
            bottom.set_xlabel("distance t (pixels)")
        first = axes[len(_TITLES) :: len(_TITLES)]
        first[0].set_ylabel(r"$K(t)\ /\ \pi t^2$")
        first[1].set_ylabel(r"pair density $g(t)\ /\ \lambda^2$")
        first[0].legend(loc="lower left")
        return figure


def _matern_as_printed(ensemble: Ensemble, ring: int) -> dict[str, Finding]:
    batches, before, radius = ensemble["ripley"], ensemble.model.intensity, ensemble.model.radius
    middle = batches.statistic.edges[ring : ring + 2].mean()
    union = math.pi * radius**2 * (2 - float(disk_overlap(middle / radius)))
    intensity = math.exp(-4 * math.pi * before * radius**2)
    pairs = math.exp(-before * union) * (middle > 2 * radius)
    found = ripley.pair_correlation(batches)[ring]
    return {
        "matern_as_printed.intensity": Finding(ripley.intensity(batches), intensity),
        "matern_as_printed.pair_correlation": Finding(found, pairs),
    }
