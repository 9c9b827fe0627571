"""Noisy mosaics drawn the slow, obvious way, with no code of the package."""

import numpy as np
from scipy.spatial import KDTree


def poisson_line(side, intensity, rng):
    y, x = np.mgrid[:side, :side] - side / 2
    reach = side / np.sqrt(2)
    key = np.zeros((side, side), np.uint64)
    for _ in range(rng.poisson(2 * np.pi * reach * intensity)):
        angle, offset = rng.uniform(0, 2 * np.pi), rng.uniform(0, reach)
        beyond = x * np.cos(angle) + y * np.sin(angle) > offset
        key += beyond * rng.integers(2**63, dtype=np.uint64)
    return key


def voronoi(side, intensity, rng):
    margin = 4 / np.sqrt(intensity)
    count = rng.poisson(intensity * (side + 2 * margin) ** 2)
    nuclei = rng.uniform(-margin, side + margin, (count, 2))
    return KDTree(nuclei).query(np.moveaxis(np.mgrid[:side, :side], 0, -1))[1]


def checkerboard(side, length, rng, upright=False):
    y, x = np.mgrid[:side, :side]
    turned = (x + 1j * y) * np.exp(0 if upright else 2j * np.pi * rng.random()) / length
    return np.floor(turned.real + rng.random()) * 2**20 + np.floor(turned.imag + rng.random())


def painted(cells, levels, noise, rng, probabilities=None):
    """Each cell takes one of `levels`, or a standard normal value if that is None."""
    _, cell = np.unique(cells, return_inverse=True)
    count = cell.max() + 1
    greys = rng.normal(size=count) if levels is None else rng.choice(levels, count, p=probabilities)
    return (greys[cell] + noise * rng.normal(size=cells.shape)).astype(np.float32)
