"""Draws the statistics of a user's data beside their theory, or among those of the models."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.plot import points, style
from leafmosaic.plot.densities import contours
from leafmosaic.statistics import haar
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.multifractal import Boxes
from leafmosaic.statistics.reports import Curve
from leafmosaic.statistics.ripley import PooledRipley
from leafmosaic.statistics.transitions import Transitions

_MASKED = "#E69F00"
_NOUNS = {1: "signal", 2: "image", 3: "volume's middle slice"}
_MOST_ROWS, _MOST_CLASSES = 24, 8
_HAAR_REACH, _MOST_ORDERS = 5, 4
_LEVELS = range(-8, 0)

Draw = Callable[[style.Axes], None]


def beside_theory(found: Measurement) -> style.Figure:
    draws: list[Draw] = [partial(_example, sample=found.example), *_panels(found)]
    if len(draws) == 1 or not found.curves.keys() & found.sums.keys():
        draws.append(partial(_quantities, found=found))
    rows = math.ceil(len(draws) / 4)
    figure, axes = style.panels(rows, math.ceil(len(draws) / rows), width=3.5, height=3.2)
    for panel, draw in zip(axes, draws, strict=False):
        draw(panel)
    for panel in axes[len(draws) :]:
        panel.set_axis_off()
    return figure


def _panels(found: Measurement) -> Iterator[Draw]:
    for name, curves in found.drawings.items():
        for own in curves:
            if own.label and own.x and (dimensions := _estimate(own).value.ndim) in (1, 2):
                draw = partial(_curve, found=found) if dimensions == 1 else _mesh
                yield partial(draw, name=name, own=own)
        if name in found.of_class(Boxes):
            yield partial(_moments, found=found, name=name)
    for name in found.of_class(Transitions).keys() & found.curves.keys():
        yield partial(_transitions, found=found, name=name)
    for name in found.of_class(PooledRipley):
        yield from points.panels(found, name)


def _estimate(own: Curve) -> Estimate:
    return own.y if isinstance(own.y, Estimate) else Estimate.exact(own.y)


def _frame(axes: style.Axes, own: Curve, title: str) -> Array:
    """Give the axes a curve's labels and scales. Returns where its points lie."""
    assert own.x
    axes.set(title=title, xlabel=style.literal(own.x.label), ylabel=style.literal(own.label))
    x, y = np.asarray(own.x.values), _estimate(own).value
    if len(x) not in (len(y), len(y) + 1):
        raise InputError(f"the curve {own.name} has {len(y)} values at {len(x)} places")
    if not (y > 0 if own.logarithmic else np.isfinite(y)).any():
        axes.set_title(f"{title}\n(not defined for your data)")
    else:
        axes.set_xscale("log" if own.x.logarithmic else "linear")
        axes.set_yscale("log" if own.logarithmic else "linear")
        axes.tick_params(axis="x", which="minor", labelbottom=False)  # their labels would collide
    return (x[1:] + x[:-1]) / 2 if len(x) > len(y) else x


def _bars(axes: style.Axes, x: Any, estimate: Estimate, **options: Any) -> None:
    """`style.points` in the look of a user's data."""
    style.points(axes, x, estimate, **{"color": "black", "markersize": 2.5} | options)


def _example(axes: style.Axes, sample: Sample) -> None:
    """The first sample, with masked values in a colour of their own."""
    if "points" in sample:
        points.pattern(axes, sample)
        return
    values = _coloured(sample["labels"]) if "labels" in sample else sample["image"]
    masked = ~sample["known"] if "known" in sample else np.isnan(sample.get("image", [0]))
    noun = "map" if "labels" in sample else _NOUNS[int(sample["dimensions"])]
    title = f"Your first {noun}" + ", masked in orange" * bool(masked.any())
    if values.ndim == 1:
        places = np.arange(len(values)) * sample["step"]
        axes.plot(places, values, color="black", linewidth=0.4, rasterized=True)
        ticks: dict[str, Any] = {
            "transform": axes.get_xaxis_transform(),
            "color": _MASKED,
            "rasterized": True,
        }
        axes.plot(places[masked], np.full(masked.sum(), 0.02), "|", **ticks)
        axes.set(title=title, xlabel="position", ylabel="value")
        return
    limits = {"vmin": 0, "vmax": 1} if masked.all() else {}
    style.picture(
        axes, values, title, interpolation="nearest" if "labels" in sample else None, **limits
    )
    if masked.any():
        from matplotlib.colors import to_rgba

        axes.imshow(np.where(masked[..., None], to_rgba(_MASKED), (*to_rgba(_MASKED)[:3], 0)))


def _coloured(labels: Array) -> Array:
    """White ground, and for each label a colour that is not orange."""
    names, index = np.unique(labels, return_inverse=True)
    colours = np.random.default_rng(0).random((len(names), 3)) * [0.6, 0.8, 0.6] + [0, 0, 0.35]
    colours[names == 0] = 1
    return colours[index.reshape(labels.shape)]


def _curve(axes: style.Axes, found: Measurement, name: str, own: Curve, model: str = "") -> None:
    x, y = _frame(axes, own, style.literal(name)), _estimate(own)
    if not (shown := y.value > 0 if own.logarithmic else np.isfinite(y.value)).any():
        return
    if own.logarithmic:  # neither a bar nor the theory's tail must stretch the axis
        axes.set_ylim(y.value[shown].min() / 2, y.value[shown].max() * 2)
    known = {} if name in found else found.theory.get(name, {})
    if own.name in known:
        axes.plot(
            x, known[own.name], "--", color="C1", label=model or found.theory_of.removeprefix("a ")
        )
    if "at_least" in known:
        axes.plot(
            x, known["at_least"], ":", color="C1", label=f"lower bound for\n{found.theory_of}"
        )
    _bars(axes, x[shown], y[shown], label="your data")
    axes.legend()


