"""W(d) of every cell structure."""

import math
from typing import TYPE_CHECKING

from leafmosaic.fit.labels import p_same
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter.structures import distances, lag_index, structures
from leafmosaic.parameters import Count
from leafmosaic.plot import cells, style
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.mosaics import same_cell

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _hexagon_omission(d: float) -> float:
    """The term that the third branch lacks as printed, at d sides."""
    return 10 * math.sqrt(max(3 * d**2 - 9, 0)) / (3 * math.pi)


def _triangle_arccosine(d: float) -> float:
    """The term of W_2 that is printed with the wrong sign, at d sides."""
    return 2 / math.pi * (2 * d**2 + 3) * math.acos(min(math.sqrt(3) / (2 * d), 1))


def _finding(ensemble: Ensemble, lag: int, misprint: float = 0) -> Finding:
    batches = ensemble["same_cell"]
    expected = float(same_cell(ensemble.model, lag)) + misprint
    return Finding(p_same(batches)[lag_index(batches.statistic, lag)], expected, note=f"d = {lag}.")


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
        found = {f"near.{name}": _finding(e, self.lag) for name, e in ensembles.items()}
        for branch, lag in self.model_dump(exclude={"lag"}).items():
            found[f"far.{branch}"] = _finding(ensembles[branch.partition("_")[0]], lag)
        hexagons, lag = ensembles["hexagonal"], self.hexagonal_third
        misprint = -_hexagon_omission(lag / hexagons.model.side)
        found["as_printed.hexagonal_third"] = _finding(hexagons, lag, misprint)
        triangles, lag = ensembles["triangular"], self.triangular_second
        misprint = 2 * _triangle_arccosine(lag / triangles.model.side)
        found["as_printed.triangular_second"] = _finding(triangles, lag, misprint)
        findings = {f"schachter.same_cell.{key}": finding for key, finding in found.items()}
        return {"curves": curves, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 4, width=2.7, height=2.5)
        for k, (name, curves) in enumerate(result["curves"].items()):
            cells.compare(axes[k], curves, k, "simulation")
            axes[k].plot([], color=f"C{k}", label="theory")
            axes[k].set(title=CELLS[name].title, xlabel=cells.DISTANCE, ylabel="$W(d)$")
            axes[k].legend()
            cells.compare(axes[-1], {"lags": curves["lags"], "measured": curves["gap"]}, k)
        axes[-1].axhline(0, color="0.5", lw=0.8, zorder=0)
        axes[-1].set(title="All seven", xlabel=cells.DISTANCE, ylabel="simulation − theory")
        return figure
