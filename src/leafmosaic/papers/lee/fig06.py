"""Derivative statistics and scaling of vegetation, man-made things, sky and road."""

from dataclasses import replace

import numpy as np

from leafmosaic._shared.batches import Batches, picked
from leafmosaic._shared.parameters import Count, Positive, Range
from leafmosaic.io.datasets.classes import GROUPS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee import derivatives, scene_kinds
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms
from leafmosaic.statistics import derivative, distribution

_TITLES = ("(a) Vegetation", "(b) Man-made", "(c) Sky", "(d) Road")
_PRINTED_SLOPES = {"vegetation": -0.11, "man_made": 0.15}
"""The paper prints these to two decimals, and again, more coarsely, as spectral exponents."""


class Categories(Item):
    fit_range: Range
    fewest: Count
    """Differences that a scale needs to be drawn and fitted."""
    limit: Positive
    """In standard deviations."""
    bins: Count
    exponents: dict[str, float]
    """Of each group's power spectrum, as printed."""

    def fit(self, data: Data) -> Result:
        measured = data["labelled"]["group_derivative"]
        findings: dict[str, Finding] = {}
        scales, (first, last) = measured.statistic.scales, self.fit_range
        for k, group in enumerate(GROUPS):
            batches = picked(measured, k)
            used = [n for n in self._filled(batches) if first <= n <= last]
            few = Finding(None, note=f"Under two scales have {self.fewest} differences.")
            found = dict.fromkeys(["spectrum", "scaling", "alpha", "shoulders"], few)
            if len(used) > 1:
                found = of_group(batches, used, group)
            findings |= {f"lee.fig6.{key}.{group}": finding for key, finding in found.items()}
        others = {name: findings[f"lee.fig6.shoulders.{name}"] for name in ("vegetation", "road")}
        key = "lee.fig6.shoulders.man_made"
        findings[key] = replace(findings[key], controls=others)
        sky, vegetation = map(list(GROUPS).index, ("sky", "vegetation"))
        index = min(int(np.searchsorted(scales, first)), len(scales) - 1)
        findings["lee.fig6.sky_is_narrow"] = Finding(
            measured.estimate(lambda s: np.divide(*distribution.std(s)[[sky, vegetation], index]))
        )
        result = self._at_the_papers_scales(data)
        return result | {"findings": findings | result["findings"]}

    def _filled(self, batches: Batches) -> list[int]:
        sizes = zip(batches.statistic.scales, batches.total["moments"][:, 0], strict=True)
        return [n for n, size in sizes if size >= self.fewest]

    def _at_the_papers_scales(self, data: Data) -> Result:
        """A block of N pixels in images that were reduced is a larger one of the paper's."""
        inner, reduction = data["labelled"]["inner_derivative"], data["labelled"].about["reduction"]
        groups = {group: picked(inner, k) for k, group in enumerate(GROUPS)}
        filled, (first, last) = list(map(self._filled, groups.values())), self.fit_range
        drawn = [
            n
            for n in inner.statistic.scales
            if first <= n * reduction and all(n in own for own in filled if own)
        ]
        few = Finding(None, note=f"Too few of the paper's scales have {self.fewest} differences.")
        findings = dict.fromkeys(["lee.fig6.kinds.contrast", "lee.fig6.kinds.shape"], few)
        if drawn and drawn[0] * reduction <= last:
            findings = scene_kinds.differences(data, drawn[0], reduction)
        panels = []
        for (group, batches), own in zip(groups.items(), filled, strict=True):
            used = [n for n in own if first <= n * reduction <= last]
            scales, exponent, finding = [n * reduction for n in used], None, few
            if len(used) > 1:
                exponent = derivative.scaling_exponent(batches, (used[0], used[-1])) * 2 - -2
                finding = scene_kinds.exponent_gap(group, exponent, scales, self.exponents)
            findings[f"lee.fig6.exponent.{group}"] = finding
            curves = {
                f"N = {n * reduction}": curve
                for n in drawn
                for curve in derivative.log_densities(
                    batches, [n], self.limit, self.bins, renormalise=True
                ).values()
            }
            panels.append({"curves": curves, "exponent": exponent, "scales": scales})
        return {"panels": panels, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, grid = style.panels(2, 2, width=4.2, height=3.1, sharey=True)
        for axes, panel, title, group in zip(grid, result["panels"], _TITLES, GROUPS, strict=True):
            title += f": printed exponent {self.exponents[group]:.1f}"
            if exponent := panel["exponent"]:
                title += f"\n{exponent.value:.2f} ± {exponent.margin:.2f} here"
                title += f", over N = {panel['scales'][0]} to {panel['scales'][-1]}"
            log_histograms(axes, panel["curves"], title, "D / std(D)")
            axes.set_xlim(-self.limit, self.limit)
            axes.tick_params(labelleft=True)
        return figure


def of_group(batches: Batches, used: list[int], group: str) -> dict[str, Finding]:
    slope = derivative.scaling_exponent(batches, (used[0], used[-1]))
    finest = 2 + 2 * derivative.scaling_exponent(batches, (1, 2)).value
    note = f"Over N = {used[0]} to {used[-1]}."
    spectrum = Finding(slope * 2 - -2, note=f"{note} N = 1 and 2 give {finest:.2f}.")
    if printed := _PRINTED_SLOPES.get(group):  # one slope gets one verdict
        nearest = float(np.clip(slope.value, printed - 0.005, printed + 0.005))
        judged = 2 + 2 * printed
        same = f"It is judged as {judged:.2f}, from the paper's finer figure for this slope."
        spectrum = replace(spectrum, expected=2 + 2 * nearest, note=f"{spectrum.note} {same}")
    return {
        "spectrum": spectrum,
        "scaling": Finding(slope, note=note),
        "alpha": Finding(derivatives.alpha(batches, used[0])),
        "shoulders": Finding(derivatives.shoulder(batches, used[0])),
    }
