"""The difference and covariance statistics of continuous dead leaves."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.fit import labels, needles
from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee.rivals import against_formula, of_formula
from leafmosaic.plot import style
from leafmosaic.settings.parameters import Positive
from leafmosaic.theory import dead_leaves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_GRID = 65
"""Points on which Eq. 40 is fitted a second time."""


class TwoPointStatistics(Item):
    tail: Positive
    """Differences beyond this are the tails of Eq. 17."""

    def fit(self, data: Data) -> Result:
        ensemble = data["point_leaves"]
        if ensemble.model.grey != "laplace":
            raise InputError("ensemble.point_leaves.model.grey: Eq. 17 is for laplace")
        parts = self._differences(ensemble), _covariance(ensemble)
        findings = {key: found for part in parts for key, found in part.pop("findings").items()}
        return {"differences": parts[0], "covariance": parts[1], "findings": findings}

    def _differences(self, ensemble: Ensemble) -> Result:
        model, batches = ensemble.model, ensemble["point_needles"]
        edges, lag = batches.statistic.difference_edges, batches.statistic.needle

        def shares(radii: PowerLaw) -> Array:
            same = float(dead_leaves.p_same(lag, radii, model.outline))
            return np.diff(dead_leaves.difference_below(edges[1:-1], same), prepend=0, append=1)

        def check(bins: Array) -> Finding:
            found = needles.share_within(batches, "difference", bins)
            return against_formula(found, lambda law: shares(law)[bins].sum(), model.radii())

        exact, middles = shares(model.radii()), (edges[1:] + edges[:-1]) / 2
        parts = {
            "peak": np.abs(middles) == np.abs(middles).min(),
            "tails": abs(middles) > self.tail,
        }
        width = edges[1] - edges[0]
        return {
            "lag": lag,
            "edges": edges[1:-1],
            "exact": exact[1:-1] / width,
            "simulated": needles.shares(batches, "difference")[1:-1] * (1 / width),
            "findings": {f"lee.eq17.{name}": check(bins) for name, bins in parts.items()},
        }

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(1, 2, width=4.4, height=3.4)
        part = result["differences"]
        edges = part["edges"]
        axes[0].stairs(part["exact"], edges, baseline=None, color="black", label="Eq. 17, binned")
        style.points(axes[0], (edges[1:] + edges[:-1]) / 2, part["simulated"], label="simulated")
        axes[0].set(yscale="log", xlabel="difference D", ylabel="probability density")
        axes[0].set_title(f"(a) Differences at distance {part['lag']}")
        part = result["covariance"]
        offset, amplitude, eta = part["law"]
        law = rf"${offset:.2f} + {amplitude:.2f}\,x^{{{-eta:.2f}}}$"
        axes[1].axvspan(*part["ends"], color="0.94", label="range of the fit")
        axes[1].plot(part["x"], part["exact"], color="black", label="Eq. 19")
        axes[1].plot(part["x"], part["fitted"], "--", color="C1", label=law)
        style.points(axes[1], part["lags"], part["same"], label="simulated labels")
        style.points(
            axes[1], part["grey_lags"], part["greys"], fmt="s", color="C2", mfc="none",
            markersize=6, label="simulated greys",
        )  # fmt: skip
        axes[1].set(xscale="log", xlabel="distance x (pixels)", ylabel="C(x) / C(0)")
        axes[1].set(title="(b) Covariance", ylim=(0, 1))
        axes[0].legend(loc="upper right")
        axes[1].legend(loc="lower left")
        return figure


def _covariance(ensemble: Ensemble) -> Result:
    radii, shape = ensemble.model.radii(), ensemble.model.outline
    batches, greys = ensemble["same_label"], ensemble["point_needles"]
    lags, ends = batches.statistic.lags, batches.statistic.fit_range
    fitted = np.arange(ends[0], ends[1] + 1)
    law, cubic = dead_leaves.power_law(fitted, ends, radii, shape), dead_leaves.overlap_cubic()
    x = np.geomspace(1 / 8, 1024, 120)
    exact = dead_leaves.p_same(x, radii, shape)
    fits = of_formula(lambda own: dead_leaves.power_law(fitted, ends, own, shape), radii)
    findings = {f"lee.fig2.{key}": fit for key, fit in zip(law._fields, fits, strict=True)}
    grid = np.linspace(0, 2, _GRID)
    on_grid = np.polynomial.polynomial.polyfit(grid, disk_overlap(grid), 3)
    for k, (a, other) in enumerate(zip(cubic, on_grid, strict=True)):
        note = f"A grid of {_GRID} points gives {other:.4f}."
        findings[f"lee.eq40.a{k}"] = Finding(Estimate.exact(a), note=note)
    if shape == dead_leaves.DISK and radii.exponent == 3:
        gaps = dead_leaves.p_same_by_cubic(x, radii.low, radii.high, cubic) - exact
        findings["lee.eq41.error"] = Finding(Estimate.exact(np.abs(gaps).max()))

    def misfit(own: PowerLaw) -> Estimate:
        power_law = dead_leaves.power_law(fitted, ends, own, shape)
        return Estimate.exact(
            np.abs(power_law(fitted) - dead_leaves.p_same(fitted, own, shape)).max()
        )

    one_size = PowerLaw(ends[1] / 4, ends[1] / 4, radii.exponent)
    findings["lee.fig2.misfit"] = Finding(misfit(radii), controls={"one_size": misfit(one_size)})
    same, correlation = labels.p_same(batches), needles.autocorrelation(greys)
    checks = ("eq16", lags, same), ("eq19", greys.statistic.lags, correlation)
    for name, distances, estimate in checks:
        for k, distance in enumerate(distances):
            formula = partial(dead_leaves.p_same, distance, shape=shape)
            findings[f"lee.{name}.{distance}"] = against_formula(estimate[k], formula, radii)
    return {
        "x": x,
        "exact": exact,
        "law": list(law),
        "fitted": law(x),
        "ends": ends,
        "lags": lags,
        "same": same,
        "grey_lags": greys.statistic.lags,
        "greys": correlation,
        "findings": findings,
    }
