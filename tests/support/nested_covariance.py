"""The exact covariance of nested leaves, before the camera."""

import math
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.parts import TURNS
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.theory.covariogram import overlap
from leafmosaic.theory.dead_leaves import DISK
from leafmosaic.theory.nested_leaves import same_object
from leafmosaic.theory.quadrature import gauss

_DIRECTIONS, _STRETCHES, _KNOTS = 48, 8, 400
_CUT = 2.0
"""The logarithm of a gain is a normal variable, cut off at so many standard deviations."""


def covariance(model: Any, dy: float, dx: float) -> float:
    """That of the grey log-light at two points, for flat and convex leaves.

    Steps are independent with mean 0, so each counts only if both points lie on its leaf, and
    gains have a mean square of 1. Grain falls across the other parts, so its step is also
    shared by points whose gains have parted.
    """
    assert not model.shading and not model.concavity and model.colours is None
    layout, gain = model.layout, _mean_gain(model.part_gain_spread)
    lags, weights = _unstretched(layout, complex(dx, dy))
    # The mean product of the two gains, where the points are still on one leaf and where not.
    together, parted, within = np.ones(lags.shape), 0.0, 0.0
    for level, (low, high) in enumerate(layout.bands):
        same, both_bare, bare = _fall(layout.falls(level), PowerLaw(low, high, 3), lags)
        is_grain = level == layout.nested
        within += model.steps[level] ** 2 * same * (together + is_grain * parted)
        one_bare = 2 * (bare - both_bare)
        parting = one_bare * gain + (1 - same - both_bare - one_bare) * gain**2
        parted = parted * (bare + (1 - bare) * gain) ** 2 + together * parting
        together = together * (same + both_bare)
    own = model.object_step**2 + model.lighting.object_offsets().var()
    return float(same_object(model, math.hypot(dy, dx)) * (own + np.sum(within * weights)))


def _mean_gain(spread: float) -> float:
    law = scipy.stats.truncnorm(-_CUT, _CUT)

    def moment(order: float) -> float:
        t = order * spread / law.std()
        return math.exp(t * t / 2) * np.diff(scipy.special.ndtr([-_CUT - t, _CUT - t]))[0]

    return moment(1) / math.sqrt(moment(2) * moment(0))


def _unstretched(layout: Any, lag: complex) -> tuple[Array, Array]:
    """The lag as the parts of an object see it, for nodes over its direction and stretch."""
    nodes, weights = gauss(_STRETCHES)
    roots = np.sqrt(layout.stretches(nodes))
    turned = lag * np.exp(-1j * layout.directions(np.arange(_DIRECTIONS) / _DIRECTIONS))[:, None]
    return turned.real / roots + 1j * turned.imag * roots, weights / _DIRECTIONS


def _fall(
    falls: list[tuple[float, ...]], radii: PowerLaw, lags: Array
) -> tuple[Array, Array, float]:
    """The chances that two points lie on one part, that both stay bare, and that one does."""
    same, both_bare, bare = np.zeros(lags.shape), np.ones(lags.shape), 1.0
    knots = 2 * radii.high * np.linspace(0, 1, _KNOTS) ** 2
    turned = lags[..., None] * np.exp(2j * np.pi * np.arange(TURNS) / TURNS)
    for layers, aspect, _ in falls:
        distances = np.hypot(turned.real * aspect**0.5, turned.imag / aspect**0.5)
        shared = np.interp(distances, knots, overlap(DISK, radii, knots)).mean(axis=-1)
        missed = np.exp(-layers * (2 - shared))
        same += both_bare * (1 - missed) * shared / (2 - shared)
        both_bare, bare = both_bare * missed, bare * math.exp(-layers)
    return same, both_bare, bare
