"""Measures images, signals and volumes, beside the theory of a scale-invariant field."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.io.intake import Intake, Tally
from leafmosaic.statistics import curves, measuring
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.vectors import VectorNeedles

_GAUSSIAN = {"alpha": 2, "scaling_exponent": 0, "dv_slope": -1, r"kurtosis_\d+": 3, r"haar_\w+": 0}


def measure_images(
    intake: Intake,
    names: measuring.Names,
    changes: measuring.Changes,
    threads: int = 1,
    advance: Callable[[int], None] = lambda _: None,
) -> Measurement:
    """Colours are kept beside the greys only for the statistic that needs them."""
    names = [names] if isinstance(names, str) else list(names or ())
    samples, fitted = intake.samples(advance), {}
    if "vector_needles" in names:
        samples = (grey | {"rgb": frame.vectors()} for frame, grey in intake.pictures(advance))
        first = next(samples)
        fitted["vector_needles"] = VectorNeedles.suited_to(first["rgb"])
        samples = chain([first], samples)
    return measure(samples, intake.tally, "image", names, changes, threads, fitted)


def measure(
    samples: Iterator[Sample],
    read: Tally,
    kind: str,
    names: measuring.Names,
    changes: measuring.Changes,
    threads: int = 1,
    fitted: measuring.Changes | None = None,
) -> Measurement:
    statistics = measuring.chosen_statistics(kind, names, changes, fitted)
    shape, example, samples = measuring.peek(samples, "image")
    notes = ["vector_needles takes RGB as it is stored"] if "vector_needles" in statistics else []
    if kind != "image" and "boxes" in statistics and "fit_range" not in changes.get("boxes", {}):
        boxes: Any = statistics["boxes"]
        held = [side for side in boxes.scales if side <= min(shape)]
        if len(held) > 1 and held[-1] < boxes.fit_range[1]:
            ends = (held[max(len(held) - boxes.fitted.sum(), 0)], held[-1])
            statistics["boxes"] = boxes.model_copy(update={"fit_range": ends})
            notes.append(f"The {kind} is small, so tau is fitted over sides {ends[0]} to {ends[1]}")
    measured = measuring.survey(samples, statistics, threads)
    found = Measurement(measuring.quantities(measured), curves.listed(measured), measured)
    found.read, found.example, found.notes = read, example, notes
    is_light = kind != "image" and read.values_as_light == read.images
    if kind != "image" and not is_light and "boxes" in statistics:
        notes.append("So tau is that of exp(values). For increments, give their absolute values")
    found.theory_of = "a log-normal cascade" if is_light else "a scale-invariant Gaussian field"
    with np.errstate(all="ignore"):
        found.theory = _theory(found, len(shape), is_light)
    return found


def _theory(found: Measurement, dimensions: int, is_light: bool) -> dict[str, Any]:
    """Of a Gaussian field with power f^-dimensions, whose exponential is a log-normal cascade.

    Its contrast is free, and so is fitted: to tau(2), or to the height of each curve.
    """
    tau2 = float(found["tau2"].value) if "tau2" in found else math.nan
    theory: dict[str, Any] = {"tau3": 3 * tau2} if "tau3" in found else {}
    for name, curve in found.curves.items():
        domain = getattr(found.sums[name].statistic, "domain", "values")
        of_light = domain == "light" or (is_light and domain == "values")
        if "tau" in curve:
            theory[name] = {"tau": tau2 * curve["orders"] * (curve["orders"] - 1) / 2}
        elif "power" in curve:
            slope = -dimensions - (tau2 if of_light and math.isfinite(tau2) else 0)
            theory[name] = {"power": _level(curve["power"].value, curve["frequency"] ** slope)}
            theory[f"{name}." * (name != "spectrum") + "spectrum_slope"] = slope
        elif not of_light:
            theory[name] = _gaussian_curves(curve)
    for pattern, value in () if is_light else _GAUSSIAN.items():
        theory |= {name: value for name in found if re.fullmatch(pattern, name)}
    return {name: value for name, value in theory.items() if value != {}}


def _gaussian_curves(curve: dict[str, Any]) -> dict[str, Array]:
    own = {key: getattr(value, "value", value) for key, value in curve.items()}
    theory = {
        key: np.full_like(own[key], value)
        for key, value in (("kurtosis", 3), ("skewness", 0))
        if key in own
    }
    if "std" in own:
        theory["std"] = _level(own["std"], np.ones(len(own["std"])))
    for key in own.keys() & {"mean_square", "covariance", "variance", "autocorrelation"}:
        logs, held = np.log(own["lags" if "lags" in own else "scales"]), np.isfinite(own[key])
        if held.sum() > 2:  # each is a straight line in the logarithm of distance
            theory[key] = np.polyval(np.polyfit(logs[held], own[key][held], 1), logs)
    if "log_density" in own:
        density = np.nan_to_num(np.exp(own["log_density"]))
        deviation = np.sqrt(density @ own["values"] ** 2 / density.sum())
        normal = -((own["values"] / deviation) ** 2) / 2 - np.log(deviation * math.sqrt(math.tau))
        theory["log_density"] = np.where(density > 0, normal, np.nan)
    for key, edges in (("histogram", "edges"), ("difference", "difference_edges")):
        if key in own:
            middles = (own[edges][1:] + own[edges][:-1]) / 2
            mean = own[key] @ middles
            deviation = np.sqrt(own[key] @ (middles - mean) ** 2)
            theory[key] = np.diff(scipy.special.ndtr((own[edges] - mean) / deviation))
    return theory


def _level(values: Array, shape: Array) -> Array:
    """`shape` times the factor that brings it nearest to the values, on a logarithmic axis."""
    logs = np.log(values / shape)
    logs = logs[np.isfinite(logs)]
    return shape * np.exp(logs.sum() / np.float64(logs.size))
