"""The statistics of Sec. 5, and the density of edges, for the cell structures."""

import math
from dataclasses import replace

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.parameters import Positive
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter import grey_levels
from leafmosaic.papers.schachter.structures import CHAINS, distances, lag_index, plain_structures
from leafmosaic.plot import cells, style
from leafmosaic.statistics import needles, transitions
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.mosaics import greys_of, same_cell
from leafmosaic.theory.transects import pair_chances

_BINNED = "voronoi"
_CURVES = {
    "variogram": ("(d) Variogram", "mean squared difference"),
    "autocorrelation": ("(e) Autocorrelation", "$\\rho(d)$"),
    "edge_value": ("(f) Edge value", "mean absolute difference"),
}


def _pairs(ensemble: Ensemble, distance: Array | int) -> Array:
    return pair_chances(ensemble.model.shares, same_cell(ensemble.model, distance))


def _curves(ensemble: Ensemble) -> Result:
    batches, d = ensemble["needles"], distances(ensemble["needles"].statistic)
    return grey_levels.moments(batches, greys_of(ensemble.model), _pairs(ensemble, d), d)


def _histograms(ensemble: Ensemble) -> Result:
    pairs = _pairs(ensemble, ensemble["needles"].statistic.needle)
    return grey_levels.histograms(ensemble["needles"], greys_of(ensemble.model), pairs)


def _moment_findings(ensemble: Ensemble) -> dict[str, Finding]:
    batches, model, greys = ensemble["needles"], ensemble.model, greys_of(ensemble.model)
    lag = batches.statistic.needle
    k, pairs = lag_index(batches.statistic, lag), _pairs(ensemble, lag)
    w = float(same_cell(model, lag))
    variogram, expected = needles.variogram(batches)[k], float(greys.variogram(pairs))
    correlation = needles.autocorrelation(batches)[k]

    def over_variance_of_means(sums: Sums) -> Array:
        _, mean, square = sums["powers"] / sums["powers"][0]
        covariance = square - mean**2 - sums["squares"][k] / sums["pairs"][k] / 2
        return covariance / (square - mean**2 - greys.noise)

    of_means = batches.estimate(over_variance_of_means)
    noiseless = {"without_noise": Finding(variogram, expected - 2 * greys.noise)}
    return {
        "variogram": Finding(variogram, expected, controls=noiseless),
        "variogram_as_printed": Finding(variogram, expected - 2 * greys.noise * w),
        "autocorrelation": Finding(correlation, float(greys.autocorrelation(pairs))),
        "autocorrelation_as_printed": Finding(correlation, w),
        "autocovariance": Finding(of_means, w, controls={"all_variance": correlation}),
    }


def _edge_findings(ensemble: Ensemble) -> dict[str, Finding]:
    batches, model, greys = ensemble["transitions"], ensemble.model, greys_of(ensemble.model)
    structure, shares = CELLS[model.structure], model.shares
    scale, unlike = getattr(model, structure.key), 1 - shares @ shares
    border = unlike * structure.perimeter(scale) / structure.area(scale) / 2
    jump = shares @ np.abs(greys.means - greys.means[:, None]) @ shares / unlike
    steps = 4 * border * (math.sqrt(2) - 1) / math.pi
    corrected = f"4 P (1 - 1 / sqrt 2) / pi is {steps / math.sqrt(2):.4g}."
    edges = transitions.edge_density(batches, greys.means)
    return {
        "edge_density": Finding(edges, 2 * border * jump / math.pi),
        "diagonal_steps": Finding(transitions.diagonal_steps(batches), steps, note=corrected),
    }


