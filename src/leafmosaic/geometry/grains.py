"""Grains: planar germs that have been given a direction and an aspect."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.shapes import Shape

X, Y, RADIUS, COS, SIN, ASPECT = range(6)
"""The rows of an array of grains, which has a column for each."""


def from_germs(germs: Array, shape: Shape, rng: np.random.Generator) -> Array:
    """Grains of `shape` on germs with rows x, y and radius."""
    grains = blank(germs.shape[1], shape)
    grains[:COS] = germs
    vary(grains, shape, rng)
    return grains


def blank(count: int, shape: Shape) -> Array:
    """Room for grains, with the direction and aspect filled in if they are the same for all."""
    grains = np.empty((6, count))
    grains[COS], grains[SIN], grains[ASPECT] = 1.0, 0.0, shape.aspect[0]
    return grains


def vary(grains: Array, shape: Shape, rng: np.random.Generator) -> None:
    """Draw each grain's direction and aspect in place, where these are random."""
    if shape.turns:
        angles = shape.turns.draw(grains.shape[1], rng)
        grains[COS], grains[SIN] = np.cos(angles), np.sin(angles)
    elif not shape.upright:
        _turn(rng.random(grains.shape[1:]), grains[COS], grains[SIN])
    if shape.aspect[0] < shape.aspect[1]:
        grains[ASPECT] = rng.uniform(*shape.aspect, grains.shape[1])


@kernel
def _turn(turns: Array, cos: Array, sin: Array) -> None:
    """cos and sin of 2 pi (turns - 1/2), to 1e-14, in a form that vectorises as libm's does not."""
    for k in range(len(turns)):
        angle = (turns[k] - 0.5) * (math.pi / 4)
        square, c, s = angle * angle, 1.0, 1.0
        for n in range(12, 0, -2):
            c = 1 - c * square * (1 / (n * (n - 1)))
            s = 1 - s * square * (1 / (n * (n + 1)))
        s *= angle
        for _ in range(3):
            c, s = c * c - s * s, 2 * c * s
        cos[k], sin[k] = c, s
