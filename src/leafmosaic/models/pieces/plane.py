"""One Poisson process of grains over a grid of square pieces, of which any piece can be drawn.

Grains arrive in time, the nearest first, at one germ per unit of area and time. A grain that lies
within one piece is that piece's own, and comes from its stream. Any other is shared, and comes
from the stream of the nearest node, where four pieces meet. Larger grains belong to the nodes of
ever coarser grids, so that a piece needs only the four nodes around it at each level.

These sets of grains are disjoint, and so are independent Poisson processes whose union is the
whole. Lengths are in subpixels, and a piece's screen has a margin all round.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import RADIUS, X, Y, from_germs
from leafmosaic.geometry.leaves import falling_leaves
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Draw
from leafmosaic.models.pieces.base import Grid, Piece, Streams

_COARSER = 4
"""Each level's nodes are this many times as far apart as those of the level before."""
_MOST_AT_A_NODE = 2**14
"""Time is cut into periods, in which no node expects more grains than this."""
_SPARE_LAYERS = 3, 20
"""Beyond ln(subpixels): layers that cover nearly every piece, and that cover every image."""


@dataclass(frozen=True)
class Process:
    """Grains that fall until there are `intensity` per square subpixel, which may be infinite."""

    sizes: PowerLaw
    shape: Shape
    values: Draw
    """Its last axis runs over the grains."""
    intensity: float

    def germs(self, window: Sequence[float]) -> Germs:
        return Germs(window, self.sizes, self.shape.reach)


class Shared(NamedTuple):
    """Shared grains. The last axis of each array runs over them."""

    times: Array
    grains: Array
    values: Array
    numbers: Array
    """From 0. No two grains of the plane have the same."""


class _Level(NamedTuple):
    pieces: int
    """From one node to the next."""
    sizes: PowerLaw
    rate: float
    """Grains drawn at a node in a unit of time."""
    first_node: int
    across: int