class Statistics(Item):
    dark: float
    """The claims take the bins centred below this grey level."""
    bright: float
    """Or above this."""
    small: Positive
    """And the bins of differences centred within this of 0."""

    def fit(self, data: Data) -> Result:
        ensembles = plain_structures(data)
        findings: dict[str, Finding] = {}
        true = self._bin_findings(data[CHAINS]) | _moment_findings(data[CHAINS])
        worlds = {key: {CHAINS: one} for key, one in true.items() if "as_printed" not in key}
        one_grey_each = _moment_findings(data["colouring_normal"])["autocorrelation_as_printed"]
        worlds["autocorrelation_as_printed"] = {"no_noise": one_grey_each}
        for name, ensemble in ensembles.items():
            found = (
                self._bin_findings(ensemble) | _moment_findings(ensemble) | _edge_findings(ensemble)
            )
            found = {k: replace(one, true_worlds=worlds.get(k, {})) for k, one in found.items()}
            findings |= {f"schachter.statistics.{key}.{name}": one for key, one in found.items()}
        return {
            "needle": ensembles[_BINNED]["needles"].statistic.needle,
            "histograms": _histograms(ensembles[_BINNED]),
            "curves": {name: _curves(ensemble) for name, ensemble in ensembles.items()},
            "findings": findings,
        }

    def _bin_findings(self, ensemble: Ensemble) -> dict[str, Finding]:
        batches, curves = ensemble["needles"], _histograms(ensemble)

        def within(key: str, mask: Array, **rivals: Array) -> Finding:
            found = needles.share_within(batches, key, mask)
            controls = {name: Finding(found, law[mask].sum()) for name, law in rivals.items()}
            return Finding(found, curves[key]["theory"][mask].sum(), controls=controls)

        greys, edges = greys_of(ensemble.model), batches.statistic.edges
        even = replace(greys, shares=np.full_like(greys.shares, 1 / len(greys.shares)))
        bright, single = curves["histogram"]["lags"] > self.bright, curves["histogram"]["theory"]
        return grey_levels.shares(batches, curves, self.dark, self.small) | {
            "bright": within("histogram", bright, equal_shares=even.histogram(edges)),
            "both_bright": within(
                "cooccurrence",
                np.outer(bright, bright),
                independent_ends=np.outer(single, single),
                one_cell=greys.cooccurrence(np.diag(greys.shares), edges),
            ),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 3, width=3.5, height=3.1)
        histograms, (single, joint, apart) = result["histograms"], axes[:3]
        name, index = CELLS[_BINNED].title, list(CELLS).index(_BINNED)
        where = f"{name}, $d$ = {result['needle']}"
        cells.compare(single, histograms["histogram"], index)
        single.set(title=f"(a) Histogram: {name}", xlabel="grey level", ylabel="share in each bin")
        both = histograms["cooccurrence"]
        levels = both["theory"].max() * np.array([0.02, 0.06, 0.15, 0.4, 0.8])
        grid = both["lags"], both["lags"]
        joint.contourf(
            *grid,
            both["measured"].value,
            [*levels, 1 + 1e-9],
            colors=[str(g) for g in (0.92, 0.82, 0.7, 0.56, 0.4)],
        )
        joint.contour(*grid, both["theory"], levels, colors=f"C{index}", linewidths=0.9)
        joint.set(
            title=f"(b) Co-occurrence: {where}", aspect=1, ylabel="grey level at the other end"
        )
        joint.set_xlabel("grey level at one end\n(shades: simulation; lines: theory)")
        cells.compare(apart, histograms["difference"], index)
        apart.set(title=f"(c) Difference: {where}", xlabel="difference of grey levels")
        apart.set_ylabel("share in each bin")
        for panel, (key, (title, label)) in zip(axes[3:], _CURVES.items(), strict=True):
            for k, (model, curves) in enumerate(result["curves"].items()):
                cells.compare(panel, curves[key], k, CELLS[model].title)
            panel.set(title=title, xlabel=cells.DISTANCE, ylabel=label)
        axes[3].set_ylim(bottom=0)
        axes[5].set_ylim(bottom=0)
        axes[4].legend(title="markers: simulation\nlines: theory", title_fontsize=8)
        return figure
