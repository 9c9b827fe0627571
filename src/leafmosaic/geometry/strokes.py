"""Lines of a given width."""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel


def stroke(image: Array, segments: Array, width: float, value: int) -> None:
    """Set the pixels whose centres are within half of `width` of a segment (x0, y0, x1, y1)."""
    _stroke(image, segments - 0.5, width / 2, value)


@kernel
def _stroke(image: Array, segments: Array, radius: float, value: int) -> None:
    height, width = image.shape
    for k in range(len(segments)):
        x, y = segments[k, 0], segments[k, 1]
        dx, dy = segments[k, 2] - x, segments[k, 3] - y
        square = dx * dx + dy * dy + 1e-300
        top, bottom = y + min(dy, 0.0) - radius, y + max(dy, 0.0) + radius
        for row in range(max(int(top), 0), min(int(bottom) + 1, height)):
            left, right = x + min(dx, 0.0) - radius, x + max(dx, 0.0) + radius
            if abs(dy) > 1:
                middle, half = x + (row - y) * dx / dy, radius * np.sqrt(square) / abs(dy)
                left, right = max(left, middle - half), min(right, middle + half)
            for column in range(max(int(left), 0), min(int(right) + 1, width)):
                along = min(max(((column - x) * dx + (row - y) * dy) / square, 0.0), 1.0)
                if (column - x - along * dx) ** 2 + (row - y - along * dy) ** 2 <= radius**2:
                    image[row, column] = value
