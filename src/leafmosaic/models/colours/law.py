"""A law of colours that needs no photograph.

Within one image, arcsin(2 c - 1) of the sRGB values c is Gaussian. Its nine parameters are drawn
for each image, with the means and spreads that they have among 34 photographs of the Berkeley
Segmentation Dataset (Martin, Fowlkes, Tal and Malik 2001).
"""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.models.base import Draw

AXES = np.array([[1, 1, 1], [1, 0, -1], [-1, 2, -1]]) / np.sqrt([[3], [2], [6]])
"""Light, red against blue, and green against purple."""

MEANS = np.array([[-0.39, 0.08, 0.08], [-0.24, -1.69, -2.66], [0.25, -0.08, 0.08]])
SPREADS = np.array([[0.40, 0.19, 0.07], [0.28, 0.50, 0.57], [0.47, 0.49, 0.57]])
"""Rows: the mean along each axis, the logarithm of the deviation, and artanh of the correlations
of the first axis with the other two and of those two given the first."""


def draw_law(rng: np.random.Generator) -> Draw:
    """The colours of one image."""
    mean, log_deviation, correlations = rng.normal(MEANS, SPREADS)
    (a, b, c), (rest_a, rest_b, rest_c) = np.tanh(correlations), 1 / np.cosh(correlations)
    root = np.array([[1, 0, 0], [a, rest_a, 0], [b, rest_b * c, rest_b * rest_c]])
    centre, mixing = mean @ AXES, AXES.T @ (np.exp(log_deviation)[:, None] * root)

    def draw(rng: np.random.Generator, count: int) -> Array:
        unit = rng.standard_normal((3, count), dtype=np.float32)
        # Not a matrix product, whose rounding depends on the processor and the threads.
        angles = centre[:, None] + sum(mixing[:, k, None] * unit[k] for k in range(3))
        return ((1 + np.sin(angles.clip(-np.pi / 2, np.pi / 2))) / 2).astype(np.float32).T

    return draw
