"""Sec. 3 on equal terms: models fitted to half of the photographs, and scored on the other half."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Range
from leafmosaic._shared.streams import stream
from leafmosaic.inference import cascades
from leafmosaic.models.base import Length, Sampler
from leafmosaic.papers import index
from leafmosaic.papers.chainais import gradient, panels, rivals, shapes
from leafmosaic.papers.chainais.panels import COVARIANCES, DISTANCE, SIDE
from leafmosaic.papers.chainais.properties import box_steadiness, lag_steadiness, mean_covariance
from leafmosaic.papers.claims import Finding, expand
from leafmosaic.papers.controls import GAUSSIAN, Test, controlled
from leafmosaic.papers.item import Data, Ensemble, Item, Result, table_of
from leafmosaic.plot import densities, style
from leafmosaic.statistics import collapse, distances, distribution
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features, rms

_COLUMNS = ("quantity", "images", "value", "low", "high")
_RIVALS = {
    "gaussian": ("exponent", (1, 2, 3)),
    "scale_mixture": ("spread", (0.1, 0.4, 0.55, 0.8)),
    "one_scale_mosaic": ("intensity", (0.0002, 0.003, 0.03)),
    "one_scale_pulses": ("density", (0.02, 0.3, 5)),
}
"""The key of each that is fitted, and the values between which it is interpolated."""
_LAWS = ("cascade", "other_law")
_ONE_SCALE = ("one_scale_mosaic", "one_scale_pulses")
_SCORED = ("derivative", "covariance", "increment_covariance", "haar", "own_kurtosis")
_STEP = 1 / 2000
"""Of log-contrast, in a file of whole numbers whose typical light is 2000."""

Images = Annotated[int, Field(ge=2, le=200)]
_Traits = tuple[dict[str, Estimate], dict[str, Features]]
"""The quantities and the histograms on which a model is scored."""


class Unseen(Item):
    inner: Length
    outer: Length
    size: Count
    pilot: Annotated[int, Field(ge=64)]
    count: Images
    rival_count: Images
    sides: Range
    lags: Range
    increment_lags: Range

    def fit(self, data: Data) -> Result:
        seen, unseen = rivals.halves(data["natural"])
        fits = self._fits(seen, data) if len(unseen["derivative"].parts) else {}
        if not fits:
            reason = Finding(None, note="The images are too few, too small or too flat to fit.")
            untested = dict.fromkeys(expand(index.items()["chainais/unseen"]["claims"]), reason)
            return {"table": dict.fromkeys(_COLUMNS, ()), "findings": untested}
        models = {name: self._drawn(name, fit, data) for name, fit in fits.items()}
        wanted, traits = self._traits(unseen), {n: self._traits(e) for n, e in models.items()}
        scores = {name: _scores(wanted, own) for name, own in traits.items()}
        findings = self._shared({**models, **data})
        world = _scores(traits["other_law"], traits["cascade"])
        findings |= _captured(scores, world, data["natural"].count)
        rows = [row for name, fit in fits.items() for row in _keys(name, fit)]
        rows += [
            (key, name, *map(float, (found.value, found.low, found.high)))
            for name, own in scores.items()
            for key, found in own.items()
        ]
        shown = {"natural": unseen} | {name: models[name] for name in ("cascade", *_RIVALS)}
        return {
            "image": models["cascade"].samples[0]["image"],
            "camera": [fits["cascade"].camera.blur, fits["cascade"].camera.noise],
            "sides": list(self.sides),
            "curves": {name: self._curves(images) for name, images in shown.items()},
            "scores": {name: scores[name] for name in ("cascade", *_RIVALS)},
            "table": table_of(_COLUMNS, rows),
            "findings": {f"chainais.{key}": found for key, found in findings.items()},
        }

    def plot(self, result: Result) -> style.Figure:
        if "curves" not in result:
            figure, (empty,) = style.panels()
            densities.missing(empty, "The images are too few, too small or too flat to fit")
            return figure
        figure, axes = style.panels(2, 4, width=3.1, height=3.0)
        (blur, noise), (small, large) = result["camera"], result["sides"]
        title = f"(a) cascade; blur {blur:.2f}, noise {noise:.3f}"
        panels.light(axes[0], np.exp(result["image"]), title)
        for k, (name, curves) in enumerate(result["curves"].items()):
            line: Any = {"color": f"C{k - 1}" if k else "k", "lw": 1.8 if k < 2 else 0.8}
            line["zorder"] = 9 - k
            look = line | {"label": _NAMES[name], "fmt": f"{style.MARKERS[k]}-"}
            axes[1].plot(curves["gradient"]["x"], curves["gradient"]["y"], **line)
            for panel, own in zip(axes[2:4], ("", "own_"), strict=True):
                scales, found = curves[f"{own}scales"], curves[f"{own}kurtosis"]
                panels.by_length(panel, scales, found, SIDE, "kurtosis of D", **look)
            for panel, letter, (key, label) in zip(
                axes[4:6], "ef", COVARIANCES.items(), strict=True
            ):
                lags = curves[key]["lags"]
                ylabel = f"covariance, less that at d = {lags[-1]}"
                panels.by_length(panel, lags, curves[key]["fall"], DISTANCE, ylabel, **look)
                panel.set_title(f"({letter}) {label}")
            for place, key in enumerate(_HISTOGRAMS if k else ()):
                at, found = [place + 0.13 * (k - 3)], result["scores"][name][key].within(0)
                style.points(axes[6], at, found[None], **look | {"lw": 0.8})
        axes[1].set(title=f"(b) derivative D of ln I at N = {large}", ylim=(-11, 1))
        axes[1].set(xlabel="D / std(D)", ylabel="ln density")
        axes[2].set(title=f"(c) images pooled; N = {small} is fitted", ylim=(0, None))
        axes[3].set(title="(d) within one image", ylim=(0, None))
        axes[7].legend(*axes[2].get_legend_handles_labels(), loc="center", fontsize="large")
        axes[7].set_axis_off()
        axes[6].set_xticks(range(3), [f"D, N = {small}", f"D, N = {large}", "Haar pairs"])
        axes[6].set(title="(g) histograms", ylabel="Hellinger distance", ylim=(0, None))
        return figure

    def _fits(self, seen: Ensemble, data: Data) -> dict[str, rivals.Fit]:
        plain = cascades.unfitted(self.inner, self.outer)
        tau2, density = cascades.parameters(seen.measured, plain, self.sides[0]).value
        if not math.isfinite(tau2 + density):
            return {}
        self._require_measured(seen)
        target = rivals.Target(seen["derivative"], self.sides, data["gaussian"].seed)
        # A constant multiplier has a third of the kurtosis of a normal ln W.
        constant = {"law": "log_poisson", "parameter": 0.5, "density": density / 3}
        models: dict[str, Sampler] = {
            "cascade": cascades.with_parameters(plain, tau2, density),
            "other_law": plain.model_copy(update=constant),
        }
        for name, (key, tried) in _RIVALS.items():
            quantity = _growth if name == "gaussian" else _excess_kurtosis
            models[name] = target.shaped(data[name].model, self.size, key, tried, quantity)
        fits = {name: target.photographed(model, self.pilot) for name, model in models.items()}
        lens = fits["cascade"].camera.model_copy(update={"noise": 0, "step": _STEP})
        return fits | {"no_noise": replace(fits["cascade"], camera=lens)}

    def _require_measured(self, images: Ensemble) -> None:
        for side in (1, *self.sides):
            scale_index(images["derivative"], side)
        for key, name in (("lags", "covariance"), ("increment_lags", "increment_covariance")):
            ends, lags = list(getattr(self, key)), list(images[name].statistic.lags)
            if not set(ends) <= set(lags):
                raise InputError(f"chainais.unseen.{key}={ends} must be among the measured {lags}")

    def _drawn(self, name: str, fit: rivals.Fit, data: Data) -> Ensemble:
        """Its images, measured as the photographs were."""
        count, like = self.count if name in _LAWS else self.rival_count, data["natural"]
        rng = stream(data["gaussian"].seed, f"unseen_{name}", 0)
        logs = [fit.model.sample((self.size,) * 2, rng)["image"] for _ in range(count)]
        samples = [fit.taken(image, rng) for image in logs]
        wanted = like.measured if name in _LAWS else _SCORED
        sums = {key: Batches.measure(like[key].statistic, samples) for key in wanted}
        sums["covariance"] = fit.steadied(sums["covariance"], logs)
        return Ensemble(fit.model, (self.size,) * 2, count, sums, samples[:1])

    def _shared(self, data: Data) -> dict[str, Finding]:
        """Whether all the photographs have each property that Sec. 3 finds in cascades."""

        def shared(test: Test, controls: Iterable[str], worlds: Iterable[str] = _LAWS) -> Finding:
            return controlled(test, data, "natural", controls, worlds)

        def steady(test: Test, worlds: Iterable[str] = _LAWS) -> Finding:
            return shared(test, ("gaussian_one_length", *_ONE_SCALE), worlds)

        return {
            "shared.steady.box_averages": steady(lambda e: box_steadiness(e["boxes"], self.lags)),
            "shared.steady.light": steady(
                lambda e: lag_steadiness(e["light_covariance"], self.lags, _log_product)
            ),
            "shared.steady.log_light": steady(lambda e: lag_steadiness(e["covariance"], self.lags)),
            "shared.steady.increments": steady(
                lambda e: lag_steadiness(e["increment_covariance"], self.increment_lags),
                (*_LAWS, "no_noise"),
            ),
            "shared.non_gaussian": shared(_least_own_kurtosis, GAUSSIAN),
            "shared.collapse": shared(
                lambda e: collapse.curve(e["collapse"])["distance"], ["one_scale_pulses"], ()
            ),
        }

    def _traits(self, images: Ensemble) -> _Traits:
        """None depends on an image's mean, so frames of different sizes compare."""
        steps = images["derivative"]
        fine, coarse = (scale_index(steps, side) for side in self.sides)
        low, high = self.lags
        middle = math.sqrt(low * high)

        def fall(key: str, sums: Sums, *ends: float) -> Array:
            lags = np.log(images[key].statistic.lags)
            return -np.diff(np.interp(np.log(ends), lags, mean_covariance(sums)))

        quantities = {
            "scaling": images["covariance"].estimate(
                lambda sums: np.divide(*fall("covariance", sums, low, middle, high)[::-1])
            ),
            "kurtosis_kept": steps.estimate(
                lambda sums: np.log(np.divide(*distribution.kurtosis(sums)[[coarse, fine]]))
            ),
            "own_kurtosis": images["own_kurtosis"].estimate(
                lambda sums: np.log(_own_kurtosis(sums)).mean()
            ),
            "increments": images["increment_covariance"].estimate(
                lambda sums: np.log(fall("increment_covariance", sums, *self.increment_lags)[0])
            ),
        }
        return quantities, {
            "histogram.small": Features.of(steps, partial(shapes.derivative, scale=fine)),
            "histogram.large": Features.of(steps, partial(shapes.derivative, scale=coarse)),
            "haar": Features.of(images["haar"], shapes.haar),
        }

    def _curves(self, images: Ensemble) -> dict[str, Any]:
        steps = images["derivative"]

        def above_last(sums: Sums) -> Array:
            return mean_covariance(sums) - mean_covariance(sums)[-1]

        return {
            "gradient": gradient.curve(steps, scale_index(steps, self.sides[1])),
            "scales": list(steps.statistic.scales),
            "kurtosis": steps.estimate(distribution.kurtosis),
            "own_scales": list(images["own_kurtosis"].statistic.scales),
            "own_kurtosis": images["own_kurtosis"].estimate(_own_kurtosis),
            **{
                key: {
                    "lags": list(images[key].statistic.lags),
                    "fall": images[key].estimate(above_last),
                }
                for key in panels.COVARIANCES
            },
        }