def _moments(axes: style.Axes, found: Measurement, name: str) -> None:
    """tau(q) is the slope of these lines over the shaded sides, if they are straight there."""
    import matplotlib

    own, ends = found.curves[name], found.sums[name].statistic.fit_range
    shades = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(own["orders"])))
    is_labelled = np.arange(len(shades))[::-1] % math.ceil(len(shades) / _MOST_ORDERS) == 0
    for q, moments, shade, named in zip(
        own["orders"], own["moments"], shades, is_labelled, strict=True
    ):
        dashes = "o-" if q <= own["highest_order"] else "x:"
        with np.errstate(all="ignore"):
            logs = np.log(moments)
        label = f"q = {q:g}" if named else None
        axes.plot(own["scales"], logs, dashes, color=shade, ms=2.5, lw=0.9, label=label)
    axes.axvspan(*ends, color="0.92", linewidth=0, zorder=0)
    style.doubling(axes, own["scales"][:: math.ceil(len(own["scales"]) / 8)])
    title = "Moments of box averages"
    if not own["highest_order"] >= own["orders"][-1]:
        title += "\n(dotted: too few boxes carry them)"
    axes.set(title=title, xlabel="box side (pixels)", ylabel="ln moment of order q")
    axes.legend(reverse=True, loc="upper right")


def _mesh(axes: style.Axes, name: str, own: Curve) -> None:
    """A table of values, whose rows lie along `x`. So do its columns, if it is square."""
    assert own.x
    values, label = _estimate(own).value, style.literal(own.x.label)
    is_square = values.shape[0] == values.shape[1]
    across = own.x.values if is_square else np.arange(values.shape[1])
    with np.errstate(all="ignore"):
        shades = np.log10(values) if own.logarithmic else values
    drawn = axes.pcolormesh(across, own.x.values, shades, rasterized=True)
    axes.set(title=style.literal(name), xlabel=label if is_square else "column", ylabel=label)
    axes.set_box_aspect(1)
    legend = "log₁₀ " * own.logarithmic + style.literal(own.label)
    axes.figure.colorbar(drawn, cax=axes.inset_axes((1.03, 0, 0.04, 1)), label=legend)


def _transitions(axes: style.Axes, found: Measurement, name: str) -> None:
    own, classes = found.curves[name], found.curves["classes"]
    theory = found.theory.get(name, {}).get("matrix")
    for shade, k in enumerate(np.sort(np.argsort(-classes["share"].value)[:_MOST_CLASSES])):
        _bars(
            axes,
            own["lags"],
            own["matrix"][:, k, k],
            color=f"C{shade}",
            label=str(classes["labels"][k]),
        )
        if theory is not None:
            axes.plot(own["lags"], theory[:, k, k], color=f"C{shade}", linewidth=0.8)
    axes.set(
        title="Diagonal of the transition matrix\n(lines: Poisson line mosaic)", ylim=(-0.02, 1.02)
    )
    axes.set(xlabel="distance d (pixels)", ylabel="chance of the same label")
    axes.legend(title="label", title_fontsize=8, loc="center left", bbox_to_anchor=(1, 0.5))


def _quantities(axes: style.Axes, found: Measurement) -> None:
    names = [name for name, each in found.items() if np.isfinite(each.value)][:_MOST_ROWS]
    for k, name in enumerate(names):
        _bars(axes, k, found[name])
    if known := {k: found.theory[name] for k, name in enumerate(names) if name in found.theory}:
        axes.plot(list(known), list(known.values()), "_", markersize=12, label="theory")
        axes.legend()
    axes.set_xticks(range(len(names)), map(style.literal, names), rotation=45, ha="right", size=7)
    axes.set(title="Quantities", xlim=(-0.5, len(names) - 0.5 + (not names)))
    if any(abs(found[name].value) > 10 for name in names):
        axes.set_yscale("symlog")
        axes.set_ylim(min(2 * axes.dataLim.y0, 0), max(2 * axes.dataLim.y1, 0))


def beside_models(
    found: Measurement, yours: list[Curve], models: Mapping[str, list[Curve]]
) -> style.Figure:
    figure, axes = style.panels(4, 4, width=3.3, height=2.8)
    _example(axes[0], found.example)
    for panel, own, *theirs in zip(axes[1:], yours, *models.values(), strict=False):
        x = _frame(panel, own, own.name)
        for name, curve, dash in zip(models, theirs, style.DASHES, strict=False):
            panel.plot(curve.x.values, curve.y.value, dash, label=name)
        panel.plot(x, own.y.value, linestyle="")
        if own.logarithmic:  # a bar that reaches zero must not stretch the axis
            panel.set_ylim(panel.get_ylim())
        _bars(panel, x, own.y, label="your images")
    _moments(axes[-5], found, "boxes")
    labels = {"xlabel": "cH / std(cH)", "ylabel": "cV / std(cH)"}
    title = f"Your Haar responses: contours\nof ln density from {_LEVELS[-1]} to {_LEVELS[0]}"
    responses = haar.log_densities(found.sums["haar"].total)[0]
    contours(axes[-4], responses, _LEVELS, _HAAR_REACH, title=title.replace("-", "−"), **labels)
    needle, histogram, matrix, difference = found.drawings["cooccurrence"]
    _mesh(axes[-3], "Co-occurrence", matrix)
    _curve(axes[-2], found, "cooccurrence", histogram, "Gaussian")
    _curve(axes[-1], found, "cooccurrence", difference, "Gaussian")
    axes[-2].set_title("Histogram")
    axes[-1].set_title(f"Differences, {needle.y} pixels apart")
    figure.legend(*axes[1].get_legend_handles_labels(), loc="outside right upper")
    return figure
