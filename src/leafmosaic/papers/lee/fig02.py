"""The difference and covariance statistics of continuous dead leaves."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee.rivals import against_formula, of_formula
from leafmosaic.plot import style
from leafmosaic.statistics import labels, needles, spectrum
from leafmosaic.theory import dead_leaves, spectra

_GRID = 65
"""Points on which Eq. 40 is fitted a second time."""
_RIVAL_STEP = 0.25
"""Between the exponents of the model and of its controls, for the noisy slope of a spectrum."""
_LONGEST_SIDE = 2048
_SPECTRA = {
    "continuous": ("continuous model", "-", "black"),
    "power_law": (r"$1/f^{2 - \eta}$, from the fit in (b)", "--", "C1"),
    "expected": ("expected of averaged pixels", "-", "C0"),
}


class TwoPointStatistics(Item):
    tail: Positive
    """Differences beyond this are the tails of Eq. 17."""

    def fit(self, data: Data) -> Result:
        ensemble = data["point_leaves"]
        if ensemble.model.grey != "laplace":
            raise InputError("ensemble.point_leaves.model.grey: Eq. 17 is for laplace")
        result = {"differences": self._differences(ensemble), "covariance": _covariance(ensemble)}
        ends = ensemble["same_label"].statistic.fit_range
        result["spectrum"] = _spectrum(data["generic"], data["white_noise"], ends)
        findings = {k: own for part in result.values() for k, own in part.pop("findings").items()}
        return result | {"findings": findings}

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
        parts = {"peak": abs(middles) == abs(middles).min(), "tails": abs(middles) > self.tail}
        width = edges[1] - edges[0]
        return {
            "lag": lag,
            "edges": edges[1:-1],
            "exact": exact[1:-1] / width,
            "simulated": needles.shares(batches, "difference")[1:-1] * (1 / width),
            "findings": {f"lee.eq17.{name}": check(bins) for name, bins in parts.items()},
        }

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(1, 3, width=3.9, height=3.4)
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
        look = {"fmt": "s", "color": "C2", "mfc": "none", "markersize": 6}
        style.points(axes[1], part["grey_lags"], part["greys"], label="simulated greys", **look)
        axes[1].set(xscale="log", xlabel="distance x (pixels)", ylabel="C(x) / C(0)")
        axes[1].set(title="(b) Covariance", ylim=(0, 1))
        axes[0].legend(loc="upper right")
        axes[1].legend(loc="lower left")
        _plot_spectrum(axes[2], result["spectrum"])
        return figure


def _covariance(ensemble: Ensemble) -> Result:
    radii, shape = ensemble.model.radii(), ensemble.model.outline
    batches, greys = ensemble["same_label"], ensemble["point_needles"]
    lags, ends = batches.statistic.lags, batches.statistic.fit_range
    fitted = np.arange(ends[0], ends[1] + 1)
    law_of = partial(dead_leaves.power_law, fitted, ends, shape=shape)
    law, cubic = law_of(radii), dead_leaves.overlap_cubic()
    x = np.geomspace(1 / 8, 1024, 120)
    exact = dead_leaves.p_same(x, radii, shape)
    fits = of_formula(law_of, radii)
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
        gaps = law_of(own)(fitted) - dead_leaves.p_same(fitted, own, shape)
        return Estimate.exact(np.abs(gaps).max())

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


def _expected_rings(ensemble: Ensemble, radii: PowerLaw) -> Sums:
    """The mean sums of the measured spectrum: with averaged pixels, noise, window and aliasing."""
    model, size = ensemble.model, ensemble.size
    same = partial(dead_leaves.p_same, radii=radii, shape=model.outline)
    table = model.grey_moments()[1] * spectra.of_block_means(same, model.supersample, size)
    table[0, 0] += model.noise**2
    statistic = ensemble["spectrum"].statistic
    return spectrum.expected(statistic, size, max(size), lambda at: table[abs(at[0]), abs(at[1])])


def _spectrum(ensemble: Ensemble, white: Ensemble, distances: Sequence[int]) -> Result:
    """`distances` are the ends of the fit that gives eta."""
    model, batches = ensemble.model, ensemble["spectrum"]
    radii, shape, ends = model.radii(), model.outline, batches.statistic.fit_range
    part = spectrum.curve(batches)
    is_plain = model.filter == "block" and model.colours is None and shape.isotropic
    if not is_plain or batches.statistic.domain == "light" or max(ensemble.size) > _LONGEST_SIDE:
        needs = f"grey, isotropic leaves, block means and up to {_LONGEST_SIDE} pixels a side"
        lacking = Finding(None, np.nan, note=f"The theory needs {needs}.")
        return part | {"findings": {f"lee.fig2.{k}": lacking for k in ("spectrum", "power_law")}}
    law = dead_leaves.power_law(np.arange(distances[0], distances[1] + 1), distances, radii, shape)
    band, frequency = np.geomspace(ends[0], ends[1], 17), part["frequency"]

    def slope(own: PowerLaw) -> float:
        return spectrum.exponent(_expected_rings(ensemble, own), ends)

    def gap(covariance: spectra.Curve) -> Estimate:
        return Estimate.exact(log_slope(band, spectra.radial(covariance, band)) + 2 - law.eta)

    same = partial(dead_leaves.p_same, radii=radii, shape=shape)
    measured = against_formula(part["slope"], slope, radii, _RIVAL_STEP)
    flat = {"white_noise": Finding(spectrum.slope(white["spectrum"]), 0.0)}
    findings = {
        "lee.fig2.spectrum": replace(measured, true_worlds=flat),
        "lee.fig2.power_law": Finding(
            gap(same),
            controls={"full_scaling": gap(lambda x: -np.log(x))},
            true_worlds={"exact_power_law": gap(law.__call__)},
        ),
    }
    variance = model.grey_moments()[1]
    return part | {
        "expected": spectrum.rings(_expected_rings(ensemble, radii))[1],
        "continuous": variance * spectra.radial(same, frequency),
        "power_law": variance * spectra.radial(law.__call__, frequency),
        "findings": findings,
    }


def _plot_spectrum(axes: style.Axes, part: Result) -> None:
    frequency = part["frequency"]
    axes.axvspan(*part["fit_range"], color="0.94")
    for key, (label, dashes, colour) in _SPECTRA.items():
        if key in part:
            axes.plot(frequency, part[key] * frequency**2, dashes, color=colour, label=label)
    style.points(axes, frequency, part["power"] * frequency**2, label="simulated pixels")
    axes.set(xscale="log", xlabel="frequency f (cycles per pixel)", ylabel="power × f²")
    axes.set(title="(c) Spectrum, over that of full scaling", ylim=(0, None))
    axes.legend(loc="lower left")
