"""Up to 100 numbers that describe one grey image, for fitting a model of which nothing is known.

They cover its power by scale and direction, its grey levels, its layout, and the shape of its edges
at each level of a pyramid. Each is a logarithm or a ratio, so that 0.01 is a small change in any.
"""

import math
from functools import lru_cache

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Size

UNITS = 2
"""The first features are the mean and the logarithm of the deviation. No other depends on units."""
_SMALLEST_LEVEL, _MOST_LEVELS = 24, 4
_ENOUGH = 192
"""Edges are measured in the middle of a level, and greys in a sample, of about this side."""
_BINS_PER_OCTAVE = 8
_LEAST_POWER = 1e-4
"""A share of the variance. Rounding to 8 bits adds about so much."""
_WAVES = (0.8, 1.6, 3.2)
"""Where the characteristic function of the grey levels is taken, per standard deviation."""
_TINY = 1e-6


def pyramid_features(image: Array, side: int) -> Array | None:
    """None if the image is constant. Images of at least `side` pixels give the same features.

    A masked pixel takes the value of the nearest other, and counts for nothing where it can.
    """
    known = np.isfinite(image)
    values = image[known].astype(float)
    if not values.size or values.min() == values.max():
        return None
    mean, deviation = values.mean(), values.std()
    level = ((image - mean) / deviation).astype(np.float32)
    if values.size < image.size:
        nearest = scipy.ndimage.distance_transform_edt(
            ~known, return_distances=False, return_indices=True
        )
        level = level[tuple(nearest)]
    features = [mean, math.log(deviation), *_greys(level[known]), *_power(level, side)]
    weights = known.astype(np.float32)
    for depth in range(min(int(math.log2(side / _SMALLEST_LEVEL)) + 1, _MOST_LEVELS)):
        if depth:
            level, weights = _halved(level), _halved(weights)
        features += _edges(middle(level, _ENOUGH), middle(weights, _ENOUGH), with_order=depth < 2)
    return np.array([*features, *_layout(level)], float)


def middle(image: Array, side: int) -> Array:
    """The central part, of at most that side."""
    top, left = (max(length - side, 0) // 2 for length in image.shape)
    return image[top : top + side, left : left + side]


def _greys(values: Array) -> list[float]:
    values = values[:: values.size // _ENOUGH**2 | 1]  # odd, so that it seldom divides a row
    return [float(wave(rate * values).mean()) for rate in _WAVES for wave in (np.cos, np.sin)]


@lru_cache(maxsize=4)
def _polar(shape: Size) -> tuple[Array, Array, Array, Array]:
    """A window, and each frequency's bin, counted down from Nyquist's, with cos and sin 2θ."""
    down, across = (np.minimum(1, 2 * np.hanning(side + 2)[1:-1] ** 0.5) for side in shape)
    window = np.outer(down, across).astype(np.float32)
    waves = (np.fft.rfftfreq(shape[1]) + 1j * np.fft.fftfreq(shape[0])[:, None]).ravel()
    waves[0] = 1 / max(shape)
    bins = np.round(-_BINS_PER_OCTAVE * np.log2(2 * np.abs(waves))).clip(0).astype(int)
    turned = (waves / np.abs(waves)) ** 2
    return window, bins, turned.real.copy(), turned.imag.copy()


def _power(image: Array, side: int) -> Array:
    """The share of the power in each half octave, then the direction of that in each octave."""
    window, bins, cosine, sine = _polar(image.shape)
    power = np.abs(scipy.fft.rfft2(image * window)).ravel().astype(float) ** 2
    power /= power.sum() + _TINY
    sums = np.array([np.bincount(bins, each) for each in (power, power * cosine, power * sine)])
    octaves = np.arange(sums.shape[1]) / _BINS_PER_OCTAVE

    def bands(width: float) -> Array:
        centres = np.arange(0, math.log2(side / 3), width)
        offsets = (np.minimum(octaves, centres[-1])[:, None] - centres) / width
        return sums @ np.exp(-(offsets**2))

    total, *turned = bands(1.0)
    directions = np.array(turned) / (total + _LEAST_POWER)
    return np.concatenate([np.log(bands(0.5)[0] + _LEAST_POWER) / 2, directions.ravel()])


def _halved(field: Array) -> Array:
    for _ in range(2):
        field = (0.125 * (field[:-3:2] + field[3::2]) + 0.375 * (field[1:-2:2] + field[2:-1:2])).T
    return field


def _block_means(field: Array, block: int) -> Array:
    for _ in range(2):
        end = len(field) - len(field) % block
        field = np.mean([field[k:end:block] for k in range(block)], axis=0).T
    return field


def _edges(level: Array, weights: Array, *, with_order: bool) -> list[float]:
    """How sparse, sharp, bent, straight and clustered the edges are, and at which greys."""
    weights = weights[1:-1, 1:-1] + np.float32(_TINY)
    weights /= weights.sum()

    def mean(field: Array) -> float:
        return float(np.vdot(weights, field))

    across, down = level[:, 2:] - level[:, :-2], level[2:] - level[:-2]
    gx = 0.3 * (across[2:] + across[:-2]) + across[1:-1]  # Scharr's, which favours no direction
    gy = 0.3 * (down[:, 2:] + down[:, :-2]) + down[:, 1:-1]
    value = level[1:-1, 1:-1]
    xx, yy = level[1:-1, 2:] + level[1:-1, :-2] - 2 * value, np.diff(level[:, 1:-1], 2, axis=0)
    xy = (across[2:] - across[:-2]) / 4
    energy, laplacian, saddle = gx * gx + gy * gy, xx + yy, xx * yy - xy * xy
    slope, bend = np.sqrt(energy), np.abs(laplacian)
    steep, power, bent = mean(slope) + _TINY, mean(energy) + _TINY, mean(bend * bend) + _TINY
    features = [
        math.log(steep / math.sqrt(power)),
        math.log((mean(np.sqrt(slope)) + _TINY) / math.sqrt(steep)),
        math.log((mean(bend) + _TINY) / math.sqrt(bent)),
        math.log(bent / power) / 2,
        math.asinh(mean(value * slope) / steep),
        math.log(mean(value * value * slope) / steep + _TINY) / 2,
        mean(laplacian * bend) / bent,
        mean(np.abs(saddle)) / bent,
        mean(np.tanh(value) * saddle) / bent,
    ]
    plus, cross = gx * gx - gy * gy, 2 * gx * gy
    blocks = [weights * field for field in (energy, plus, cross)]
    for block in (3, 3):
        blocks = [_block_means(field, block) for field in blocks]
        total = blocks[0].mean() + _TINY * weights.mean()
        features.append(np.hypot(*blocks[1:]).mean() / total)
    features.append(np.sqrt(blocks[0]).mean() / math.sqrt(total))
    if with_order:  # squares have 4-fold order, and triangles or hexagons 6-fold
        turned = plus + 1j * cross
        unit = turned / (energy + np.float32(_TINY))
        four, six = np.vdot(weights, turned * unit), np.vdot(weights, turned * unit * unit)
        features += [four.real / power, four.imag / power, abs(four) / power, abs(six) / power]
    return features


def _layout(level: Array) -> list[float]:
    """How the grey changes downwards, across and outwards."""
    y, x = np.linspace(-1, 1, len(level))[:, None], np.linspace(-1, 1, level.shape[1])
    return [(level * field).mean() for field in (y, x, x**2 + y**2 - 2 / 3)]
