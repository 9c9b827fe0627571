"""Fills leaves with smaller leaves, on one plane that holds the innermost leaf at each subpixel.

Each parent has a Poisson process of its own, which falls front to back for a given time and is
clipped to the parent. What it leaves bare stays the parent's, and is filled at the next level.
Random numbers are hashes of the parent's key, so a small change of a parameter makes a small
change of the picture.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import inline, kernel
from leafmosaic.geometry.lanes import (
    address_of,
    count_bits,
    leading_zeros,
    prefetch,
    spread,
    store_where,
    trailing_zeros,
)

LANES = 16
"""Subpixels taken at a time. The plane's memory must run on for so many past its end."""
TURNS = 32
"""A part's own direction is one of so many, evenly spaced."""

PARENT, OBJECT, TOP, BOTTOM, LEFT, RIGHT, BARE = range(7)
"""The columns of `Tree.links`. Four bound a leaf, and the last counts its bare subpixels."""

_WIDE, _TALL, _SHEAR, _BITE_X, _BITE_Y, _RAMP_X, _RAMP_Y, _SQUEEZE = range(8)
_HALF = LANES // 2
"""Lanes of one AVX2 register. Most parts need no more."""
_GROUP = 64
"""So many leaves are drawn and then painted: one loop for both would stall at every branch."""
_BAND = 16
"""A large leaf is crossed so many rows at a time, which the cache can follow."""
_TURN = np.uint64(59)
"""The bits of a key from this one up choose the turn."""
_LONGEST = 600.0
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Tree(NamedTuple):
    """A row for each leaf. Objects come first, and every parent comes before its parts."""

    links: Array
    keys: Array
    """64 random bits."""
    ramps: Array
    """(c, a, b): c + a x + b y runs from -1 to 1 across the leaf's own short axis."""

    @classmethod
    def empty(cls, rows: int) -> "Tree":
        return cls(np.empty((rows, 7), np.int32), np.empty(rows, np.uint64), np.empty((rows, 3)))

    def doubled(self) -> "Tree":
        """A copy with room for as many rows again."""
        return Tree(*(np.concatenate([column, np.empty_like(column)]) for column in self))


def outlines(directions: Array, stretches: Array, aspect: float) -> Array:
    """The constants of each object's ellipses of area pi: (object, turn, constant).

    An ellipse of `aspect` is turned, then stretched along the object's direction at equal area.
    """
    turns = 2 * np.pi * np.arange(TURNS) / TURNS
    root, along = np.sqrt(stretches)[:, None], np.exp(1j * directions)[:, None]
    long, short = (
        along * (axis.real * root + 1j * axis.imag / root)
        for axis in (np.exp(1j * turns) / math.sqrt(aspect), 1j * np.exp(1j * turns) * aspect**0.5)
    )
    wide, tall = np.hypot(long.real, short.real), np.hypot(long.imag, short.imag)
    shear = (long.real * long.imag + short.real * short.imag) / tall**2
    columns = wide, tall, shear, short.real, short.imag, -long.imag, long.real, tall**-4
    return np.stack(columns, axis=-1)


@dataclass(frozen=True)
class Fall:
    """So many `layers` of parts, whose radii follow the cubic law from `low` to `high`."""

    forms: Array
    """Their `outlines`."""
    low: float
    high: float
    layers: float
    concavity: float
    salt: int
    """It tells this fall from others on the same parents."""

    @cached_property
    def _law(self) -> tuple[float, float, float, float]:
        """`low`, and the integrals of r^-3, r^-2 and r^-1, which weigh (W + 2 a r) (H + 2 b r)."""
        low, high = float(self.low), self.high
        return low, (low**-2 - high**-2) / 2, 1 / low - 1 / high, math.log(high / low)

    @cached_property
    def _reaches(self) -> Array:
        """a and b of each object: how far its parts of radius 1 can reach along x and y."""
        return self.forms[..., : _TALL + 1].max(axis=1)

    def onto(self, plane: Array, tree: Tree, parents: int, used: int) -> tuple[Tree, int]:
        """Fall on each of the first `parents` leaves, behind the parts that are there.

        Return the tree, which is a longer one if need be, and the number of rows now used.
        """
        group = np.empty((_GROUP, 3)), np.empty((_GROUP, 4), np.int64), np.empty(_GROUP, np.uint64)
        rate, first = self.layers / (math.pi * self._law[3]), 0
        laws = self.forms, self._reaches, self._law, rate, float(self.concavity), self.salt
        while True:  # a parent that was cut short begins again, and its parts so far take nothing
            first, used = _fill(
                plane, tree.links, tree.keys, tree.ramps, first, parents, used, *laws, *group
            )
            if first == parents:
                return tree, used
            tree = tree.doubled()

    def expected_draws(self, links: Array) -> float:
        """About how many parts are drawn for these parents. Most long thin ones miss."""
        links = links[links[:, BARE] > 0]
        (a, b), (_, m0, m1, m2) = self._reaches[links[:, OBJECT]].T, self._law
        width, height = links[:, RIGHT] - links[:, LEFT], links[:, BOTTOM] - links[:, TOP]
        mass = m0 * width * height + 2 * (width * b + height * a) * m1 + 4 * a * b * m2
        until_covered = np.log(links[:, BARE]) + np.euler_gamma
        return float(np.minimum(until_covered, self.layers) @ mass) / (math.pi * m2)


