"""Draws a user's point pattern in its window, and its K beside the models' envelopes."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.plot import style
from leafmosaic.statistics.measurement import Measurement

_MOST_DOTS, _MOST_CELLS = 20_000, 1024
_L_LABELS = {"xlabel": "distance r", "ylabel": "√(K / π) − r"}


def pattern(axes: style.Axes, sample: Sample) -> None:
    left, right, bottom, top = sample["bounds"]
    title = "Your first pattern"
    if "inside" in sample:
        step = math.ceil(max(sample["inside"].shape) / _MOST_CELLS)
        shades = np.where(sample["inside"][::step, ::step], 1, 0.7)
        extent = left, right, bottom, top
        axes.imshow(shades, cmap="gray", vmin=0, vmax=1, origin="lower", extent=extent)
        title += ",\ngrey outside the window"
    shown = (sample["points"] + np.array([left, bottom])).T
    size = min(max(60 / math.sqrt(shown.size or 1), 0.4), 3.5)
    axes.plot(*shown, "ko", markersize=size, mew=0, rasterized=shown.size > _MOST_DOTS)
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal", xlabel="x", ylabel="y")
    axes.set_title(title)
    axes.spines[:].set_visible(True)


def panels(found: Measurement, statistic: str) -> Iterator[Callable[[style.Axes], None]]:
    yield partial(_second_order, found=found, name=statistic, key="k")
    yield partial(_second_order, found=found, name="pair_density", key="g")
    for place, model in enumerate(found.tests["models"]):
        yield partial(_test, found=found, statistic=statistic, model=model, place=place)


def _centred_l(k: Array, radii: Array) -> Array:
    return np.sqrt(k / math.pi) - radii


def _second_order(axes: style.Axes, found: Measurement, name: str, key: str) -> None:
    own = found.curves[name]
    radii = own["radii"]

    def shown(values: Array) -> Array:
        return _centred_l(values, radii) if key == "k" else values

    band = shown(own["envelope_low"]), shown(own["envelope_high"])
    label = "95% of Poisson patterns,\nat each distance"
    axes.fill_between(radii, *band, color="0.85", linewidth=0, label=label)
    for (model, fit), dashes in zip(found.tests["models"].items(), style.DASHES, strict=False):
        axes.plot(radii, shown(fit[key]), dashes, label=model)
    if key == "k":
        axes.plot(radii, shown(own[key].value), color="black", label="your points")
        axes.set_title("Ripley's K", loc="center")  # clear of the axis's power of ten
        axes.set(**_L_LABELS)
    else:
        style.points(axes, radii, own[key], color="black", markersize=2.5, label="your points")
        axes.set(title="Pair density", xlabel="distance r", ylabel="g(r) / intensity²")
        axes.figure.legend(*axes.get_legend_handles_labels(), loc="outside right upper")


def _test(axes: style.Axes, found: Measurement, statistic: str, model: str, place: int) -> None:
    fit, own = found.tests["models"][model], found.curves[statistic]
    radii, k, colour = own["radii"], own["k"].value, f"C{place}"
    low, high = (_centred_l(fit[end], radii) for end in ("global_low", "global_high"))
    axes.fill_between(radii, low, high, color=colour, alpha=0.2, linewidth=0)
    axes.plot(radii, _centred_l(fit["k"], radii), style.DASHES[place], color=colour)
    axes.plot(radii, _centred_l(k, radii), color="black", linewidth=0.9)
    if (outside := (k < fit["global_low"]) | (k > fit["global_high"])).any():
        marks = np.full(outside.sum(), 0.02)
        axes.plot(radii[outside], marks, "k|", transform=axes.get_xaxis_transform())
    verdict = "not rejected" if fit["fits"] else "rejected"
    title = f"95% global envelope of {model}\np = {fit['p']:.3f}, {verdict}"
    axes.set_title(title, loc="center")
    axes.set(**_L_LABELS)
    axes.set_xlabel(axes.get_xlabel() + ", marked where K is outside" * bool(outside.any()))