class Plane:
    """`process` over `grid`, whose pixels have `scale` subpixels along a side."""

    def __init__(
        self, process: Process, grid: Grid, scale: int, margin: int, rng: np.random.Generator
    ) -> None:
        self.process, self._pitch, self._margin = process, grid.step * scale, margin
        self.own_stream, self._node_stream = Streams(rng), Streams(rng)
        self._levels, self._nodes = self._stack_levels(grid)
        self._node = lru_cache(maxsize=4 * len(self._levels))(self._draw_node)

        layer = 1 / (process.shape.area * process.sizes.moment(2) or 1e-300)
        usual = min((math.log(self._pitch**2) + _SPARE_LAYERS[0]) * layer, process.intensity)
        whole = Germs([side * self._pitch for side in grid.shape], process.sizes)
        remedy = "lower size, or make the smallest shapes larger"
        limits.require_within(whole.measure * usual, limits.SHAPES_IN_PIECES, "shapes", remedy)
        busiest = max(level.rate for level in self._levels)
        self._period = min(usual, _MOST_AT_A_NODE / busiest)
        layers = math.log(math.prod(grid.size) * scale**2) + _SPARE_LAYERS[1]
        at_a_node = busiest * min(layers * layer, process.intensity)
        self.highest_number = int(at_a_node + 10 * math.sqrt(at_a_node) + 50) * self._nodes
        """A bound on the numbers of grains that show, but for a chance of about 1e-9."""

    def _stack_levels(self, grid: Grid) -> tuple[list[_Level], int]:
        """The levels that have grains, and their nodes in all. No grain reaches a second node."""
        levels, nodes, pieces, smallest = [], 0, 1, 0.0
        while smallest <= self.process.sizes.high:
            spacing, reach = pieces * self._pitch, self.process.shape.reach
            largest = (spacing / 2 - self._margin) / reach
            sizes, share = self.process.sizes.between(smallest, largest)
            if pieces == 1:  # such grains are shared only on the two joins through the node
                self._astride = Germs((2 * self._margin,), sizes, reach)
            area = spacing**2 if pieces > 1 else 2 * spacing * self._astride.measure
            if share:
                down, across = (-(-count // pieces) + 1 for count in grid.shape)
                levels.append(_Level(pieces, sizes, share * area, nodes, across))
                nodes += down * across
            pieces, smallest = pieces * _COARSER, largest
        return levels, nodes

    def _draw_node(self, level: _Level, node: int, period: int) -> tuple[Array, Array, Array]:
        """The times, grains and values of a node in one period, with the node as origin."""
        rng, shape = self._node_stream(node, period), self.process.shape
        count, spacing = rng.poisson(level.rate * self._period), level.pieces * self._pitch
        if level.pieces > 1:
            x, y = (rng.random((2, count)) - 0.5) * spacing
            germs = np.array([x, y, level.sizes.quantile(rng.random(count))])
        else:
            across, radii = self._astride.draw(rng, count)
            across -= self._margin
            along, upright = (rng.random(count) - 0.5) * spacing, rng.random(count) < 0.5
            germs = np.array([*np.where(upright, [across, along], [along, across]), radii])
            # A grain on both joins would otherwise have two chances to be drawn.
            germs = germs.compress(upright | (abs(along) >= shape.reach * radii + self._margin), 1)
        times = (rng.random(germs.shape[1:]) + period) * self._period
        return times, from_germs(germs, shape, rng), self.process.values(rng, len(times))

    def _periods(self, piece: Piece) -> Iterator[tuple[float, Shared]]:
        """The end of each period, and its shared grains that can meet the piece, in order."""
        drawn: dict[int, int] = {}
        pitch, margin, reach = self._pitch, self._margin, self.process.shape.reach
        half = pitch / 2 + margin
        for period in itertools.count():
            if period * self._period >= self.process.intensity:
                return
            end, parts = min((period + 1) * self._period, self.process.intensity), []
            for level, down, right in itertools.product(self._levels, (0, 1), (0, 1)):
                row, column = piece.row // level.pieces + down, piece.column // level.pieces + right
                node = level.first_node + row * level.across + column
                times, grains, values = self._node(level, node, period)
                x = grains[X] + ((column * level.pieces - piece.column) * pitch + margin)
                y = grains[Y] + ((row * level.pieces - piece.row) * pitch + margin)
                gap = np.maximum(abs(x - half), abs(y - half)) - half
                near = np.flatnonzero((gap < reach * grains[RADIUS]) & (times < end))
                grains = grains.take(near, axis=1)
                grains[X], grains[Y] = x[near], y[near]
                numbers = (near + drawn.get(node, 0)) * self._nodes + node
                drawn[node] = drawn.get(node, 0) + len(times)
                parts.append((times[near], grains, values.take(near, axis=-1), numbers))
            arrays = [np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)]
            order = np.argsort(arrays[0])
            yield end, Shared(*(array.take(order, axis=-1) for array in arrays))

    def _is_shared(self, grains: Array) -> Array:
        half = self._pitch / 2 + self._margin
        extent = np.maximum(abs(grains[X] - half), abs(grains[Y] - half))
        return extent + self.process.shape.reach * grains[RADIUS] > half - 2 * self._margin

    def in_any_order(
        self, piece: Piece, window: tuple[int, ...], rng: np.random.Generator
    ) -> Iterator[tuple[Array, Array]]:
        """Batches of grains and their values: all that can meet `window`, which is (x, y)."""
        process = self.process
        for _, shared in self._periods(piece):
            yield shared.grains, shared.values
        for batch in process.germs(window).poisson(rng, process.intensity):
            own = batch.compress(~self._is_shared(batch), axis=1)
            yield from_germs(own, process.shape, rng), process.values(rng, own.shape[1])

    def front_to_back(
        self, piece: Piece, screen: Screen, rng: np.random.Generator
    ) -> Iterator[tuple[Array, Array, Shared]]:
        """Batches of grains, until `screen` is covered or the process ends.

        With each come the shared grains of the period, and every grain's place among them or -1.
        """
        batches = falling_leaves(screen, self.process.sizes, self.process.shape, rng)
        now = 0.0
        for end, shared in self._periods(piece):
            first = 0
            while now < end and screen.uncovered:
                grains, area = next(batches)
                grains[RADIUS] *= ~self._is_shared(grains)  # the nodes draw these; 0 paints nothing
                # The last grain arrives after a gamma time, and the others uniformly before it.
                count, start = grains.shape[1], now
                arrival = start + rng.standard_gamma(count) / area
                now = min(arrival, end)
                last = int(np.searchsorted(shared.times, now))
                gaps = np.diff(np.hstack([start, shared.times[first:last], now, arrival]))
                ahead = rng.multinomial(count - 1, gaps / gaps.sum()).cumsum()
                own = count if arrival < end else ahead[-2]
                merged, columns = _inserted(
                    grains[:, :own], ahead[:-2], shared.grains[:, first:last]
                )
                places = np.full(merged.shape[1], -1)
                places[columns], first = np.arange(first, last), last
                yield merged, places, shared
            if not screen.uncovered:
                return


def _inserted(own: Array, ahead: Array, shared: Array) -> tuple[Array, Array]:
    """Put each shared grain behind so many own ones, and return the columns that they took.

    The own grains are independent and alike, so those that give way can simply go to the end.
    """
    merged, columns = np.hstack([own, shared]), ahead + np.arange(len(ahead))
    is_early = columns < own.shape[1]
    freed = np.delete(np.arange(len(ahead)), columns[~is_early] - own.shape[1]) + own.shape[1]
    merged[:, freed], merged[:, columns] = own[:, columns[is_early]], shared
    return merged, columns