@kernel
def _fill(
    plane: Array,
    links: Array,
    keys: Array,
    ramps: Array,
    first_parent: int,
    parents: int,
    used: int,
    forms: Array,
    reaches: Array,
    law: tuple[float, float, float, float],
    rate: float,
    concavity: float,
    salt: int,
    places: Array,
    boxes: Array,
    drawn: Array,
) -> tuple[int, int]:
    """Return the parent at which the tree was full, or else `parents`, and the rows used."""
    low, m0, m1, m2 = law
    inverse = 1 / low
    for parent in range(first_parent, parents):
        owner, top, bottom = links[parent, OBJECT], links[parent, TOP], links[parent, BOTTOM]
        left, right = links[parent, LEFT], links[parent, RIGHT]
        width, height = right - left - 1, bottom - top - 1
        a, b, own = reaches[owner, _WIDE], reaches[owner, _TALL], forms[owner]
        inner = width * height * m0
        sides = inner + 2 * (width * b + height * a) * m1
        mass = sides + 4 * a * b * m2
        time, product, state = rate * mass, 0.0, _mix(keys[parent] + np.uint64(salt))
        while (time > 0 or product >= 1) and links[parent, BARE]:
            if product < 1:  # Knuth's Poisson count, in stretches of time that fit in a float
                product, time = math.exp(min(time, _LONGEST)), time - _LONGEST
            count = np.uint64(0)
            for _ in range(_GROUP):
                state += _GOLDEN
                first = _mix(state)
                product *= _high_half(first)
                if product < 1:
                    break
                second = _mix(first)
                key = _mix(second)
                term, u = _low_half(first) * mass, _high_half(key * _GOLDEN)
                cubic, square = inverse * inverse - 2 * m0 * u, (inverse - m1 * u) ** 2
                radius = 1 / math.sqrt(square + (cubic - square) * (term < inner))
                if term >= sides:
                    radius = low * math.exp(m2 * u)
                x = left + 0.5 - a * radius + _high_half(second) * (width + 2 * a * radius)
                y = top + 0.5 - b * radius + _low_half(second) * (height + 2 * b * radius)
                wide, tall = own[key >> _TURN, _WIDE] * radius, own[key >> _TURN, _TALL] * radius
                box = boxes[count]
                box[0], box[1] = max(_index(y - tall), top), min(_index(y + tall), bottom)
                box[2], box[3] = max(_index(x - wide), left), min(_index(x + wide), right)
                places[count, 0], places[count, 1], places[count, 2] = x, y, radius
                drawn[count] = key
                count += np.uint64((box[0] < box[1]) & (box[2] < box[3]))
                for row in range(6):
                    prefetch(plane, (box[0] + row) * plane.shape[1] + box[2])
            if used + _GROUP > len(keys):
                return parent, used
            for k in range(count):
                form = own[drawn[k] >> _TURN]
                x, y, radius = places[k, 0], places[k, 1], places[k, 2]
                shows = _paint(plane, links, parent, used, form, boxes[k], x, y, radius, concavity)
                links[used, PARENT], links[used, OBJECT], keys[used] = parent, owner, drawn[k]
                slope_x, slope_y = form[_RAMP_X] / radius, form[_RAMP_Y] / radius
                ramps[used, 0] = -slope_x * x - slope_y * y
                ramps[used, 1], ramps[used, 2] = slope_x, slope_y
                used += shows
    return parents, used


