"""The Poisson line tessellation."""

import math
from typing import NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.tessellation import Tessellation, Window

_GAP = 0.5
"""An extra line runs this far left of the window, to give each row its first cell."""


class Lines(NamedTuple):
    """Those of the lines x cos(turn) + y sin(turn) = offset that pass near a place."""

    turns: Array
    offsets: Array
    keys: Array
    passed: int
    """The XOR of the keys of the other lines that the place lies beyond."""

    def seen_from(self, x: float, y: float) -> Array:
        """The offsets, with (x, y) as the origin."""
        return self.offsets - x * np.cos(self.turns) - y * np.sin(self.turns)

    def near(self, x: float, y: float, reach: float) -> "Lines":
        """The lines that meet a disk, which must lie within the place."""
        offsets = self.seen_from(x, y)
        kept, passed = abs(offsets) < reach, np.bitwise_xor.reduce(self.keys[offsets <= -reach])
        return Lines(self.turns[kept], self.offsets[kept], self.keys[kept], self.passed ^ passed)


def expected_lines(window: Window, intensity: float) -> float:
    """How many lines are drawn: those that meet a disk around the window."""
    return math.pi * intensity * math.hypot(window[0] + 2 * _GAP, window[1] + 2 * _GAP)


def reach_of(window: Window) -> float:
    """The radius of that disk."""
    return math.hypot(*(np.array(window) / 2 + _GAP))


def draw_lines(window: Window, intensity: float, rng: np.random.Generator) -> tuple[Array, ...]:
    """t and p of lines x cos t + y sin t = p about the window's centre, and keys for `cut_by`."""
    reach, count = reach_of(window), rng.poisson(expected_lines(window, intensity))
    turns, offsets = rng.uniform(0, np.pi, count), rng.uniform(-reach, reach, count)
    return turns, offsets, rng.integers(2**63, size=count + 1)


def poisson_lines(window: Window, intensity: float, rng: np.random.Generator) -> Tessellation:
    """Lines x cos t + y sin t = p, with `intensity` per unit of t and p."""
    return cut_by(window, *draw_lines(window, intensity, rng))


def cut_by(window: Window, turns: Array, offsets: Array, keys: Array) -> Tessellation:
    """The cells between lines that meet the disk. The last key is that of the extra line."""
    centre, reach = np.array(window) / 2, reach_of(window)
    turns, offsets = np.append(turns, 0), np.append(offsets, -centre[0] - _GAP)
    normals = np.column_stack([np.cos(turns), np.sin(turns)])
    along = np.column_stack([-normals[:, 1], normals[:, 0]])
    feet = offsets[:, None] * normals

    # Walk along each line. A cell's name is the XOR of the keys of the lines that it lies beyond.
    approach = np.sin(turns - turns[:, None])
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = (offsets - offsets[:, None] * np.cos(turns - turns[:, None])) / approach
    np.fill_diagonal(crossings, np.inf)
    at_start = np.bitwise_xor.reduce(np.where(approach < 0, keys, 0), axis=1, keepdims=True)
    order = np.argsort(crossings, axis=1)
    names = np.bitwise_xor.accumulate(np.hstack([at_start, keys[order[:, :-1]]]), axis=1)
    half_chord = np.sqrt(reach**2 - offsets**2)[:, None]
    ends = np.clip(np.take_along_axis(crossings, order, axis=1), -half_chord, half_chord)
    starts = np.hstack([-half_chord, ends[:, :-1]])

    line, piece = np.nonzero(starts < ends)
    points = [centre + feet[line] + t[line, piece, None] * along[line] for t in (starts, ends)]
    behind = names[line, piece]
    return Tessellation(window, np.hstack(points), np.column_stack([behind ^ keys[line], behind]))
