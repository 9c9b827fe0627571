"""Frames that store one number and show another, through a palette or TIFF's WhiteIsZero."""

from dataclasses import replace

import numpy as np

from leafmosaic.io.frame import Frame


def table(frame: Frame) -> dict[int, list[int]]:
    """The colour that shows each of the stored numbers."""
    numbers, places = np.unique(frame.numbers, return_index=True)
    colours = np.atleast_3d(frame.pixels).reshape(frame.numbers.size, -1)[places]
    colours = np.broadcast_to(colours, (len(places), 3))
    return dict(zip(numbers.tolist(), colours.tolist(), strict=True))


def is_shown_inverted(frame: Frame) -> bool:
    """Whether it stores 0 for a colour, and another number for black."""
    if frame.stored is None:
        return False
    lit = np.atleast_3d(frame.pixels).any(axis=2)
    return bool((lit & (frame.stored == 0)).any() and not lit.all())


def as_mask(frame: Frame) -> Frame | None:
    """0 and 1 as they are stored, if it is a mask that is shown dark on white."""
    stored, pixels = frame.stored, frame.pixels
    if stored is None or pixels.ndim > 2 or stored.min() != 0:
        return None
    figure, top = stored != 0, stored.max()
    if not top or (figure & (stored != top)).any():
        return None
    ground, other = pixels[~figure][0], pixels[figure][0]
    if ground > other and (ground == (frame.white or 1) or other == 0):
        return replace(frame, pixels=figure.view(np.uint8), white=1, tones=None)
    return None
