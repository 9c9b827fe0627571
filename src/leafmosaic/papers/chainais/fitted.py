"""A cascade that is fitted to the natural images, and tested on what it was not fitted to."""

import math
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Range
from leafmosaic._shared.streams import stream
from leafmosaic.inference import cascades
from leafmosaic.models.base import Length, Sampler
from leafmosaic.papers import index
from leafmosaic.papers.chainais import gradient, panels, properties, shapes
from leafmosaic.papers.chainais.panels import COVARIANCES, DISTANCE, SIDE
from leafmosaic.papers.claims import Finding, expand
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of
from leafmosaic.plot import densities, scaling, style
from leafmosaic.statistics import covariance, derivative, distances, distribution, multifractal
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features, rms

_RIVALS = ("gaussian", "one_scale_mosaic", "scale_mixture")
_FIELD = "blurred_gaussian"
"""A rival that is given the images' contrast and blur too, which alone bring a model nearer."""
_COLUMNS = ("quantity", "images", "value", "low", "high")

Table = dict[str, dict[str, Estimate]]
"""By ensemble, and then by quantity."""


class Fitted(Item):
    inner: Length
    outer: Length
    size: Count
    count: Annotated[int, Field(ge=2, le=200)]
    sides: Range
    lags: Annotated[tuple[Count, ...], Field(min_length=1)]

    def fit(self, data: Data) -> Result:
        natural, plain = data["natural"], cascades.unfitted(self.inner, self.outer)
        parameters = cascades.parameters(natural.measured, plain, self.sides[0])
        if not np.isfinite(parameters.value).all():
            reason = Finding(None, note="The images are too small or too flat to fit.")
            untested = dict.fromkeys(expand(index.items()["chainais/fitted"]["claims"]), reason)
            return {"table": dict.fromkeys(_COLUMNS, ()), "findings": untested}
        model = cascades.with_parameters(plain, *parameters.value)
        field, side = data["gaussian"], self.sides[0]
        logs = _drawn(model, model.frame(self.size), self.count, field.seed, "cascade_fitted")
        width = cascades.blur(natural.measured, logs[0], side)
        drawn = {"fitted": _seen(logs, 0, natural), "blurred": _seen(logs, width, natural)}
        both = {"natural": natural, **drawn}
        fields = _drawn(field.model, field.size, self.count // 2 + 1, field.seed, _FIELD)
        fields = [each * cascades.gain(natural.measured, fields[0], side) for each in fields]
        compared = replace(natural, measured={key: natural[key] for key in shapes.STATISTICS})
        rivals = {_FIELD: _seen(fields, cascades.blur(natural.measured, fields[0], side), compared)}
        rivals |= {name: data[name] for name in _RIVALS}
        matched = {name: self._matched(images) for name, images in both.items()}
        free = {name: self._free(images) for name, images in both.items()}
        fakes = {name: self._free(data[name]) for name in properties.CONTROLS}
        away = self._distances(natural, drawn | {"generic": data["generic"]} | rivals)
        findings = _findings(matched, free, fakes, away)
        findings["tau2"] = Finding(parameters[0], note=_described(parameters))
        rows = [
            ("model.tau2", "fitted", parameters[0]),
            ("model.density", "fitted", parameters[1]),
            ("blur", "blurred", Estimate(np.array(width), np.array(math.nan))),
            *((key, n, found) for n in both for key, found in (matched[n] | free[n]).items()),
            *((f"distance.{key}", n, found) for n in away for key, found in away[n].items()),
        ]
        numbers = [(*row[:2], *map(float, (row[2].value, row[2].low, row[2].high))) for row in rows]
        return {
            "parameters": parameters,
            "blur": width,
            "image": both["fitted"].samples[0]["image"],
            "side": self.sides[0],
            "curves": {name: self._curves(images) for name, images in both.items()},
            "distances": away,
            "table": table_of(_COLUMNS, numbers),
            "findings": {f"chainais.fitted.{key}": found for key, found in findings.items()},
        }

    def plot(self, result: Result) -> style.Figure:
        from matplotlib.ticker import FixedLocator

        if "curves" not in result:
            figure, (empty,) = style.panels()
            densities.missing(empty, "The images are too small or too flat to fit")
            return figure
        figure, axes = style.panels(2, 4, width=3.0, height=2.8)
        tau2, density = result["parameters"].value
        title = f"(a) τ(2) = {tau2:.3f}, density {density:.2f}".replace("-", "−")
        panels.light(axes[0], np.exp(result["image"]), title)
        both = {_NAMES[name]: curves for name, curves in result["curves"].items()}
        gradient.draw(axes[2], {name: curves["gradient"] for name, curves in both.items()})
        for k, (name, curves) in enumerate(both.items()):
            look = {"label": name, "color": f"C{k}", "fmt": f"{style.MARKERS[k]}-"}
            scaling.exponents(axes[1], curves["tau"], **look)
            for panel, key in zip(axes[3:5], ("kurtosis", "std"), strict=True):
                panels.by_length(panel, curves["scales"], curves[key], SIDE, f"{key} of D", **look)
            for panel, (key, label) in zip(axes[5:7], COVARIANCES.items(), strict=True):
                lags, found = curves[key]["lags"], curves[key]["covariance"]
                panels.by_length(panel, lags, found, DISTANCE, f"covariance of {label}", **look)
        axes[1].set_title("(b) exponents; q = 2 is fitted")
        axes[1].legend(loc="lower left")
        axes[2].set(title=f"(c) derivative D of ln I at N = {result['side']}", xlabel="D / std(D)")
        axes[3].set_title(f"(d) kurtosis; N = {result['side']} is fitted")
        axes[3].axhline(3, color="0.3", ls=":")
        axes[4].set(title=f"(e) scaling; blur of std {result['blur']:.2f} pixels", ylim=(0, None))
        axes[5].set_title("(f) covariance of ln I")
        axes[6].set_title("(g) increments; log scale above 1")
        highest = 1.25 * axes[6].get_ylim()[1]
        axes[6].set_yscale("symlog", linthresh=1, linscale=1.5)
        axes[6].set_ylim(-0.1, max(highest, 0.1))
        axes[6].yaxis.set_major_locator(FixedLocator([0, 0.25, 0.5, 0.75, 1, 2, 5, 10]))
        axes[6].yaxis.set_major_formatter("{x:g}")
        _distances(axes[7], result["distances"])
        return figure

    def _matched(self, images: Ensemble) -> dict[str, Estimate]:
        scale = scale_index(images["derivative"], self.sides[0])
        return {
            "tau2": multifractal.tau_of(images["boxes"], 2),
            "kurtosis": images["derivative"].estimate(distribution.kurtosis)[scale],
        }

    def _free(self, images: Ensemble) -> dict[str, Estimate]:
        """What the fit leaves free, as ratios that depend little on the fitted parameters."""
        boxes, steps = images["boxes"], images["derivative"]
        fine, coarse = (scale_index(steps, side) for side in self.sides)
        tau = partial(properties.tau, boxes)

        def kept(sums: Sums) -> Array:
            excess = distribution.kurtosis(sums) - 3
            return excess[coarse] / excess[fine]

        def over_tau2(pairs: Batches) -> Estimate:
            return boxes.joined(pairs).estimate(
                lambda sums: covariance.log_slope(pairs.statistic, sums) / tau(sums, 2)
            )

        return {
            "tau3": boxes.estimate(lambda sums: tau(sums, 3) / tau(sums, 2)),
            "scaling": derivative.scaling_exponent(steps, self.sides),
            "kurtosis_kept": steps.estimate(kept),
            "log_covariance": over_tau2(images["covariance"]),
            "increments": over_tau2(images["increment_covariance"]),
        }

    def _distances(self, natural: Ensemble, models: Data) -> Table:
        """From the natural images, over the distance of a single one of them."""
        reference = shapes.features(natural, self.lags)

        def relative(key: str, own: Features) -> Estimate:
            found = distances.estimate(rms, reference[key], own)
            return found * np.divide(1, reference[key].spread or math.nan)

        return {
            name: {key: relative(key, own) for key, own in shapes.features(each, self.lags).items()}
            for name, each in models.items()
        }

    def _curves(self, images: Ensemble) -> dict[str, Any]:
        steps = images["derivative"]
        return {
            "tau": multifractal.curve(images["boxes"]),
            "gradient": gradient.curve(steps, scale_index(steps, self.sides[0])),
            "scales": list(steps.statistic.scales),
            "std": steps.estimate(distribution.std),
            "kurtosis": steps.estimate(distribution.kurtosis),
            **{name: covariance.curve(images[name]) for name in panels.COVARIANCES},
        }


def _drawn(model: Sampler, size: Size, count: int, seed: int, name: str) -> list[Array]:
    return [model.sample(size, stream(seed, name, k))["image"] for k in range(count)]


def _seen(logs: list[Array], blur: float, like: Ensemble) -> Ensemble:
    """Images that are blurred, lose their means, and are measured as the photographs were."""
    images = (cascades.blurred(image, blur) if blur else image for image in logs)
    samples = [{"image": image - image.mean()} for image in images]
    sums = {key: Batches.measure(own.statistic, samples) for key, own in like.measured.items()}
    return Ensemble(None, logs[0].shape, len(logs), sums, samples[:1])


def _findings(matched: Table, free: Table, fakes: Table, away: Table) -> dict[str, Finding]:
    def agreement(name: str, key: str) -> Finding:
        found, own = free["natural"][key], free[name][key]
        note = f"Natural images: {found:.2f}. The cascade: {own:.2f}."
        rivals = {fake: theirs[key] - own for fake, theirs in fakes.items()}
        return Finding(found - own, note=note, controls=rivals)

    findings = {f"agreement.{key}": agreement("fitted", key) for key in free["fitted"]}
    findings["blurred.increments"] = agreement("blurred", "increments")
    for key, own in matched["fitted"].items():
        findings[f"matched.{key}"] = Finding(matched["natural"][key] - own)
    for name, claim in (("fitted", "distance"), ("blurred", "blurred.distance")):
        for key, own in away[name].items():
            rivals = {rival: away[rival][key] for rival in (_FIELD, *_RIVALS)}
            findings[f"{claim}.{key}"] = Finding(own, controls=rivals)
    return findings


def _described(parameters: Estimate) -> str:
    ends = (cascades.TAU2, cascades.DENSITY)
    stuck = any(np.isclose(x, end).any() for x, end in zip(parameters.value, ends, strict=True))
    warning = " The fit has reached the end of its range." if stuck else ""
    return f"The fitted density of pulses is {parameters[1]:.2g}; the paper's is 1.{warning}"


_NAMES = {
    "natural": "natural images",
    "fitted": "fitted cascade",
    "blurred": "the same, blurred",
    "generic": "dead leaves",
    "scale_mixture": "scale mixture",
    "gaussian": "Gaussian",
    "blurred_gaussian": "Gaussian, blurred",
    "one_scale_mosaic": "mosaic",
}


def _distances(axes: style.Axes, distances: dict[str, Any]) -> None:
    for k, (name, own) in enumerate(distances.items()):
        found = Estimate.stack(own.values()).within(0)
        look: Any = {"color": f"C{k + 1}", "fmt": style.MARKERS[k + 1], "label": _NAMES[name]}
        style.points(axes, np.arange(len(own)) + 0.11 * (k - 3), found, capsize=0, **look)
    axes.axhline(1, color="0.3", ls=":")
    axes.set_xticks(range(len(own)), [name.replace("haar", "Haar") for name in own])
    axes.set(title="(h) distances of histograms", ylabel="over that of one photograph")
    axes.set_ylim(0, 1.55 * axes.get_ylim()[1])
    axes.legend(ncols=2, loc="upper center", columnspacing=0.5, handletextpad=0)