@inline
def _paint(
    plane: Array,
    links: Array,
    parent: int,
    part: int,
    form: Array,
    box: Array,
    x: float,
    y: float,
    radius: float,
    concavity: float,
) -> bool:
    """Give `part` what it covers of the bare parent, and record its bounds. Does any of it show?"""
    top, bottom, left, right = box[0], box[1], box[2], box[3]
    shift, one = 2 * (1 - concavity) * radius, np.float32(1)
    bite_x, bite_y = np.float32(shift * form[_BITE_X]), np.float32(shift * form[_BITE_Y])
    widest = (form[_TALL] * radius) ** 2 * form[_SQUEEZE]
    ellipse = np.float32(form[_SHEAR]), np.float32(widest), np.float32(form[_SQUEEZE])
    first_row, end_row, first, end, area = bottom, 0, right, 0, 0
    room = math.sqrt(widest) + 1
    for upper in range(top, bottom, _BAND):
        lower, rows = min(upper + _BAND, bottom), 0
        # A slanted twig fills little of its box.
        high, low = x + form[_SHEAR] * (upper - y), x + form[_SHEAR] * (lower - y)
        skipped = max(_index(min(high, low) - room) - left, 0) & -LANES
        for at in range(left + skipped, min(_index(max(high, low) + room), right), LANES):
            dx, dy, columns = np.float32(at + 0.5 - x), np.float32(upper + 0.5 - y), 0
            for row in range(lower - upper):
                offset, inside = (upper + row) * plane.shape[1] + at, _chord(ellipse, dx, dy)
                if concavity > 0:
                    bite = _chord(ellipse, dx - bite_x, dy - bite_y)
                    taken = _claim(plane, offset, right - at, parent, part, inside, bite)
                else:
                    taken = _claim(plane, offset, right - at, parent, part, inside, None)
                columns, rows, dy = columns | taken, rows | (taken != 0) << row, dy + one
                area += count_bits(taken)
            first = min(first, at + trailing_zeros(columns) if columns else right)
            end = max(end, at + 64 - leading_zeros(columns) if columns else 0)
        first_row = min(first_row, upper + trailing_zeros(rows) if rows else bottom)
        end_row = max(end_row, upper + 64 - leading_zeros(rows) if rows else 0)
    links[part, TOP], links[part, BOTTOM] = first_row, end_row
    links[part, LEFT], links[part, RIGHT] = first, end
    links[part, BARE] = area
    links[parent, BARE] -= area
    return end > 0


@inline
def _chord(ellipse: tuple[Any, Any, Any], dx: Any, dy: Any) -> tuple[Any, Any]:
    """(a, b): lane k of a row that starts at (dx, dy) from the centre is in if (a + k)^2 < b."""
    shear, widest, squeeze = ellipse
    return dx - shear * dy, widest - squeeze * dy * dy


@inline
def _index(position: float) -> int:
    """The first subpixel whose centre is at or past `position`."""
    return int(np.int64(np.ceil(position - 0.5)))


@inline
def _mix(word: Any) -> Any:
    """The output function of SplitMix64."""
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)


@inline
def _high_half(word: Any) -> Any:
    return (np.int64(word >> np.uint64(32)) + 0.5) * 2.0**-32


@inline
def _low_half(word: Any) -> Any:
    return _high_half(word << np.uint64(32))


def _on_chord(builder: Any, chord: Any, lanes: range) -> Any:
    start, limit = (spread(builder, builder.extract_value(chord, k), _HALF) for k in range(2))
    places = builder.fadd(start, start.type([float(k) for k in lanes]))
    return builder.fcmp_ordered("<", builder.fmul(places, places), limit)


@intrinsic
def _claim(
    context: Any, plane: Any, offset: Any, count: Any, old: Any, new: Any, chord: Any, bite: Any
) -> Any:
    """Turn `old` into `new` on a chord, less any `bite`, in `count` lanes from plane.flat[offset].

    Return the bits of those lanes.
    """

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        int32, int64 = ir.IntType(32), ir.IntType(64)
        count, old, new = (spread(builder, builder.trunc(k, int32), _HALF) for k in values[2:5])

        def half(lanes: range) -> Any:
            first = values[0], builder.add(values[1], int64(lanes.start))
            address = address_of(context, builder, signature, first, old.type)
            held = builder.load(address, align=4, typ=old.type)
            taken = builder.icmp_signed("<", count.type(list(lanes)), count)
            taken = builder.and_(taken, builder.icmp_signed("==", held, old))
            taken = builder.and_(taken, _on_chord(builder, values[5], lanes))
            if bite != types.none:
                taken = builder.and_(taken, builder.not_(_on_chord(builder, values[6], lanes)))
            store_where(builder, taken, new, held, address)
            bits = builder.zext(builder.bitcast(taken, ir.IntType(_HALF)), int64)
            return builder.shl(bits, int64(lanes.start))

        low, low_block = half(range(_HALF)), builder.block
        with builder.if_then(builder.icmp_signed(">", values[2], int64(_HALF))):
            both, both_block = builder.or_(low, half(range(_HALF, LANES))), builder.block
        bits = builder.phi(int64)
        bits.add_incoming(low, low_block)
        bits.add_incoming(both, both_block)
        return bits

    return types.int64(plane, *[types.int64] * 4, chord, bite), build
