"""Images made to resemble a texture: true mosaics, and a Gaussian field, which has no cells."""

import math

import numpy as np
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sums
from leafmosaic.papers.ahuja.looks import TESSELLATIONS
from leafmosaic.statistics.components import run_width
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import BlackCells

CONTROL = "gaussian_field"
NAMES = (*TESSELLATIONS, CONTROL)

_TWO_LEVELS = 0.7
"""A share of the variance between figure and ground. Gaussian greys have 0.64, and two levels 1."""


def _mosaic(name: str, p: float, width: float, side: int, rng: np.random.Generator) -> Array:
    area = float(width / BlackCells(name).width(p)) ** 2
    keys = {"probabilities": [1 - p, p], "means": [0, 1], "variances": 0}
    model = catalog.model(name, keys | {CELLS[name].key: CELLS[name].scale_for_area(area)})
    return model.sample((side, side), rng)["image"]


def _blobs(p: float, width: float, side: int, rng: np.random.Generator) -> Array:
    """Blurred noise, thresholded. Rice's formula gives the blur for the width."""
    level = scipy.special.ndtri(p)
    blur = width * math.exp(-(level**2) / 2) / (math.sqrt(8) * math.pi * p)
    spectrum = scipy.fft.rfft2(rng.standard_normal((side, side)))
    field = scipy.fft.irfft2(scipy.ndimage.fourier_gaussian(spectrum, blur, side), (side, side))
    return (field < level * field.std()).astype(float)


def _scrambled(greys: Array, rng: np.random.Generator) -> Array:
    """The same spectrum with random phases, and then the same histogram."""
    greys = np.nan_to_num(greys, nan=np.nan_to_num(greys).mean())
    phases = np.exp(1j * np.angle(scipy.fft.rfft2(rng.standard_normal(greys.shape))))
    field = scipy.fft.irfft2(scipy.fft.rfft2(greys) * phases, greys.shape)
    field.flat[field.argsort(axis=None)] = np.sort(greys, axis=None)
    return field


def likeness(
    name: str, greys: Array, total: Sums, side: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """One of `NAMES`, to stand for a texture's greys and for its figure.

    `total` has the sums of `statistics.tiles.SegmentedTiles` over all its tiles.
    """
    mean = {key: total[key] / total["pixels"] for key in ("area", "blur", "noise", "two_levels")}
    p, width = float(mean["area"]), float(run_width(total))
    if name == CONTROL:  # with neither blur nor noise, whose errors may cancel in the texture
        blobs, has_two = _blobs(p, width, side, rng), mean["two_levels"] > _TWO_LEVELS
        return blobs if has_two else _scrambled(greys[:side, :side], rng), blobs
    image = scipy.ndimage.gaussian_filter(_mosaic(name, p, width, side, rng), mean["blur"])
    image = image + math.sqrt(image.var() * mean["noise"]) * rng.standard_normal(image.shape)
    return image, image
