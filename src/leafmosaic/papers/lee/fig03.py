"""How eta depends on the two cut-offs."""

import math
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic._shared.estimate import Estimate
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Length
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee.rivals import against_formula
from leafmosaic.plot import style
from leafmosaic.statistics import labels
from leafmosaic.theory import dead_leaves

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
            estimate = labels.eta(batches)
            kind, _, key = name.rpartition("_")
            found = against_formula(estimate, partial(_exact_eta, ensemble), model.radii())
            findings[f"lee.fig3.{'strips' if kind == 'strip' else 'simulated'}.{key}"] = found
            if kind != "strip":
                continue
            ratio = math.log2(model.r_max / model.r_min)
            curve = dead_leaves.p_same(batches.statistic.lags, model.radii(), model.outline)
            simulated.append(
                {"r_min": model.r_min, "ratio": ratio, "eta": estimate, "own": found.expected}
                | {"lags": batches.statistic.lags, "same": labels.p_same(batches), "exact": curve}
            )
        return {"ratios": ratios, "etas": etas, "simulated": simulated, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, (exact, shares, fitted) = style.panels(1, 3, width=3.5, height=3.2)
        for k, r_max in enumerate(self.r_max):
            curve, label = (result["ratios"][k], result["etas"][k]), rf"$r_\max$ = {r_max:g}"
            exact.plot(*curve, color=f"C{k}", marker=style.MARKERS[k % 8], mfc="none", label=label)
            fitted.plot(*curve, color="0.6", linewidth=0.8, label=None if k else "exact, from (a)")
        for k, run in enumerate(result["simulated"]):
            look = {"color": f"C{k}", "fmt": style.MARKERS[k]}
            label = rf"$r_\min$ = {run['r_min']:g}, ratio $2^{{{run['ratio']:.3g}}}$"
            shares.plot(run["lags"], run["exact"], color=f"C{k}", linewidth=0.8)
            style.points(shares, run["lags"], run["same"], label=label, markersize=2.5, **look)
            style.points(fitted, run["ratio"], run["eta"], markersize=5, **look)
        own = [[run[key] for run in result["simulated"]] for key in ("ratio", "own")]
        fitted.plot(*own, "k_", markersize=14, label="exact, for the cut-offs of (b)")
        axis_labels = {"xlabel": r"$\log_2(r_\max / r_\min)$", "ylabel": r"$\eta$"}
        exact.set(title="(a) Exact", **axis_labels)
        fitted.set(title="(c) Fits to (b), over the exact curves", **axis_labels)
        shares.set(title="(b) Simulated, over exact", xscale="log", xlabel="distance x (pixels)")
        shares.set(ylabel=r"$P_\mathrm{same}(x)$", ylim=(0, 1.1))
        exact.legend()
        shares.legend(loc="lower left")
        fitted.legend(loc="upper right")
        return figure


def _exact_eta(ensemble: Ensemble, radii: PowerLaw) -> float:
    statistic, shape = ensemble["same_label"].statistic, ensemble.model.outline
    return dead_leaves.power_law(statistic.lags, statistic.fit_range, radii, shape).eta
