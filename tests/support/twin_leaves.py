"""Slow, obvious twins of the painters: every point is tested against every grain."""

import numpy as np

from leafmosaic.geometry.shapes import Shape

SHAPES = {
    "disk": Shape.of("disk"),
    "ellipse": Shape.of("ellipse", (0.2, 0.9)),
    "upright ellipse": Shape.of("ellipse", 0.4, orientation="upright"),
    "square": Shape.of("square"),
    "upright square": Shape.of("square", orientation="upright"),
    "rectangle": Shape.of("rectangle", (0.1, 0.7)),
    "triangle": Shape.of("polygon", sides=3),
    "hexagon": Shape.of("polygon", sides=6),
    "upright pentagon": Shape.of("polygon", sides=5, orientation="upright"),
}


def inside(shape, grains, x, y):
    """Whether points lie in grains (x, y, radius, cos, sin, aspect); the arguments broadcast."""
    x0, y0, radius, cos, sin, aspect = grains
    along = ((x - x0) * cos + (y - y0) * sin) / radius
    across = ((y - y0) * cos - (x - x0) * sin) / radius / aspect
    if shape.round:
        return along**2 + across**2 < 1
    if shape.name != "polygon":
        return (abs(along) < 1) & (abs(across) < 1)
    sector = 2 * np.pi / shape.sides
    off_normal = (np.arctan2(across, along) - np.pi / 2 + sector / 2) % sector - sector / 2
    return np.hypot(along, across) * np.cos(off_normal) < np.cos(sector / 2)


def front_labels(shape, grains, height, width):
    """At each subpixel, the rank of its nearest grain among those that show; 0 if uncovered."""
    labels = np.zeros((height, width), int)
    y, x = np.nonzero(labels == 0)
    shown = 0
    for grain in grains.T:
        hit = inside(shape, grain, x + 0.5, y + 0.5)
        if hit.any():
            shown += 1
            labels[y[hit], x[hit]] = shown
            y, x = y[~hit], x[~hit]
    return labels


def filtered(subpixels, size, step, sigma):
    """Pixels as weighted means of the subpixels, which have an equal margin all round."""
    margin = (len(subpixels) - size[0] * step) // 2
    offsets = (np.arange(step + 2 * margin) + 0.5 - margin - step / 2) / step
    weights = np.ones(step) if sigma is None else np.exp(-(offsets**2) / (2 * sigma**2))
    weights = np.outer(weights, weights) / weights.sum() ** 2
    image = np.empty(size)
    for row, column in np.ndindex(size):
        window = subpixels[row * step :, column * step :][: len(weights), : len(weights)]
        image[row, column] = (window * weights).sum()
    return image
