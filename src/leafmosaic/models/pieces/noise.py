"""The noise of coloured regions, in pieces."""

from itertools import pairwise, product

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.models.palette import Coloured
from leafmosaic.models.pieces.base import Grid, NeedsWholeImage, Piece, Streams


def noise_streams(model: Coloured, rng: np.random.Generator) -> Streams:
    """For `noisy_pixels`. Correlated noise is a Gaussian field, which is drawn whole."""
    if model.noise_length:
        raise NeedsWholeImage(f"model.noise_length={model.noise_length:g}")
    return Streams(rng)


def noisy_pixels(
    model: Coloured, colours: Array, grid: Grid, piece: Piece, streams: Streams
) -> Array:
    """`model.paint` for a piece with padding all round, whose noise its neighbours share.

    Along each axis, the zone that two pieces overlap has a stream, and so has the zone between.
    """
    palette, supersample = model.palette(), model.supersample
    height, width = (side // supersample for side in colours.shape)
    overlap = height - piece.size[0]
    pixels = np.empty((height, width, palette.channels), np.float32)
    zones = [
        enumerate(pairwise(np.minimum([0, overlap, grid.step, length], length)), 2 * place)
        for place, length in ((piece.row, height), (piece.column, width))
    ]
    for (i, (top, bottom)), (j, (left, right)) in product(*zones):
        if top < bottom and left < right:
            rows = colours[top * supersample : bottom * supersample]
            part = rows[:, left * supersample : right * supersample]
            pixels[top:bottom, left:right] = palette.paint(part, supersample, streams(i, j))
    if model.blur:
        flat = palette.flat(colours, supersample)
        pixels += model.blurred(flat) - flat
    return pixels
