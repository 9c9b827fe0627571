"""Whether `fit` can be believed: on textures of a known model, and on photographs.

It gives how often the true model is rejected, and a wrong one, by the size of the shapes.
The photographs are those in $LEAFMOSAIC_DATA/bsds, and are left out without it.
"""

import itertools
import os
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy

import leafmosaic
from leafmosaic._shared.arrays import Array
from leafmosaic.theory.cells import CELLS
from tests.support import twin_textures as twin

ONLY_BY_NAME = True
FIRST_SEED = 7000

_SCALES = {  # the key, and its value for a mean chord
    "poisson_line": ("intensity", lambda chord: 1 / (2 * chord)),
    "voronoi": ("intensity", lambda chord: (np.pi / 4 / chord) ** 2),
    "checkerboard": ("side", lambda chord: round(4 * chord / np.pi)),
}
_CHORDS = (6, 12, 24)
_LOOKS = ((2, 0.1), (2, 1.0), (3, 0.4), (3, 0.4), (8, 1.0), (None, 0.1))
"""The number of grey levels (None is Gaussian), and the noise's standard deviation over theirs."""
_MOSAICS = [
    ("poisson_line", {"intensity": 0.04}),
    ("voronoi", {"intensity": 0.0025}),
    ("delaunay", {"intensity": 0.002}),
    ("johnson_mehl", {"intensity": 0.004}),
    ("checkerboard", {"side": 17}),
    ("hexagonal", {"side": 11}),
    ("triangular", {"side": 26}),
    ("bombing", {"radius": 7, "coverage": 0.4}),
]
_OTHERS = [
    ("dead_leaves", {"r_min": 0.125, "r_max": 2048}),
    ("dead_leaves", {"r_min": 4, "r_max": 40}),
    ("gaussian", {"exponent": 2}),
    ("gaussian", {"exponent": 3}),
    ("gaussian_process", {"length": 6}),
    ("cascade", {"tau2": -0.16, "inner": 1, "outer": 256}),
    ("cascade", {"tau2": -0.08, "inner": 4, "outer": 64}),
]
_AMOUNTS = ((1, 256, 0.0), (8, 256, 0.0), (3, 384, 1.0))
"""The number of images, their side, and the camera's blur, after which noise is added."""
_SHAPED = [*CELLS, "bombing", "dead_leaves"]
_WIDTHS = {"1.5 to 4 pixels": (1.5, 4), "4 to 32 pixels": (4, 32), "32 to 128 pixels": (32, 128)}
"""The root of a cell's mean area, or the diameter of a bomb or of the largest leaf."""
_SIDE, _SETS = 128, 72
_FIELDS = [
    ("gaussian_process", {"length": length, "correlation": correlation})
    for length in (3, 6, 12)
    for correlation in ("gaussian", "exponential")
] + [("gaussian", {"exponent": exponent}) for exponent in (2, 3, 4)]


class Case(NamedTuple):
    group: str
    model: str
    truth: dict[str, float]
    images: Array


def independent(seed: int) -> Iterator[Case]:
    """Six 512 x 512 images by code that shares nothing with the models.

    Half are floats and half what an 8-bit PNG holds. Half of the checkerboards are upright.
    """
    cases = itertools.product(_SCALES, _CHORDS, _LOOKS)
    for index, (model, chord, (colours, noise)) in enumerate(cases):
        rng, (key, scale) = np.random.default_rng(seed + index), _SCALES[model]
        levels = None if colours is None else np.linspace(-1, 1, colours)
        levels = None if levels is None else levels / levels.std()
        options = {"upright": index % 4 < 2} if model == "checkerboard" else {}
        cells = (getattr(twin, model)(512, scale(chord), rng, **options) for _ in range(6))
        images = np.array([twin.painted(each, levels, noise, rng) for each in cells])
        if index % 2:
            images = np.round(255 * (images - images.min()) / np.ptp(images)).astype(np.uint8)
        yield Case("6 x 512², independent code", model, {key: scale(chord)}, images)


