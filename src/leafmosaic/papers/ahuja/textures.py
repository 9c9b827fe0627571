"""Sec. VI: six cell models and square bombing, fitted to real textures in two ways."""

import math
from dataclasses import replace
from operator import attrgetter
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic._shared.streams import stream
from leafmosaic.papers.ahuja import likenesses
from leafmosaic.papers.ahuja import texture_fits as fits
from leafmosaic.papers.ahuja.looks import LOOKS
from leafmosaic.papers.ahuja.mosaic_fits import Candidate
from leafmosaic.papers.ahuja.rows import size_of
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.components import run_width

_ID = "ahuja.textures"
_CONTROLS = {"gaussian_field": "texture_gaussian", "square_bombing": "texture_squares"}
_READINGS = {"greys": "segmented_tiles", "figure": "segmented_figure_tiles"}
_SHARES = ("same_model", "consistent")
_ERRORS = ("width", "figure_width", "perimeter", "area")
_VALUE = attrgetter("value")
_UNFITTED = Finding(None, note="No texture has enough components, of enough pixels, in its tiles.")

_Measured = dict[str, dict[str, Batches]]
"""For each of `_READINGS`, the tiles of each texture."""


def _by_name(ensemble: Ensemble, key: str) -> dict[str, Batches]:
    textures = [fits.by_tile(ensemble[key].statistic, sums) for sums in ensemble[key].parts]
    names = ensemble.about.get("images", map(str, range(len(textures))))
    return dict(zip(names, textures, strict=True))


def _totals(tiles: Batches) -> Sums:
    return {key: np.sum([tile[key] for tile in tiles.parts], axis=0) for key in tiles.total}


def _worst(models: list[Candidate], ensemble: Ensemble, name: str) -> dict[str, Finding]:
    """The rows that ask every texture and every tile to agree."""
    widths, margins, tiles = {}, {}, []
    for texture, own in _by_name(ensemble, name).items():
        width, margin = fits.width_error(models, own), fits.bombing_excess(models, own)
        if np.isfinite([width.value, margin.value]).all():
            widths[texture], margins[texture] = width, margin
            tiles.append(fits.agreements(models, own, all_vote=True))
    if not tiles:
        return dict.fromkeys(("width", "bombing", *_SHARES), _UNFITTED)
    worst = max(map(size_of, widths.values()), key=_VALUE)
    every = [np.ones_like(each["fitted"]) for each in tiles]
    return {
        "width": Finding(worst, note=fits.listed(widths)),
        "bombing": _least(margins),
    } | {key: Finding(fits.share([each[key] for each in tiles], every)) for key in _SHARES}


