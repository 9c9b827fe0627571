"""Turns the light at subpixels into pixels: blur, defocus, and a tone curve for colour."""

import math
from functools import lru_cache

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel

_TRUNCATION = 3
"""Gaussian filters end at this many standard deviations."""
_LOG_RANGE = 40.0
"""Log-light is held within this of 0, so that light fits in float32."""
_LUMA = (0.299, 0.587, 0.114)
_DARKEST = 0.01
"""How near to black and to white a colour is taken to be, at most."""


def reach(sigma: float) -> int:
    """How many pixels a filter draws on to each side."""
    return math.ceil(_TRUNCATION * sigma)


@lru_cache(maxsize=64)
def _weights(sigma: float, step: int) -> Array:
    """The share of each subpixel in a pixel, after a Gaussian blur of `sigma` pixels."""
    side = math.ceil(_TRUNCATION * sigma * step)
    edges = (np.arange(-side, side + 2) - 0.5) / max(sigma * step, 1e-9)
    weights = np.convolve(np.diff(scipy.special.ndtr(edges)), np.ones(step))
    return np.pad(weights / weights.sum(), reach(sigma) * step - side).astype(np.float32)


def blurred(image: Array, sigma: float, step: int = 1) -> Array:
    """Channels of subpixels as pixels of `step` of them, less `reach(sigma)` at every border."""
    rows, columns = (side // step - 2 * reach(sigma) for side in image.shape[1:])
    pixels = np.empty((len(image), rows, columns), np.float32)
    lines = np.empty((2, image.shape[2]), np.float32)
    for channel, out in zip(image, pixels, strict=True):
        _filter(channel, _weights(sigma, step), step, lines[0], lines[1], out)
    return pixels


def trimmed(image: Array, border: int) -> Array:
    return image[..., border : image.shape[-2] - border, border : image.shape[-1] - border]


def as_light(log_light: Array) -> Array:
    """In place."""
    return np.exp(np.clip(log_light, -_LOG_RANGE, _LOG_RANGE, out=log_light), out=log_light)


def defocused(light: Array, far: Array, sigma: float) -> Array:
    """Blur what is far, behind the sharp outlines of what is near. `far` says which pixels."""
    sharp = trimmed(light, reach(sigma))
    if not far.any():
        return sharp
    weights = far.astype(np.float32)[None]
    soft = blurred(light * weights, sigma)
    soft /= np.maximum(blurred(weights, sigma), 1e-20)
    return np.where(trimmed(far, reach(sigma)), soft, sharp)


def hue_blurred(rgb: Array, sigma: float) -> Array:
    """Blur the colour and keep the luma, as cameras and JPEG do."""
    luma = _LUMA[0] * rgb[0] + _LUMA[1] * rgb[1] + _LUMA[2] * rgb[2]
    return blurred(rgb - luma, sigma) + trimmed(luma, reach(sigma))


def saturated(light: Array, saturation: float) -> Array:
    """Light levels off at 1 / `saturation`."""
    return light / np.hypot(1, saturation * light) if saturation else light


def toned(light: Array) -> Array:
    """Values from 0 to 1: nearly sRGB in the shadows, with a shoulder in place of clipping."""
    values = light + 1
    return np.sqrt(np.divide(light, values, out=values), out=values)


def untoned(values: Array) -> Array:
    """The log-light that `toned` turns into `values`."""
    squares = np.clip(values, _DARKEST, 1 - _DARKEST).astype(float) ** 2
    return np.log(squares / (1 - squares))


@kernel
def _filter(
    image: Array, weights: Array, step: int, down: Array, across: Array, out: Array
) -> None:
    """Filter along columns and then along a whole row, as strided loops would not vectorise."""
    last = len(weights) - 1
    for row in range(out.shape[0]):
        for k in range(len(down)):  # slices take twice as long to compile
            down[k] = across[k] = 0
        for tap in range((last + 2) // 2):  # the weights are symmetric
            weight = weights[tap] / np.float32(1 + (2 * tap == last))
            near, far = image[row * step + tap], image[row * step + last - tap]
            for k in range(len(down) if weight else 0):
                down[k] += weight * (near[k] + far[k])
        for tap in range((last + 2) // 2):
            weight = weights[tap] / np.float32(1 + (2 * tap == last))
            near, far = down[tap:], down[last - tap :]
            for k in range(len(far) - tap if weight else 0):
                across[k] += weight * (near[k] + far[k])
        for k in range(out.shape[1]):
            out[row, k] = across[np.uint64(k * step)]
