"""Whether the fit of a cascade can be believed: on known cascades, and on data that are none.

Each known cascade has a law and a kernel in turn, and random keys. None has the default keys.
"""

import itertools
import math
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

import numpy as np
import scipy

import leafmosaic
from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array
from leafmosaic.models.cascade import KernelName, LawName

ONLY_BY_NAME = True
FIRST_SEED = 61000

_KINDS = {1: "signal", 2: "image", 3: "volume"}
_LAWS = get_args(LawName)
_GROUPS = (  # count, size, whether dry, cases
    (1, (4096,), False, 28),
    (8, (4096,), False, 14),
    (4, (4096,), True, 28),
    (1, (128, 128), False, 28),
    (4, (128, 128), False, 14),
    (2, (96, 96), True, 28),
    (2, (32, 32, 32), False, 7),
)
_WRONG_LAWS = {
    "log_poisson": "log_normal",
    "log_normal": "normal",
    "uniform": "pareto",
    "pareto": "gamma",
    "normal": "stable",
    "gamma": "normal",
    "stable": "log_normal",
}
_OTHER_MODELS: list[tuple[str, dict[str, Any]]] = [
    ("dead_leaves", {}),
    ("dead_leaves", {"r_min": 3, "r_max": 40}),
    ("voronoi", {"intensity": 0.01}),
    ("poisson_line", {"intensity": 0.1}),
    ("gaussian", {"exponent": 3}),
    ("gaussian", {"exponent": 1}),
    ("gaussian_process", {"length": 3, "correlation": "gaussian"}),
]


class Case(NamedTuple):
    group: str
    truth: dict[str, Any]
    data: Array


def _keys(law: str, kernel: str, size: tuple[int, ...], rng: np.random.Generator) -> dict[str, Any]:
    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    while True:
        keys = {"law": law, "kernel": kernel, "dimensions": len(size), "mean": between(0.01, 1000)}
        keys |= {"tau2": -between(0.05, 0.3), "inner": between(0.8, 3)}
        keys["outer"] = size[0] * (between(1 / 64, 1) if len(size) == 1 else between(1 / 4, 2))
        if law not in ("normal", "stable"):
            keys["density"] = between(0.4, 2.5)
        if kernel == "anisotropic":
            keys |= {"aspect": between(0.25, 0.6), "angle": rng.uniform(0, 180)}
        try:
            catalog.model("cascade", keys)
        except leafmosaic.InputError:  # the law cannot be so strong
            continue
        return keys


def known(seed: int) -> Iterator[Case]:
    for place, (count, size, is_dry, cases) in enumerate(_GROUPS):
        kernels = [k for k in get_args(KernelName) if len(size) > 1 or k in ("cylinder", "smooth")]
        group = f"{count} x {' x '.join(map(str, size))}{', dry' * is_dry}"
        for k in range(cases):
            rng = np.random.default_rng([seed, place, k])
            keys = _keys(_LAWS[k % len(_LAWS)], kernels[k % len(kernels)], size, rng)
            if is_dry:
                share = rng.uniform(0.05, 0.5)
                model: Any = catalog.model("cascade", keys | {"dry": share})
                keys["dry"] = max(model.drying.share, 0.01)
            yield Case(
                group, keys, leafmosaic.sample("cascade", size, count=count, rng=rng, **keys)
            )


def fit(data: Array, seed: int, **settings: Any) -> Any:
    kind = _KINDS[data.ndim - 1]
    return leafmosaic.fit_texture(data, kind=kind, models=["cascade"], rng=seed, **settings).best


def outcome(case: Case, found: Any) -> dict[str, Any]:
    truth, estimates = case.truth, found.estimates
    held = {}
    for key in estimates.keys() & truth.keys():
        turns = (-180, 0, 180) if key == "angle" else (0,)
        held[key] = any(estimates[key].low <= truth[key] + t <= estimates[key].high for t in turns)
    tau2, laws = estimates["tau2"], getattr(found, "laws", [])
    return {
        "rejected": not found.fits,
        "law first": found.parameters["law"] == truth["law"],
        "law named": truth["law"] in laws,
        "laws": len(laws),
        "kernel named": truth["kernel"] in getattr(found, "kernels", []),
        "held": held,
        "width": float(tau2.low - tau2.high) / truth["tau2"],
        "fitted": found.parameters["tau2"] / truth["tau2"],
        "measured": getattr(found, "measured_tau2", math.nan) / truth["tau2"],
        "drawn": _is_drawn(found),
    }