def generated(seed: int) -> Iterator[Case]:
    """Every candidate's own samples, in several amounts, and through a camera."""
    cases = itertools.product(_AMOUNTS, _MOSAICS + _OTHERS)
    for index, ((count, side, blur), (model, truth)) in enumerate(cases, start=seed + 100):
        keys: dict[str, Any] = dict(truth)
        if blur and (model, truth) in _MOSAICS:
            keys |= {"variances": 0} | ({"ground_variance": 0} if model == "bombing" else {})
        if blur and model == "cascade":
            keys["log_contrast"] = True
        images = leafmosaic.sample(model, side, count=count, rng=index, **keys)
        if blur:
            images = scipy.ndimage.gaussian_filter(images, (0, blur, blur))
            images += 0.2 * images.std() * np.random.default_rng(index).normal(size=images.shape)
        yield Case(f"{count} x {side}²{', blur then noise' * bool(blur)}", model, truth, images)


def _keys(model: str, width: float, look: int, rng: np.random.Generator) -> tuple[dict, dict]:
    """Those of the geometry, and of a look: noisy, binary, or with pixels that average."""
    if model == "dead_leaves":
        looks: list[dict[str, Any]] = [
            {"supersample": 1, "grey": "uniform", "noise": 0.2},
            {"supersample": 1, "grey": "gaussian"},
            {"supersample": 8},
        ]
        return {"r_min": max(width / 8, 0.6), "r_max": width / 2}, looks[look]
    share = rng.uniform(0.25, 0.75)
    if model == "bombing":
        truth = {"radius": width / 2, "coverage": share}
        binary = {"means": [1], "ground": 0, "ground_variance": 0}
    else:
        truth = {CELLS[model].key: CELLS[model].scale_for_area(width**2)}
        binary = {"means": [0, 1], "probabilities": [share, 1 - share]}
    return truth, [{}, binary | {"variances": 0}, {"supersample": 4}][look]


