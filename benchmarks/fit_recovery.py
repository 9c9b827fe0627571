"""How often `fit` recovers a mosaic from six noisy 512 x 512 samples of independent code."""

import itertools
import sys
import time
from collections import defaultdict

import numpy as np

import leafmosaic
from leafmosaic.arrays import Array
from tests import twin_textures as twin

ONLY_BY_NAME = True

_SCALES = {  # the key, and its value for a mean chord
    "poisson_line": ("intensity", lambda chord: 1 / (2 * chord)),
    "voronoi": ("intensity", lambda chord: (np.pi / 4 / chord) ** 2),
    "checkerboard": ("side", lambda chord: round(4 * chord / np.pi)),
}
_CHORDS = (6, 12, 24)
_LOOKS = ((2, 0.1), (2, 1.0), (3, 0.4), (3, 0.4), (8, 1.0), (None, 0.1))
"""The number of grey levels (None is Gaussian), and the noise's standard deviation over theirs."""


def _images(model: str, scale: float, colours: int | None, noise: float, seed: int) -> Array:
    """Floats for an even seed, else what an 8-bit PNG holds. Some checkerboards are upright."""
    rng = np.random.default_rng(seed)
    levels = None if colours is None else np.linspace(-1, 1, colours)
    levels = None if levels is None else levels / levels.std()
    options = {"upright": seed % 4 < 2} if model == "checkerboard" else {}
    cells = (getattr(twin, model)(512, scale, rng, **options) for _ in range(6))
    images = np.array([twin.painted(each, levels, noise, rng) for each in cells])
    if seed % 2 == 0:
        return images
    return np.round(255 * (images - images.min()) / np.ptp(images)).astype(np.uint8)


def run() -> list[tuple[str, str]]:
    outcomes, seconds = defaultdict(list), []
    cases = itertools.product(_SCALES, _CHORDS, _LOOKS)
    for seed, (model, chord, (colours, noise)) in enumerate(cases):
        key, scale = _SCALES[model][0], _SCALES[model][1](chord)
        images = _images(model, scale, colours, noise, seed)
        start = time.process_time()
        fit = leafmosaic.fit_texture(images, rng=0)
        seconds.append(time.process_time() - start)
        found = next(each for each in fit.ranking if each.model == model).estimates[key]
        off = abs(found.value / scale - 1)
        hits = (fit.best.model == model, fit.fits, off <= 0.1, found.low <= scale <= found.high)
        outcomes[model, chord].append((*hits, off))
        first, second = (f"{each.model} {each.error:.2f}" for each in fit.ranking[:2])
        case = f"{model}, chord {chord}, colours {colours}, noise {noise}, {images.dtype}"
        print(f"{case}: {first}, {second}, off by {off:.1%}", file=sys.stderr)
    rows = []
    for (model, chord), results in outcomes.items():
        named, fitting, near, covered, _ = np.sum(results, axis=0).astype(int)
        counts = f"named {named}, fits {fitting}, within 10% {near}, in the interval {covered}"
        worst = f"worst {np.max(results, axis=0)[-1]:.1%}"
        rows.append((f"fit: {model}, chord {chord}", f"of {len(results)}: {counts}; {worst}"))
    return [*rows, ("fit: median CPU time", f"{np.median(seconds):.1f} s")]
