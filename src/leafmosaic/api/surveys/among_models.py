"""The usual curves of images without their unit, so that images and models share their axes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.streams import GENERIC, stream
from leafmosaic.statistics import covariance, measuring, variogram
from leafmosaic.statistics.base import gauge_of
from leafmosaic.statistics.distribution import DENSITY_BINS, DEVIATIONS, log_density, std
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.reports import Axis, Curve, lag_axis


def of_models(found: Measurement, threads: int) -> dict[str, list[Curve]]:
    """The `comparable` curves of each model of config/survey.yaml, at the images' contrast."""
    drawn = [name for name in found.sums if name not in ("cooccurrence", "components", "haar")]
    request, models = measuring.request("image", drawn), {}
    for name in measuring.settings()["models"]:
        samples = _samples(name, _log_contrast(found))
        sums = measuring.survey(samples, request.statistics(samples[0]), threads, batches=1)
        models[name] = comparable(Measurement(sums, request))
    return models


def _samples(name: str, contrast: float) -> list[Sample]:
    """Samples of a model as log-contrast, scaled to the standard deviation `contrast`."""
    chosen = measuring.settings()
    model = catalog.model(name, chosen["models"][name])
    size = model.frame(chosen["size"])
    samples = (model.sample(size, stream(0, GENERIC, k)) for k in range(chosen["count"]))
    logs = np.array([np.log(s["image"]) if "is_light" in s else s["image"] for s in samples])
    logs -= logs.mean(axis=(1, 2), keepdims=True)
    return [{"image": image} for image in logs * (contrast / logs.std())]


def _log_contrast(found: Measurement) -> float:
    """The standard deviation of the logarithm of light within an image."""
    sums = found.sums["collapse"].total
    return float(std(sums)[0]) * gauge_of(sums)[1]


def comparable(found: Measurement) -> list[Curve]:
    """Each curve has its panel's title for a name."""
    derivative, differences = found.sums["derivative"], found.sums["variogram"]
    at = derivative.statistic.scales.index(derivative.statistic.alpha_scale)
    steps = _density(
        derivative.total["counts"][at], found.curves["derivative"]["std"].value[at], "D"
    )
    values = found.sums["collapse"].total
    pixels = _density(values["counts"][0], float(std(values)[0]), "value")
    spectrum = found.sums["spectrum"].joined(differences)
    power = spectrum.estimate(lambda s: s["power"] / s["modes"] / variogram.values(s)[0])
    power = power[spectrum.total["modes"] > 0].within(0)
    stds, squares = _over_first(derivative, std), _over_first(differences, variogram.values)
    products = _over_first(found.sums["covariance"], lambda s: covariance.by_direction(s).mean(0))
    lags = found.sums["bivariate"].statistic.lags
    same = Estimate.stack(found[f"lambda_{lag}"] for lag in lags)
    (spread, kurtosis), (tau, *_) = found.drawings["derivative"], found.drawings["boxes"]
    return [
        Curve("Single pixels", *pixels),
        Curve("Derivative D, which gives alpha", *steps),
        Curve("Scaling of the derivative", stds.within(0), spread.x, "std(D) / its first value"),
        replace(kurtosis, name="Kurtosis of the derivative"),
        Curve("Difference function", squares.within(0), _x(found, "variogram"), "V(x) / V(1)"),
        Curve("Power spectrum", power, _x(found, "spectrum"), "power / V(1)", logarithmic=True),
        Curve("Weight of the same object", same, lag_axis(lags), "λ(x)"),
        Curve("Covariance of log-contrast", products, _x(found, "covariance"), "C(x) / C(1)"),
        replace(found.drawings["collapse"][-1], name="Block means of log-contrast"),
        replace(tau, name="Exponents of box averages of light"),
    ]


def _x(found: Measurement, statistic: str) -> Axis | None:
    return found.drawings[statistic][0].x


def _over_first(batches: Batches, curve: Callable[[Sums], Array]) -> Estimate:
    return batches.estimate(lambda sums: curve(sums) / curve(sums)[0])


def _density(counts: Array, deviation: float, noun: str) -> tuple[Estimate, Axis, str]:
    curve = log_density(counts, DEVIATIONS, DENSITY_BINS, deviation)
    values = Axis("values", curve["x"], f"{noun} (standard deviations)")
    return Estimate.exact(curve["y"]), values, "ln density"
