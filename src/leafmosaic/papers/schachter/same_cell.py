"""W(d) of every cell structure."""

import math
from dataclasses import replace

import numpy as np

from leafmosaic._shared.parameters import Count
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter.structures import CHAINS, distances, lag_index, structures
from leafmosaic.plot import cells, style
from leafmosaic.statistics.labels import p_same
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.mosaics import same_cell

_SIDES = {"smaller_cells": 0.9, "larger_cells": 1.1}


def _hexagon_omission(d: float) -> float:
    """The term that the third branch lacks as printed, at d sides."""
    return 10 * math.sqrt(max(3 * d**2 - 9, 0)) / (3 * math.pi)


def _triangle_arccosine(d: float) -> float:
    """The term of W_2 that is printed with the wrong sign, at d sides."""
    return 2 / math.pi * (2 * d**2 + 3) * math.acos(min(math.sqrt(3) / (2 * d), 1))


def _finding(ensembles: dict[str, Ensemble], name: str, lag: int, misprint: float = 0) -> Finding:
    """The controls are the other structures, against the formula of this one."""
    measured = {
        key: p_same(each["same_cell"])[lag_index(each["same_cell"].statistic, lag)]
        for key, each in ensembles.items()
    }
    expected = float(same_cell(ensembles[name].model, lag)) + misprint
    return Finding(measured.pop(name), expected, note=f"d = {lag}.", controls=measured)


def _against_sizes(ensembles: dict[str, Ensemble], name: str, lag: int) -> Finding:
    """The controls are the formula for smaller and for larger cells."""
    found, model = _finding({name: ensembles[name]}, name, lag), ensembles[name].model
    rivals = {key: float(same_cell(model, lag / side)) for key, side in _SIDES.items()}
    return replace(found, controls={k: replace(found, expected=w) for k, w in rivals.items()})


class SameCell(Item):
    lag: Count
    checkerboard_second: Count
    hexagonal_second: Count
    hexagonal_third: Count
    triangular_second: Count
    """Lags in the later branches of the formulas."""

    def fit(self, data: Data) -> Result:
        ensembles, curves = structures(data), {}
        for name, ensemble in ensembles.items():
            statistic, measured = ensemble["same_cell"].statistic, p_same(ensemble["same_cell"])
            curves[name] = {
                "lags": statistic.lags,
                "measured": measured,
                "gap": measured - same_cell(ensemble.model, statistic.lags),
                "distances": distances(statistic),
                "theory": same_cell(ensemble.model, distances(statistic)),
            }
        found = {f"near.{name}": _finding(ensembles, name, self.lag) for name in ensembles}
        chains = {CHAINS: _finding({CHAINS: data[CHAINS]}, CHAINS, self.lag)}
        found["near.poisson_line"] = replace(found["near.poisson_line"], true_worlds=chains)
        firsts = dict.fromkeys(("checkerboard_first", "hexagonal_first"), self.lag)
        for branch, lag in (firsts | self.model_dump(exclude={"lag"})).items():
            for family, test in (("far", _finding), ("sized", _against_sizes)):
                found[f"{family}.{branch}"] = test(ensembles, branch.partition("_")[0], lag)
        hexagons, lag = ensembles["hexagonal"], self.hexagonal_third
        misprint = -_hexagon_omission(lag / hexagons.model.side)
        found["as_printed.hexagonal_third"] = _finding(ensembles, "hexagonal", lag, misprint)
        triangles, lag = ensembles["triangular"], self.triangular_second
        misprint = 2 * _triangle_arccosine(lag / triangles.model.side)
        found["as_printed.triangular_second"] = _finding(ensembles, "triangular", lag, misprint)
        findings = {f"schachter.same_cell.{key}": finding for key, finding in found.items()}
        return {"curves": curves, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        curves = result["curves"]
        figure, axes = style.panels(len(curves), 2, width=4.8, height=0.8, sharex=True)
        grid = axes[0].get_gridspec()
        for unused in axes[::2]:
            unused.remove()
        whole, strips = figure.add_subplot(grid[:, 0]), axes[1::2]
        for k, (name, own) in enumerate(curves.items()):
            cells.compare(whole, own, k, CELLS[name].title)
            cells.compare(strips[k], {"lags": own["lags"], "measured": own["gap"] * 1000}, k)
            strips[k].axhline(0, color="0.5", lw=0.8, zorder=0)
            strips[k].set_ylim(np.abs(strips[k].get_ylim()).max() * np.array([-1, 1]))
            strips[k].text(1.01, 0.5, CELLS[name].title, transform=strips[k].transAxes, va="center")
        whole.set(title="(a) Markers: simulation; lines: theory", xlabel=cells.DISTANCE)
        whole.set_ylabel("$W(d)$")
        whole.legend()
        strips[0].set_title("(b) Simulation less theory, in thousandths; each has its own scale")
        strips[-1].set_xlabel(cells.DISTANCE)
        return figure