def _is_drawn(found: Any) -> float:
    """The tau(2) of the fitted model's samples over the data's, both as `measure` takes it."""
    return float(found.drawn_tau2.value / found.measured_tau2) if hasattr(found, "laws") else np.nan


def summary(rows: list[dict[str, Any]]) -> str:
    def spread(name: str) -> str:
        low, middle, high = np.nanquantile([row[name] for row in rows], [0.1, 0.5, 0.9])
        return f"{middle:.2f} ({low:.2f} to {high:.2f})"

    counts = ("rejected", "law first", "law named", "kernel named")
    text = ", ".join(f"{name} {sum(row[name] for row in rows)}" for name in counts)
    held = defaultdict(list)
    for row in rows:
        for key, is_held in row["held"].items():
            held[key].append(is_held)
    misses = ", ".join(f"{key} {len(h) - sum(h)}/{len(h)}" for key, h in sorted(held.items()))
    return (
        f"of {len(rows)}: {text}; {np.mean([row['laws'] for row in rows]):.1f} laws are named; "
        f"misses: {misses}; over the true tau2, with deciles: width {spread('width')}, "
        f"fitted {spread('fitted')}, measured {spread('measured')}; "
        f"drawn over measured {spread('drawn')}; {spread('seconds')} s"
    )


def _known_cascades() -> list[tuple[str, str]]:
    groups = defaultdict(list)
    for seed, case in enumerate(known(FIRST_SEED), start=FIRST_SEED):
        start = time.process_time()
        row = outcome(case, fit(case.data, seed)) | {"seconds": time.process_time() - start}
        print(case.group, case.truth, row, file=sys.stderr, flush=True)
        groups[case.group].append(row)
    groups["all"] = list(itertools.chain(*groups.values()))
    return [(f"cascade fit: {group}", summary(rows)) for group, rows in groups.items()]


def wrong(seed: int) -> Iterator[tuple[str, str, Array, dict[str, Any]]]:
    """The group, a name, the data, and the settings of the fit."""
    rng, quick = np.random.default_rng(seed), {"match_samples": 1}
    for size, (law, other) in itertools.product([(4096,), (128, 128)], _WRONG_LAWS.items()):
        data = leafmosaic.sample(
            "cascade", size, count=4, rng=rng, **_keys(law, "cylinder", size, rng)
        )
        yield (
            f"a wrong law, {_KINDS[len(size)]}s",
            f"{other} for {law}",
            data,
            quick | {"laws": [other]},
        )
    for model, keys in _OTHER_MODELS:
        logs = leafmosaic.sample(model, 128, count=4, rng=rng, **keys)
        light = np.exp(logs / logs.std())
        yield "other models, images", f"{model} {keys}", light, quick
        rain = np.where(light < np.quantile(light, 0.3), 0, light)
        yield "other models, dry images", f"{model} {keys}", rain[:, :96, :96], quick
    noise = rng.standard_normal((4, 4096))
    signals = {
        "walk": np.cumsum(noise, axis=1),
        "smoothed noise": scipy.ndimage.gaussian_filter1d(noise, 4),
        "sine with noise": np.sin(np.arange(4096) / 10) + 0.3 * noise,
        "steps": np.take_along_axis(noise, np.cumsum(rng.random(noise.shape) < 0.05, axis=1), 1),
        "shot noise": np.log(scipy.signal.lfilter([1], [1, -0.9], noise**4) + 0.1),
    }
    for name, logs in signals.items():
        yield "other models, signals", name, np.exp(logs / logs.std()), quick


def _wrong_models() -> list[tuple[str, str]]:
    passed: dict[str, list[str | None]] = defaultdict(list)
    for seed, (group, name, data, settings) in enumerate(wrong(FIRST_SEED), start=FIRST_SEED):
        found = fit(data, seed, cascade=settings)
        print(f"{group}, {name}: p = {found.p_value:.3f}", file=sys.stderr, flush=True)
        passed[group].append(name if found.fits else None)
    return [
        (
            f"cascade fit: {group}",
            f"of {len(names)}: rejected {names.count(None)}; passed: {list(filter(None, names))}",
        )
        for group, names in passed.items()
    ]


def run() -> list[tuple[str, str]]:
    return _known_cascades() + _wrong_models()
