"""The first yardstick: statistics of crops less their means, and a score in standard errors."""

import math
import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, add_up
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import Statistic, require_float32
from leafmosaic.statistics.reports import Quantities, Quantity

SCALES = (1, 2, 4, 8, 16)
LAGS = (8, 32, 128)
LOG_LAGS = (1, 2, 4, 16, 64)
HAAR_SCALES = (1, 2, 4)
SPOT_SCALES = (2, 8)
PATCH_SCALES = (1, 4)
HUE_SCALES = (1, 2, 8, 32)

_FAMILIES = ("spread", "shape", "distant", "pixel", "clustering", "haar", "patch", "hue")
_PATCH = 8
_LIGHT_SCALE = 4
_FAINT = 0.01
"""Added to a contrast before its logarithm is taken."""
_OPPONENT = np.array([[1, 1, 1], [1.5, 0, -1.5], [0.87, -1.74, 0.87]], np.float32) / 3
"""Brightness, and two differences of channels on nearly the same scale."""
_DIRECTIONS = ("rows", "columns")


class Crops(Statistic):
    """The `features` that nested leaves are fitted to, from crops that cover the image.

    RGB adds those of hue.
    """

    kinds = frozenset({"image"})

    side: Count
    most: Count
    """Crops along a side. They are evenly spaced, and may overlap."""

    def cut(self, image: Array) -> Iterator[Array]:
        starts = (
            np.linspace(0, max(n - self.side, 0), min(-(-n // self.side), self.most), dtype=int)
            for n in image.shape[:2]
        )
        for top, left in product(*starts):
            yield image[top : top + self.side, left : left + self.side]

    def measure(self, sample: Sample) -> Sums:
        require_float32(self, sample)
        return add_up(map(of_crop, self.cut(sample["image"])))

    def quantities(self, batches: Batches) -> Quantities:
        found, names = batches.estimate(vector), features(batches.total)
        return {name: Quantity(found[k]) for k, name in enumerate(names)}


def of_crop(crop: Array) -> Sums:
    """Masked pixels, and all that is computed from them, are left out."""
    crop, own = np.asarray(crop, np.float32), {}
    if crop.ndim == 3:
        crop, *opposed = np.tensordot(_OPPONENT, crop, (1, 2))
        own["hue"] = np.array(
            [
                [_powers(_apart(level, 1, 0)) + _powers(_apart(level, 1, 1)) for level in levels]
                for levels in (blocks.pyramid(plane, HUE_SCALES) for plane in opposed)
            ]
        )
        own["brightness"] = _powers(crop)
    known = _known(crop)
    crop = crop - (known.mean() if known.size else 0)
    levels = dict(zip(SCALES, blocks.pyramid(crop, SCALES), strict=True))
    steps = {n: [_apart(level, 1, axis) for axis in (1, 0)] for n, level in levels.items()}
    logs = [np.log(np.abs(step) + np.float32(_FAINT)) for step in steps[1]]
    if not own:
        light = _known(np.exp(levels[_LIGHT_SCALE].clip(-30, 30), dtype=float))
        own["light"] = _powers(light / light.mean() if light.size else light)
    return own | {
        "pixel": _powers(crop),
        "derivative": np.array([[_powers(step) for step in steps[n]] for n in SCALES]),
        "distant": np.array([[_powers(_apart(crop, x, axis)) for axis in (1, 0)] for x in LAGS]),
        "logs": np.array([_along(logs[0], x) + _along(logs[1].T, x) for x in LOG_LAGS]),
        "haar": np.array([_haar(levels[n]) for n in HAAR_SCALES]),
        "spots": np.array([_powers(_spots(levels[n])) for n in SPOT_SCALES]),
        "patch": np.array([_patches(levels[n]) for n in PATCH_SCALES]),
    }


def _known(values: Array) -> Array:
    values = values.ravel()
    return values if math.isfinite(values.sum()) else values[np.isfinite(values)]


def _apart(image: Array, lag: int, axis: int) -> Array:
    return image[:, lag:] - image[:, :-lag] if axis else image[lag:] - image[:-lag]


def _powers(values: Array) -> Array:
    """The count, and the sums of |x|, x^2, x^3 and x^4."""
    x = _known(values)
    square = x * x
    return np.array([x.size, np.abs(x).sum(), x @ x, square @ x, square @ square], float)


def _along(image: Array, lag: int) -> Array:
    """The count, sums and sum of products of pairs in a row."""
    first, second = image[:, lag:], image[:, : max(image.shape[1] - lag, 0)]
    products = first * second
    if not math.isfinite(total := products.sum()):
        known = np.isfinite(products)
        first, second, total = first[known], second[known], products[known].sum()
    return np.array([first.size, first.sum(), second.sum(), total], float)


def _corners(image: Array, step: int) -> tuple[Array, Array, Array]:
    """Haar's responses to 2 x 2 pixels: across, down and diagonal."""
    total, change = image[1::step] + image[:-1:step], image[1::step] - image[:-1:step]
    across = total[:, 1::step] - total[:, :-1:step]
    right, left = change[:, 1::step], change[:, :-1:step]
    return across / 2, (right + left) / 2, (right - left) / 2


def _haar(image: Array) -> Array:
    """Products of three cousins, of two left brothers, and of their squares: (2, 5, 5), counted."""
    across, down, diagonal = _corners(image, 2)
    five = np.stack([across[:, 1:], down[:, 1:], diagonal[:, 1:], across[:, :-1], down[:, :-1]])
    five = five.reshape(5, -1)
    if not math.isfinite(five.sum()):
        five = five[:, np.isfinite(five).all(axis=0)]
    squares = five * five
    return np.array([five @ five.T, squares @ squares.T, np.full((5, 5), five.shape[1])], float)


def _spots(image: Array) -> Array:
    around = image[:-2, 1:-1] + image[2:, 1:-1] + image[1:-1, :-2] + image[1:-1, 2:]
    return image[1:-1, 1:-1] - around / 4


def _patches(image: Array) -> Array:
    """Over patches: the count, ln contrast and its square, and how far one direction prevails."""
    across, down, _ = _corners(image, 1)
    xx, yy, xy = (blocks.coarsen(p, _PATCH) for p in (across * across, down * down, across * down))
    energy = xx + yy + _FAINT**2 / 4
    logs, coherence = _known(np.log(energy) / 2), _known(np.hypot(xx - yy, 2 * xy) / energy)
    return np.array([logs.size, logs.sum(), logs @ logs, coherence.sum()], float)


def features(sums: Sums) -> dict[str, float]:
    """Numbers named FAMILY.WHAT. Positive ones are given as logarithms."""
    with np.errstate(all="ignore"):
        found = dict(_of_differences(sums)) | dict(_of_neighbours(sums))
    return dict(sorted(found.items(), key=lambda item: _FAMILIES.index(item[0].partition(".")[0])))


def _law(powers: Array) -> dict[str, float]:
    size, variance, third, fourth = powers[1:] / powers[0]
    return {
        "std": np.log(variance) / 2,
        "kurtosis": np.log(fourth / variance**2),
        "peak": np.log(np.sqrt(variance) / size),
        "skewness": third / variance**1.5,
    }


def _of_differences(sums: Sums) -> Iterator[tuple[str, float]]:
    for n, both in zip(SCALES, sums["derivative"], strict=True):
        for direction, law in zip(_DIRECTIONS, map(_law, both), strict=True):
            yield f"spread.std_{n}_{direction}", law["std"]
            yield f"shape.kurtosis_{n}_{direction}", law["kurtosis"]
            yield f"shape.peak_{n}_{direction}", law["peak"]
    for lag, both in zip(LAGS, sums["distant"], strict=True):
        for direction, powers in zip(_DIRECTIONS, both, strict=True):
            yield f"distant.std_{lag}_{direction}", _law(powers)["std"]
        for key in ("kurtosis", "peak"):
            yield f"distant.{key}_{lag}", _law(both.sum(axis=0))[key]
    for key, value in _law(sums["pixel"]).items():
        yield f"pixel.{key}", value
    for n, powers in zip(SPOT_SCALES, sums["spots"], strict=True):
        yield f"pixel.spot_skewness_{n}", _law(powers)["skewness"]
    if "light" in sums:
        for order in (2, 3):
            yield f"pixel.light_moment_{order}", np.log(sums["light"][order] / sums["light"][0])
        return
    yield "pixel.brightness", np.log(sums["brightness"][1] / sums["brightness"][0])
    for channel, levels in zip(("red_blue", "green"), sums["hue"], strict=True):
        for n, law in zip(HUE_SCALES, map(_law, levels), strict=True):
            yield f"hue.std_{n}_{channel}", law["std"]


def _of_neighbours(sums: Sums) -> Iterator[tuple[str, float]]:
    for lag, (count, first, second, both) in zip(LOG_LAGS, sums["logs"], strict=True):
        yield f"clustering.covariance_{lag}", both / count - first * second / count**2
    for n, (second, fourth, count) in zip(HAAR_SCALES, sums["haar"], strict=True):
        scales = np.outer(*[np.diag(second)] * 2)
        correlation, together = second / np.sqrt(scales), np.log(fourth * count / scales)
        yield f"haar.diagonal_{n}", np.log(2 * second[2, 2] / (second[0, 0] + second[1, 1])) / 2
        yield f"haar.cousins_{n}", together[0, 1]
        yield f"haar.diagonal_cousins_{n}", (together[0, 2] + together[1, 2]) / 2
        yield f"haar.brothers_across_{n}", correlation[0, 3]
        yield f"haar.brothers_along_{n}", correlation[1, 4]
    for n, (count, logs, squares, coherence) in zip(PATCH_SCALES, sums["patch"], strict=True):
        yield f"patch.contrast_{n}", logs / count
        yield f"patch.contrast_spread_{n}", np.log(squares / count - (logs / count) ** 2) / 2
        yield f"patch.coherence_{n}", coherence / count


def vector(sums: Sums) -> Array:
    return np.array(list(features(sums).values()))


def series(sums: Sums) -> dict[str, list[float]]:
    """The features that are measured at several scales or lags, each from fine to coarse."""
    found: dict[str, list[float]] = {}
    for name, value in features(sums).items():
        if (stem := re.sub(r"_\d+", "", name)) not in (name, "pixel.light_moment"):
            found.setdefault(stem, []).append(value)
    return found


def trends(sums: Sums) -> Array:
    """How far each of the `series` moves. Photographs differ less in this than in its level."""
    return np.array([values[-1] - values[0] for values in series(sums).values()])


def score(photographs: Array, model: Array, errors: Array) -> float:
    """The root-mean-square difference in the photographs' errors, over the features they have."""
    known = np.isfinite(photographs) & (errors > 0)
    gaps = (model - photographs)[known] / errors[known]
    return math.sqrt(np.mean(gaps**2)) if gaps.size else math.nan