def sized(seed: int, group: str, sets: int = _SETS) -> Iterator[Case]:
    """One or four images, with the models, looks and amounts in turn and widths at random.

    A set is drawn again if it shows no edge, since no model could then be told.
    """
    for index in range(sets):
        rng, model = np.random.default_rng([seed, index]), _SHAPED[index % len(_SHAPED)]
        turn, width = index // len(_SHAPED), np.exp(rng.uniform(*np.log(_WIDTHS[group])))
        truth, look = _keys(model, width, (0, 1, 0, 2)[turn // 2 % 4], rng)
        while True:
            images = leafmosaic.sample(
                model, _SIDE, count=(1, 4)[turn % 2], rng=rng, **truth, **look
            )
            smooth = scipy.ndimage.uniform_filter(images, (1, 9, 9))
            if width < _SIDE / 4 or smooth.var(axis=(1, 2)).max() > 0.05 * images.var():
                break
        yield Case(group, model, truth, images)


def fields(seed: int) -> Iterator[Case]:
    """Gaussian fields, which no model with edges should fit."""
    for index, (count, (model, keys)) in enumerate(itertools.product((1, 4, 8), _FIELDS), seed):
        images = leafmosaic.sample(model, _SIDE, count=count, rng=index, **keys)
        yield Case("Gaussian fields", model, {}, images)


def rates(cases: Iterator[Case], seed: int) -> tuple[str, str]:
    """Each set is fitted with its own model, and with a wrong one that has edges."""
    true, wrong, found = [], [], []
    for index, case in enumerate(cases, seed):
        others = [model for model in _SHAPED if model != case.model]
        own, rival = (
            leafmosaic.fit_texture(case.images, models=[model], rng=index).best
            for model in (case.model, str(np.random.default_rng(index).choice(others)))
        )
        true.append(not own.fits)
        wrong.append(not rival.fits)
        held = [(own.estimates[key], value) for key, value in case.truth.items()]
        found += held
        tests = ", ".join(f"{each.model} {each.fits} {each.p_value:.3f}" for each in (own, rival))
        keys = ", ".join(f"{each:.3g} for {value:.3g}" for each, value in held)
        print(f"{index}, {len(case.images)} images: {tests}; {keys}", file=sys.stderr)
    text = f"true model rejected {sum(true)} of {len(true)}, wrong {sum(wrong)} of {len(wrong)}"
    if found:
        missed = sum(not each.low <= value <= each.high for each, value in found)
        ratios = [each.high / each.low for each, _ in found if not each.bound]
        text += f"; {missed} of {len(found)} intervals miss, {len(found) - len(ratios)} are bounds"
        text += f", and the rest have a median high / low of {np.nanmedian(ratios):.2f}"
    return f"fit: {case.group}", text


def by_size(seed: int) -> list[tuple[str, str]]:
    groups = [sized(seed + k, group) for k, group in enumerate(_WIDTHS)]
    return [rates(cases, seed) for cases in [*groups, fields(seed)]]


def _known_models() -> list[tuple[str, str]]:
    counts: dict[str, list[list[int]]] = defaultdict(list)
    seconds = defaultdict(list)
    for seed, case in enumerate(itertools.chain(independent(FIRST_SEED), generated(FIRST_SEED))):
        start = time.process_time()
        fit = leafmosaic.fit_texture(case.images, rng=FIRST_SEED + seed)
        seconds[case.group].append(time.process_time() - start)
        own = next(each for each in fit.ranking if each.model == case.model)
        found = [(own.estimates[key], value) for key, value in case.truth.items()]
        held = sum(bool(each.low <= value <= each.high) for each, value in found)
        bounds = sum(each.bound is not None for each, _ in found)
        outcome = [own is fit.best, not own.fits, held, len(found), bounds]
        for group in (case.group, "all"):
            counts[group].append(outcome)
        keys = ", ".join(f"{each:.4g} for {value:.4g}" for each, value in found)
        first = f"{fit.best.model} first, p = {own.p_value:.3f}"
        print(f"{case.group}, {case.model}: {first}, {keys}", file=sys.stderr)
    rows = []
    for group in [*seconds, "all"]:
        named, rejected, held, keys, bounds = np.sum(counts[group], axis=0)
        text = f"of {len(counts[group])} sets: first {named}, rejected or not tested {rejected}; "
        text += f"truth in {held} of {keys} intervals ({bounds} are bounds)"
        cost = f"; median {np.median(seconds[group]):.1f} s" if group in seconds else ""
        rows.append((f"fit: {group}", text + cost))
    return rows


def _photographs(folder: Path) -> list[tuple[str, str]]:
    """With the mosaics alone as candidates, the nearest of them are sure to be tested."""
    mosaics, files, rows = [model for model, _ in _MOSAICS], sorted(folder.glob("*.jpg")), []
    for label, settings in (("all models", {}), ("cells and bombs alone", {"models": mosaics})):
        passed = []
        for seed, file in enumerate(files, start=FIRST_SEED):
            fit = leafmosaic.fit_texture(file, rng=seed, **settings)
            passed.append([each.model for each in fit.ranking if each.fits])
            print(f"{file.name}, {label}: {passed[-1]}", file=sys.stderr)
        wrong = sum(bool(set(models) & set(mosaics)) for models in passed)
        text = f"of {len(files)}: a cell or bombing model fits {wrong}"
        rows.append((f"fit: photographs, {label}", f"{text}, any {sum(map(bool, passed))}"))
    return rows


def run() -> list[tuple[str, str]]:
    data = os.environ.get("LEAFMOSAIC_DATA")
    photographs = _photographs(Path(data) / "bsds") if data else []
    return by_size(FIRST_SEED) + _known_models() + photographs
