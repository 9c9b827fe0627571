"""How eta depends on the two cut-offs."""

import math
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from leafmosaic.estimate import Estimate
from leafmosaic.fit import labels
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Length
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.theory import dead_leaves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Lengths = Annotated[tuple[Length, ...], Field(min_length=2)]


class EtaAgainstCutOffs(Item):
    r_max: Lengths
    r_min: Lengths

    def fit(self, data: Data) -> Result:
        ends = next(iter(data.values()))["same_label"].statistic.fit_range
        lags = np.arange(ends[0], ends[1] + 1)

        def eta(low: float, high: float) -> float:
            if low >= high:
                return math.nan
            return dead_leaves.power_law(lags, ends, PowerLaw(low, high, 3)).eta

        etas = np.array([[eta(low, high) for low in self.r_min] for high in self.r_max])
        ratios = np.log2(np.divide.outer(self.r_max, self.r_min)).round(9)
        alike = [etas[ratios == ratio] for ratio in np.unique(ratios)]
        unexplained = sum(group.var() * len(group) for group in alike) / etas.size
        widest = max(np.ptp(group) / group.mean() for group in alike)
        rises = np.diff(etas, axis=1) / np.diff(ratios, axis=1)
        findings = {
            "lee.fig3.ratio_alone": Finding(
                Estimate.exact(1 - unexplained / etas.var()),
                note=f"At equal ratios the curves are up to {widest:.1%} apart.",
            ),
            "lee.fig3.falls": Finding(Estimate.exact(rises.max())),
        }
        simulated = []
        for name, ensemble in data.items():
            model, batches = ensemble.model, ensemble["same_label"]
            exact = dead_leaves.power_law(
                batches.statistic.lags, ends, model.radii(), model.outline
            )
            estimate = labels.eta(batches)
            findings[f"lee.fig3.simulated.{name.rpartition('_')[2]}"] = Finding(estimate, exact.eta)
            ratio = math.log2(model.r_max / model.r_min)
            simulated.append({"r_max": model.r_max, "ratio": ratio, "eta": estimate})
        return {"ratios": ratios, "etas": etas, "simulated": simulated, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(1, 2, width=4, height=3.2, sharex=True)
        for k, r_max in enumerate(self.r_max):
            curve = result["ratios"][k], result["etas"][k]
            look = {"color": f"C{k}", "marker": style.MARKERS[k % len(style.MARKERS)]}
            axes[0].plot(*curve, mfc="none", label=rf"$r_\max$ = {r_max:g}", **look)
            axes[1].plot(*curve, color=f"C{k}", linewidth=0.8)
            for run in result["simulated"]:
                if run["r_max"] == r_max:
                    style.points(axes[1], run["ratio"], run["eta"], fmt="", markersize=5, **look)
        titles = "(a) Exact", "(b) Simulated (95% intervals) over exact"
        for panel, title in zip(axes, titles, strict=True):
            panel.set(title=title, xlabel=r"$\log_2(r_\max / r_\min)$", ylabel=r"$\eta$")
        axes[0].legend()
        return figure
