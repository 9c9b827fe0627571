"""Fits a cascade to images: tau(2) and the density of pulses by its exact moments, then a blur."""

import math
from collections.abc import Mapping

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic.models.cascade import Cascade
from leafmosaic.statistics import blocks, distribution, multifractal
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.multifractal import Boxes
from leafmosaic.theory.cascade import difference_measure

TAU2 = -0.5, -0.001
DENSITY = 0.01, 4.0
_BLUR = 0.1, 8.0
"""The ranges that are searched. Images that lie beyond one get its end."""


def unfitted(inner: float, outer: float) -> Cascade:
    """The cascade whose moments are known here. It is to get a tau(2) and a density."""
    fixed = {"law": "log_normal", "kernel": "cylinder", "dimensions": 2, "log_contrast": True}
    unused = {"parameter": None, "aspect": 1, "angle": 0, "splits": (), "part": None}
    own = {"inner": inner, "outer": outer, "tau2": TAU2[1], "density": 1}
    return Cascade.checked(fixed | unused | own, "Chainais's fitted cascade")


def with_parameters(model: Cascade, tau2: float, density: float) -> Cascade:
    return model.model_copy(update={"tau2": float(tau2), "density": float(density)})


def box_tau2(model: Cascade, statistic: Boxes) -> float:
    """The slope of the second moment of box averages, for a kernel that is flat."""
    sides = np.array(statistic.scales)[statistic.fitted]
    squares = [model.theory.box_square(s, model.inner, model.outer, statistic.power) for s in sides]
    return float(log_slope(sides, squares))


def _limiting_tau2(model: Cascade, boxes: Boxes, measured: float) -> float:
    """The limit of Eq. 8 at which the finite range of scales gives what was measured."""
    first = float(np.clip(measured, *TAU2))
    found = box_tau2(with_parameters(model, first, 1), boxes)
    return float(np.clip(measured * first / found, *TAU2))


def _density(tau2: float, measured: float, geometry: float) -> float:
    """The one that gives the derivative of ln Q the `measured` kurtosis.

    `geometry` is the fourth `difference_measure` over the square of the second.
    """

    def kurtosis(density: float) -> float:
        """ln W is normal, with a mean of minus half its variance."""
        bias = math.log1p(-tau2 / density) / 4  # the squared mean over the variance
        return 3 + (3 + 6 * bias + bias**2) / (1 + bias) ** 2 * geometry / density

    highest, lowest = map(kurtosis, DENSITY)
    wanted = min(max(measured, lowest), highest)
    return float(scipy.optimize.brentq(lambda density: kurtosis(density) - wanted, *DENSITY))


def parameters(images: Mapping[str, Batches], model: Cascade, side: int) -> Estimate:
    """The tau(2) and density at which `model`, of log-normal disks, matches the images in tau(2)
    and in the kurtosis of the derivative at that block side. NaN if the images lack either.
    """
    boxes, derivative = images["boxes"], images["derivative"]
    order, scale = multifractal.order_index(boxes.statistic, 2), scale_index(derivative, side)
    second, fourth = (difference_measure(n, side, model.inner, model.outer) for n in (2, 4))

    def solved(sums: dict[str, Array]) -> list[float]:
        measured = float(multifractal.exponents(boxes.statistic, sums)[order])
        kurtosis = float(distribution.kurtosis({"moments": sums["differences"]})[scale])
        if not math.isfinite(measured + kurtosis):
            return [math.nan] * 2
        tau2 = _limiting_tau2(model, boxes.statistic, measured)
        return [tau2, _density(tau2, kurtosis, fourth / second**2)]

    renamed = [{"differences": part["moments"]} for part in derivative.parts]
    return boxes.joined(Batches(None, renamed, derivative.samples)).estimate(solved)


def _std(logs: Array, side: int) -> float:
    return float(np.diff(blocks.coarsen(logs, side)).std())


def gain(images: Mapping[str, Batches], logs: Array, side: int) -> float:
    """The factor that gives `logs` the images' std of D at that block side."""
    steps = images["derivative"]
    return float(distribution.std(steps.total)[scale_index(steps, side)]) / _std(logs, side)


def blurred(logs: Array, width: float) -> Array:
    """The logarithm of light that has passed a lens with a Gaussian blur of this std."""
    return np.log(scipy.ndimage.gaussian_filter(np.exp(logs), width))


def blur(images: Mapping[str, Batches], logs: Array, side: int) -> float:
    """The width at which `logs` has the images' std of D on single pixels over that at `side`."""
    stds = distribution.std(images["derivative"].total)
    fine, coarse = (stds[scale_index(images["derivative"], each)] for each in (1, side))

    def excess(width: float) -> float:
        seen = blurred(logs, width)
        return float(np.divide(_std(seen, 1), _std(seen, side)) - fine / coarse)

    if not excess(_BLUR[0]) > 0:
        return 0.0
    if not excess(_BLUR[1]) < 0:
        return _BLUR[1]
    return float(scipy.optimize.brentq(excess, *_BLUR, xtol=1e-3))
