"""Sec. VI: six cell models and square bombing, fitted to real textures in two ways."""

import math
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.fit.components import run_width
from leafmosaic.numerics.batches import Batches
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers.ahuja.looks import LOOKS, TESSELLATIONS
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.ranking import mosaics
from leafmosaic.settings.parameters import Count

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ID = "ahuja.textures"
_MODELS = (*TESSELLATIONS, "square")
_FIRST_TRIED = [_MODELS.index(name) for name in ("checkerboard", "poisson_line")]
_CONTROLS = {"gaussian_field": "texture_gaussian", "square_bombing": "texture_squares"}
_NUMBERS = (
    "variogram_length",
    "variogram_misfit",
    "predicted_width",
    "width_error",
    "area_length",
    "perimeter_error",
    "area_error",
)


def _candidates(data: Data) -> list[mosaics.Candidate]:
    found: list[mosaics.Candidate] = []
    for name in _MODELS:
        ensemble = data[f"plane_{name}"]
        batches = ensemble["graph_density"]
        order = np.argsort(batches.statistic.chances)
        p, density = batches.statistic.chances, batches.total["components"] / batches.total["cells"]
        if name == "square":
            depth = ensemble.model.depth
            found.append(mosaics.SquareCandidate(name, depth * p[order], depth * density[order]))
        else:
            found.append(mosaics.CellCandidate(name, p[order], density[order]))
    return found


def _numbers(models: list[mosaics.Candidate], lags: Array, sums: Sums) -> Array:
    """A row for each of `_NUMBERS`, and a column for each model."""
    columns = []
    for model in models:
        fit, match = mosaics.fit_variogram(model, lags, sums), mosaics.match_components(model, sums)
        width_error = fit.width / run_width(sums) - 1
        columns.append([fit.length, fit.misfit, fit.width, width_error, *asdict(match).values()])
    return np.array(columns, float).T


def _least(errors: Array) -> int:
    """Which is nearest to zero, or -1 if none is known."""
    return int(np.nanargmin(np.abs(errors))) if np.isfinite(errors).any() else -1


def _texture(models: list[mosaics.Candidate], statistic: Any, sums: Sums) -> dict[str, Any]:
    """Both fits of one texture, with intervals from its tiles."""
    parts = [{key: sums[key][k] for key in sums} for k in range(len(sums["pixels"]))]
    tiles, lags = Batches(statistic, parts, len(parts)), statistic.lags
    numbers = tiles.estimate(lambda total: _numbers(models, lags, total))
    matches = [[mosaics.match_components(model, part) for model in models[:-1]] for part in parts]
    best = models[_least(numbers.value[_NUMBERS.index("perimeter_error"), :-1])]

    def error(model: mosaics.Candidate, total: Sums) -> float:
        return abs(mosaics.match_components(model, total).perimeter_error)

    return {name: numbers[k] for k, name in enumerate(_NUMBERS)} | {
        "bombing_excess": tiles.estimate(lambda s: error(models[-1], s) - error(best, s)),
        "p": tiles.ratio("area", "pixels"),
        "width": tiles.estimate(run_width),
        "means": tiles.estimate(mosaics.component_means),
        "variogram": tiles.ratio("halves", "ring_pairs"),
        "curves": [mosaics.fit_variogram(model, lags, tiles.total).curve for model in models],
        "by_perimeter": [_least(np.array([m.perimeter_error for m in row])) for row in matches],
        "by_area": [_least(np.array([m.area_error for m in row])) for row in matches],
    }


def _size(estimate: Estimate) -> Estimate:
    return estimate * np.sign(estimate.value)


def _share(hits: list[list[bool]]) -> Estimate:
    """Of all tiles, with an interval from leaving out the same tile of every texture."""
    parts = [{"hits": np.sum(tile), "tiles": np.array(len(tile))} for tile in np.transpose(hits)]
    return Batches(None, parts, len(parts)).ratio("hits", "tiles")


def _findings(textures: dict[str, dict[str, Any]]) -> dict[str, Finding]:
    usable = {
        name: found
        for name, found in textures.items()
        if np.isfinite([found[key].value for key in _NUMBERS]).all()
    }
    if not usable:
        missing = Finding(None, note="No texture has enough components in its tiles.")
        return dict.fromkeys(("width", "bombing", "same_model", "consistent"), missing)
    widths, margins, same, usual = {}, {}, [], []
    for name, found in usable.items():
        better = min(_FIRST_TRIED, key=lambda k: found["variogram_misfit"].value[k])
        widths[name] = found["width_error"][better]
        margins[name] = found["bombing_excess"]
        choices = found["by_perimeter"]
        same.append([a == b >= 0 for a, b in zip(choices, found["by_area"], strict=True)])
        usual.append([choice == max(choices, key=choices.count) >= 0 for choice in choices])

    def listed(estimates: dict[str, Estimate]) -> str:
        each = ", ".join(f"{name} {e.value:+.0%}" for name, e in list(estimates.items())[:12])
        return f"By texture: {each}."

    worst = max(map(_size, widths.values()), key=lambda estimate: float(estimate.value))
    closest = min(margins.values(), key=lambda estimate: float(estimate.value))
    return {
        "width": Finding(worst, note=listed(widths)),
        "bombing": Finding(closest, note=listed(margins)),
        "same_model": Finding(_share(same)),
        "consistent": Finding(_share(usual)),
    }