def _scores(images: _Traits, model: _Traits) -> dict[str, Estimate]:
    """Differences of the quantities, and Hellinger distances of the histograms."""
    (ours, first), (theirs, second) = images, model
    gaps = {key: ours[key] - theirs[key] for key in ours}
    return gaps | {key: distances.estimate(rms, first[key], second[key]) for key in first}


def _own_kurtosis(sums: Sums) -> Array:
    return np.exp(sums["logs"] / sums["images"])


def _least_own_kurtosis(images: Ensemble) -> Estimate:
    return images["own_kurtosis"].estimate(lambda sums: _own_kurtosis(sums).min())


def _excess_kurtosis(sums: Sums) -> Array:
    """It is near a power of each rival's key, and so interpolates well."""
    return np.maximum(distribution.kurtosis(sums)[0] - 3, 0.01)


def _growth(sums: Sums) -> Array:
    return np.divide(*distribution.std(sums))


def _log_product(sums: Sums) -> Array:
    return np.log((sums["products"] / sums["pairs"]).mean(axis=0))


def _keys(name: str, fit: rivals.Fit) -> Iterable[tuple[Any, ...]]:
    key = _RIVALS[name][0] if name in _RIVALS else "density"
    keys = {key: getattr(fit.model, key), "gain": fit.gain}
    keys |= {"blur": fit.camera.blur, "noise": fit.camera.noise}
    return ((f"key.{key}", name, float(value), math.nan, math.nan) for key, value in keys.items())


def _captured(
    scores: dict[str, dict[str, Estimate]], world: dict[str, Estimate], count: int
) -> dict[str, Finding]:
    """A rival is a control where it lacks the property. The shape of a histogram depends on the
    law, which the paper leaves free, so no world vouches for a miss in it.
    """
    findings = {}
    for key, own in scores["cascade"].items():
        is_shape = key.startswith(("histogram", "haar", "own_kurtosis"))
        others = ", ".join(f"{n.replace('_', ' ')} {scores[n][key].value:.2f}" for n in _RIVALS)
        findings[f"unseen.{key}"] = Finding(
            own,
            note=f"The rivals: {others}.",
            controls={n: scores[n][key] for n in (["gaussian"] if is_shape else _ONE_SCALE)},
            true_worlds={} if is_shape else {"other_law": world[key]},
            samples=count,
        )
    return findings


_NAMES = {
    "natural": "unseen photographs",
    "cascade": "cascade",
    "gaussian": "Gaussian field",
    "scale_mixture": "scale mixture",
    "one_scale_mosaic": "mosaic of one scale",
    "one_scale_pulses": "pulses of one scale",
}
_HISTOGRAMS = ("histogram.small", "histogram.large", "haar")
