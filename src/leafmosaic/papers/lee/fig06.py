"""Derivative statistics and scaling of vegetation, man-made things, sky and road."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.fit import derivative, distribution
from leafmosaic.fit.batches import Batches
from leafmosaic.io.classes import GROUPS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.parameters import Count, Positive, Range
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLES = ("(a) Vegetation", "(b) Man-made", "(c) Sky", "(d) Road")


class Categories(Item):
    fit_range: Range
    fewest: Count
    """Differences that a scale needs to be drawn and fitted."""
    limit: Positive
    """In standard deviations."""
    bins: Count

    def fit(self, data: Data) -> Result:
        measured = data["labelled"]["group_derivative"]
        panels: list[Result] = []
        findings: dict[str, Finding] = {}
        scales, (first, last) = measured.statistic.scales, self.fit_range
        for k, group in enumerate(GROUPS):
            parts = [{key: sums[k] for key, sums in part.items()} for part in measured.parts]
            batches = Batches(measured.statistic, parts, measured.samples)
            sizes = zip(scales, batches.total["moments"][:, 0], strict=True)
            used = [n for n, size in sizes if first <= n <= last and size >= self.fewest]
            curves = derivative.curves(batches, used, self.limit, self.bins, renormalise=True)
            panels.append({"curves": curves, "exponent": None})
            few = Finding(None, note=f"Under two scales have {self.fewest} differences.")
            found = dict.fromkeys(["spectrum", "scaling", "alpha"], few)
            if len(used) > 1:
                slope = derivative.scaling_exponent(batches, (used[0], used[-1]))
                exponent = panels[-1]["exponent"] = slope * 2 - -2
                finest = 2 + 2 * derivative.scaling_exponent(batches, (1, 2)).value
                note = f"Over N = {used[0]} to {used[-1]}."
                alpha = batches.estimate(partial(derivative.alpha_at, scales=scales, scale=used[0]))
                found = {
                    "spectrum": Finding(exponent, note=f"{note} N = 1 and 2 give {finest:.2f}."),
                    "scaling": Finding(slope, note=note),
                    "alpha": Finding(alpha),
                }
            findings |= {f"lee.fig6.{key}.{group}": finding for key, finding in found.items()}
        sky, vegetation = map(list(GROUPS).index, ("sky", "vegetation"))
        index = min(int(np.searchsorted(scales, first)), len(scales) - 1)
        findings["lee.fig6.sky_is_narrow"] = Finding(
            measured.estimate(lambda s: np.divide(*distribution.std(s)[[sky, vegetation], index]))
        )
        return {"panels": panels, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, grid = style.panels(2, 2, width=4.2, height=3.1, sharey=True)
        for axes, panel, title in zip(grid, result["panels"], _TITLES, strict=True):
            if exponent := panel["exponent"]:
                title += f": spectral exponent {exponent.value:.2f} ± {exponent.margin:.2f}"
            log_histograms(axes, panel["curves"], title, "D / std(D)")
            axes.set_xlim(-self.limit, self.limit)
            axes.tick_params(labelleft=True)
        return figure