def _table(textures: dict[str, dict[str, Any]]) -> dict[str, list[Any]]:
    rows = []
    for name, found in textures.items():
        area, perimeter = found["means"].value
        measured = {"p": found["p"].value, "width": found["width"].value}
        measured |= {"component_area": area, "component_perimeter": perimeter}
        for k, model in enumerate(_MODELS):
            numbers = dict(measured)
            for key in _NUMBERS:
                numbers |= {key: found[key].value[k], f"{key}_margin": found[key].margin[k]}
            names = {"texture": name, "model": "bombing" if model == "square" else model}
            rows.append(names | {key: float(f"{value:.4g}") for key, value in numbers.items()})
    return {key: [row[key] for row in rows] for key in rows[0]}


class Textures(Item):
    crop: Count
    """The side of the piece of each texture that is shown."""

    def fit(self, data: Data) -> Result:
        models, real = _candidates(data), data["textures"]
        batches = real["texture_tiles"]

        def fitted(ensemble: Ensemble, statistic: str = "texture_tiles") -> dict[str, Any]:
            own = ensemble[statistic]
            names = ensemble.about.get("images", map(str, range(len(own.parts))))
            return {
                name: _texture(models, own.statistic, sums)
                for name, sums in zip(names, own.parts, strict=True)
            }

        with np.errstate(all="ignore"):
            textures = fitted(real)
            fakes = {name: _findings(fitted(data[key])) for name, key in _CONTROLS.items()}
            findings = {
                f"{_ID}.{key}": replace(found, controls={n: fakes[n][key] for n in fakes})
                for key, found in _findings(textures).items()
            }
            findings[f"{_ID}.width_of_figure"] = _findings(fitted(real, "figure_tiles"))["width"]
        return {
            "textures": [found | {"name": name} for name, found in textures.items()],
            "pictures": [
                batches.statistic.greys(sample)[: self.crop, : self.crop] for sample in real.samples
            ],
            "lags": batches.statistic.lags,
            "findings": findings,
            "table": _table(textures),
        }

    def plot(self, result: Result) -> "Figure":
        rows = len(result["pictures"])
        figure, panels = style.panels(rows, 5, width=2.5, height=2.3, width_ratios=[3, 4, 3, 3, 3])
        for k, (found, image) in enumerate(
            zip(result["textures"], result["pictures"], strict=False)
        ):
            picture, variogram, *errors = panels[5 * k : 5 * k + 5]
            style.picture(
                picture, image, f"{style.literal(found['name'])}, p = {found['p'].value:.2f}"
            )
            style.points(variogram, result["lags"], found["variogram"], color="k", zorder=3)
            for model, curve in zip(_MODELS, found["curves"], strict=True):
                look = LOOKS[model]
                variogram.plot(result["lags"], curve, color=look.colour, linestyle=look.dashes)
            variogram.set(xlabel="lag (pixels)", ylabel="semivariance")
            variogram.set(xlim=(0, None), ylim=(0, None))
            for axes, key in zip(errors, ("width", "perimeter", "area"), strict=True):
                _draw_errors(axes, found[f"{key}_error"], named=axes is errors[0])
                axes.set_xlabel(f"{key},\npredicted / measured")
        titles = ("Variogram and fits", "Variogram matched", "Area matched", "Perimeter matched")
        for axes, title in zip(panels[1:5], titles, strict=True):
            axes.set_title(title)
        return figure


def _draw_errors(axes: "Axes", errors: Estimate, *, named: bool) -> None:
    """As ratios on a log axis, with the intervals of their logarithms, which stay above 0."""
    ratios = 1 + errors.value
    factors = np.exp(np.minimum(np.nan_to_num(errors.margin / ratios), 20))
    lows, highs = ratios / factors, ratios * factors
    axes.axvline(1, color="0.6", linewidth=0.8)
    colours = [LOOKS[model].colour for model in _MODELS]
    axes.hlines(range(len(_MODELS)), lows, highs, colours, linewidth=0.9)
    for k, model in enumerate(_MODELS):
        axes.plot(ratios[k], k, LOOKS[model].marker, color=colours[k])
    ends = np.nan_to_num(np.concatenate([lows, highs]), nan=1)
    widest = np.clip(np.abs(np.log2(ends)).max(), 1, 8)
    step = 1 if widest <= 2 else math.ceil(widest / 2)
    ticks = 2.0 ** (step * np.arange(-2, 3))
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:g}" if tick >= 1 else f"1/{1 / tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.set_yticks(range(len(_MODELS)), [LOOKS[m].title if named else "" for m in _MODELS])
    axes.set(xlim=2.0 ** (1.05 * widest * np.array([-1, 1])), ylim=(len(_MODELS) - 0.5, -0.5))
