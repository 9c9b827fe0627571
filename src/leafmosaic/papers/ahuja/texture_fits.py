"""Sec. VI: both fits of one texture, with intervals from its tiles."""

from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.ahuja import mosaic_fits as mosaics
from leafmosaic.papers.ahuja.looks import TESSELLATIONS
from leafmosaic.papers.ahuja.mosaic_fits import Candidate, fit_variogram, match_components
from leafmosaic.papers.item import Data
from leafmosaic.statistics.components import run_width

MODELS = (*TESSELLATIONS, "square")
NUMBERS = (
    "variogram_length",
    "variogram_misfit",
    "predicted_width",
    "width_error",
    "area_length",
    "perimeter_error",
    "area_error",
)


def candidates(data: Data, *, diagonals: bool) -> list[Candidate]:
    """The six cell models, and then square bombing."""
    found: list[Candidate] = []
    for name in MODELS:
        ensemble = data[f"plane_{name}"]
        batches = ensemble["graph_density"]
        order = np.argsort(batches.statistic.chances)
        p, density = batches.statistic.chances, batches.total["components"] / batches.total["cells"]
        if name == "square":
            depth = ensemble.model.depth
            amounts, components = depth * p[order], depth * density[order]
            found.append(mosaics.SquareCandidate(name, amounts, components, diagonals))
        else:
            found.append(mosaics.CellCandidate(name, p[order], density[order]))
    return found


def _numbers(models: list[Candidate], lags: Array, sums: Sums) -> Array:
    """A row for each of `NUMBERS`, and a column for each model."""
    columns = []
    for model in models:
        fit, match = fit_variogram(model, lags, sums), match_components(model, sums)
        error = fit.width / run_width(sums) - 1
        columns.append([fit.length, fit.misfit, fit.width, error, *asdict(match).values()])
    return np.array(columns, float).T


def _least(errors: Array) -> int:
    """Which is nearest to zero, or -1 if none is known."""
    return int(np.nanargmin(np.abs(errors))) if np.isfinite(errors).any() else -1


def by_tile(statistic: Any, sums: Sums) -> Batches:
    """The sums of one texture, with each tile as a batch."""
    parts = [{key: sums[key][k] for key in sums} for k in range(len(sums["pixels"]))]
    return Batches(statistic, parts, len(parts))


def described(models: list[Candidate], tiles: Batches, figure: Batches) -> dict[str, Any]:
    """What the figure and the table show. `figure` has the variogram of the thresholded tiles."""
    lags = tiles.statistic.lags
    numbers = tiles.estimate(partial(_numbers, models, lags))
    of_figure = figure.estimate(partial(_numbers, models, figure.statistic.lags))
    return {name: numbers[k] for k, name in enumerate(NUMBERS)} | {
        "figure_width_error": of_figure[NUMBERS.index("width_error")],
        "p": tiles.ratio("area", "pixels"),
        "width": tiles.estimate(run_width),
        "means": tiles.estimate(mosaics.component_means),
        "variogram": tiles.ratio("halves", "ring_pairs"),
        "curves": [fit_variogram(model, lags, tiles.total).curve for model in models],
    }


def width_error(models: list[Candidate], tiles: Batches) -> Estimate:
    """Relative, of the checkerboard or the Poisson line, whichever fits the variogram better."""
    lags = tiles.statistic.lags
    tried = (model for model in models if model.name in ("checkerboard", "poisson_line"))
    better = min(tried, key=lambda model: fit_variogram(model, lags, tiles.total).misfit)
    return tiles.estimate(lambda s: fit_variogram(better, lags, s).width / run_width(s) - 1)


def _choices(models: list[Candidate], sums: Sums) -> tuple[int, int]:
    """The cell models with the least error in perimeter and in area."""
    matches = [match_components(model, sums) for model in models[:-1]]
    by_perimeter, by_area = np.array([(m.perimeter_error, m.area_error) for m in matches]).T
    return _least(by_perimeter), _least(by_area)


def bombing_excess(models: list[Candidate], tiles: Batches) -> Estimate:
    """The relative error in perimeter of square bombing, less that of the best cell model."""
    best = models[_choices(models, tiles.total)[0]]

    def error(model: Candidate, total: Sums) -> float:
        return abs(match_components(model, total).perimeter_error)

    return tiles.estimate(lambda total: error(models[-1], total) - error(best, total))


def agreements(models: list[Candidate], tiles: Batches, *, all_vote: bool = False) -> Sums:
    """For each tile: whether it is fitted, by one model under both errors, and by the usual one.

    With `all_vote`, there is no usual model if most tiles cannot be fitted.
    """
    by_perimeter, by_area = np.array([_choices(models, s) for s in tiles.parts]).T
    fitted = by_perimeter >= 0
    votes = by_perimeter[fitted | all_vote].tolist()
    return {
        "fitted": fitted,
        "same_model": fitted & (by_perimeter == by_area),
        "consistent": fitted & (by_perimeter == max(votes, key=votes.count, default=-1)),
    }


def share(hits: list[Array], counted: list[Array]) -> Estimate:
    """Of the counted tiles, with an interval from leaving out the same tile of every texture."""
    sums = {"hits": np.sum(hits, axis=0), "pixels": np.sum(counted, axis=0)}
    return by_tile(None, sums).ratio("hits", "pixels")


def listed(estimates: dict[str, Estimate], sign: str = "+") -> str:
    each = ", ".join(f"{name} {e.value:{sign}.0%}" for name, e in list(estimates.items())[:12])
    return f"By texture: {each}."