def _median_error(errors: dict[str, Estimate]) -> Finding:
    """The lower median, with an interval that holds the medians of the textures' two limits."""
    sizes = [size_of(e) for e in errors.values() if np.isfinite(e.value + e.error)]
    if not sizes:
        return _UNFITTED
    each = Estimate.stack(sizes)
    low, value, high = np.sort([each.low.clip(0), each.value, each.high])[:, (len(sizes) - 1) // 2]
    error = max(high - value, value - low) / Estimate(value, np.array(1), each.freedom).margin
    return Finding(Estimate(value, error, each.freedom), note=fits.listed(errors))


def _least(excess: dict[str, Estimate]) -> Finding:
    known = {name: each for name, each in excess.items() if np.isfinite(each.value)}
    return Finding(min(known.values(), key=_VALUE), note=fits.listed(known)) if known else _UNFITTED


def _nearly_all(tiles: dict[str, Sums], key: str, excused: float) -> Finding:
    """The share of the fitted tiles that agree, without the textures in which it is least."""
    usable = {name: each for name, each in tiles.items() if each["fitted"].sum() > 1}
    if not usable:
        return _UNFITTED
    shares = {name: fits.share([each[key]], [each["fitted"]]) for name, each in usable.items()}
    worst_first = sorted(usable, key=lambda name: float(shares[name].value))
    kept = [
        usable[n] for n in worst_first[min(math.ceil(excused * len(usable)), len(usable) - 1) :]
    ]
    pooled = fits.share([each[key] for each in kept], [each["fitted"] for each in kept])
    return Finding(pooled.within(0, 1), note=fits.listed(shares, sign=""))


def _table(textures: dict[str, dict[str, Any]]) -> dict[str, list[Any]]:
    rows = []
    for name, found in textures.items():
        area, perimeter = found["means"].value
        measured = {"p": found["p"].value, "width": found["width"].value}
        measured |= {"component_area": area, "component_perimeter": perimeter}
        for k, model in enumerate(fits.MODELS):
            numbers = dict(measured)
            for key in (*fits.NUMBERS, "figure_width_error"):
                numbers |= {key: found[key].value[k], f"{key}_margin": found[key].margin[k]}
            names = {"texture": name, "model": "bombing" if model == "square" else model}
            rows.append(names | {key: float(f"{value:.4g}") for key, value in numbers.items()})
    return {key: [row[key] for row in rows] for key in rows[0]}


class Textures(Item):
    crop: Count
    """The side of the piece of each texture that is shown."""
    narrowest: Positive
    """A texture whose figure has a smaller mean width, in pixels, is not judged."""
    excused: Annotated[float, Field(ge=0, lt=1)]
    """The share of textures, rounded up, that "nearly all" leaves out."""
    likeness_side: Count
    """The side of a texture's likenesses, unless the texture is smaller."""

    def _typical(self, models: list[Candidate], measured: _Measured) -> dict[str, Finding]:
        """The rows that the conclusions rest on."""
        found = {}
        for reading, textures in measured.items():
            errors = {name: fits.width_error(models, s) for name, s in textures.items()}
            found[f"typical_width.{reading}"] = _median_error(errors)
        excess = {name: fits.bombing_excess(models, s) for name, s in measured["greys"].items()}
        tiles = {name: fits.agreements(models, s) for name, s in measured["greys"].items()}
        found["poor_bombing"] = _least(excess)
        return found | {f"nearly_all.{k}": _nearly_all(tiles, k, self.excused) for k in _SHARES}

    def _likenesses(self, kind: str, real: Ensemble, totals: dict[str, Sums]) -> _Measured:
        """Of the textures that are shown."""
        statistic = real[_READINGS["greys"]].statistic
        measured: _Measured = {reading: {} for reading in _READINGS}
        for k, (name, sample) in enumerate(zip(real.about["images"], real.samples, strict=False)):
            if name in totals:
                greys, rng = statistic.greys(sample), stream(real.seed, f"likeness {kind}", k)
                side = min(math.isqrt(greys.size), self.likeness_side)
                made = likenesses.likeness(kind, greys, totals[name], side, rng)
                for (reading, key), levels in zip(_READINGS.items(), made, strict=True):
                    own = real[key].statistic
                    measured[reading][name] = fits.by_tile(own, own.measure({"levels": levels}))
        return measured

    def _judged(self, models: list[Candidate], real: Ensemble) -> dict[str, Finding]:
        totals = {name: _totals(s) for name, s in _by_name(real, _READINGS["greys"]).items()}
        totals = {name: t for name, t in totals.items() if self.narrowest <= run_width(t) < np.inf}
        measured = {
            reading: {name: s for name, s in _by_name(real, key).items() if name in totals}
            for reading, key in _READINGS.items()
        }
        worlds = {
            kind: self._typical(models, self._likenesses(kind, real, totals))
            for kind in likenesses.NAMES
        }
        control, lost = worlds.pop(likenesses.CONTROL), real.count - len(totals)
        return {
            key: replace(
                found,
                note=found.note + bool(lost) * f" Too fine or too plain to be judged: {lost}.",
                controls={likenesses.CONTROL: control[key]},
                true_worlds={kind: world[key] for kind, world in worlds.items()},
            )
            for key, found in self._typical(models, measured).items()
        }

    def fit(self, data: Data) -> Result:
        plain, models = (fits.candidates(data, diagonals=each) for each in (False, True))
        real = data["textures"]
        statistic = real[_READINGS["greys"]].statistic
        greys, figure = (_by_name(real, key) for key in _READINGS.values())
        with np.errstate(all="ignore"):
            fakes = {name: _worst(plain, data[k], "texture_tiles") for name, k in _CONTROLS.items()}
            findings = {
                key: replace(found, controls={name: fakes[name][key] for name in fakes})
                for key, found in _worst(plain, real, "texture_tiles").items()
            }
            findings["width_of_figure"] = _worst(plain, real, "figure_tiles")["width"]
            findings |= self._judged(models, replace(real, seed=data["plane_square"].seed))
            textures = {name: fits.described(models, greys[name], figure[name]) for name in greys}
        return {
            "textures": [found | {"name": name} for name, found in textures.items()],
            "pictures": [statistic.greys(own)[: self.crop, : self.crop] for own in real.samples],
            "lags": statistic.lags,
            "findings": {f"{_ID}.{key}": found for key, found in findings.items()},
            "table": _table(textures),
        }

    def plot(self, result: Result) -> style.Figure:
        rows = len(result["pictures"])
        figure, panels = style.panels(
            rows, 6, width=2.3, height=2.3, width_ratios=[3, 4, 3, 3, 3, 3]
        )
        shown = zip(panels.reshape(rows, 6), result["textures"], result["pictures"], strict=False)
        for (picture, variogram, *errors), found, image in shown:
            title = f"{style.literal(found['name'])}, p = {found['p'].value:.2f}"
            style.picture(picture, image, title)
            style.points(variogram, result["lags"], found["variogram"], color="k", zorder=3)
            for model, curve in zip(fits.MODELS, found["curves"], strict=True):
                look = LOOKS[model]
                variogram.plot(result["lags"], curve, color=look.colour, linestyle=look.dashes)
            variogram.set(xlabel="lag (pixels)", ylabel="semivariance")
            variogram.set(xlim=(0, None), ylim=(0, None))
            for axes, key in zip(errors, _ERRORS, strict=True):
                _draw_errors(axes, found[f"{key}_error"], named=axes is errors[0])
                axes.set_xlabel(f"{key.removeprefix('figure_')},\npredicted / measured")
        titles = (
            "Grey variogram and fits",
            "Grey variogram matched",
            "Thresholded one matched",
            "Area matched",
            "Perimeter matched",
        )
        for axes, title in zip(panels[1:6], titles, strict=True):
            axes.set_title(title)
        return figure


def _draw_errors(axes: style.Axes, errors: Estimate, *, named: bool) -> None:
    """As ratios on a log axis, with the intervals of their logarithms, which stay above 0."""
    ratios = 1 + errors.value
    factors = np.exp(np.minimum(np.nan_to_num(errors.margin / ratios), 20))
    lows, highs = ratios / factors, ratios * factors
    axes.axvline(1, color="0.6", linewidth=0.8)
    colours = [LOOKS[model].colour for model in fits.MODELS]
    axes.hlines(range(len(fits.MODELS)), lows, highs, colours, linewidth=0.9)
    for k, model in enumerate(fits.MODELS):
        axes.plot(ratios[k], k, LOOKS[model].marker, color=colours[k])
    if np.isnan(ratios).all():
        blank: dict[str, Any] = {"ha": "center", "backgroundcolor": "w", "color": "0.4"}
        axes.annotate("too few\ncomponents", (0.5, 0.45), xycoords="axes fraction", **blank)
    ends = np.nan_to_num(np.concatenate([lows, highs]), nan=1)
    widest = np.clip(np.abs(np.log2(ends)).max(), 1, 8)
    step = 1 if widest <= 2 else math.ceil(widest / 2)
    ticks = 2.0 ** (step * np.arange(-2, 3))
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:g}" if tick >= 1 else f"1/{1 / tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.set_yticks(range(len(fits.MODELS)), [LOOKS[m].title if named else "" for m in fits.MODELS])
    axes.set(xlim=2.0 ** (1.05 * widest * np.array([-1, 1])), ylim=(len(fits.MODELS) - 0.5, -0.5))
