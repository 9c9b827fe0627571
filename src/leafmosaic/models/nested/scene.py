"""Which leaf shows at each subpixel, and whose part it is."""

import logging
import math
from dataclasses import dataclass

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.geometry import parts
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import COS, RADIUS, SIN, X, Y, from_germs
from leafmosaic.geometry.lanes import TILE
from leafmosaic.geometry.leaves import leaves_per_layer
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw

_BATCH = 256
_DRAWS_PER_SECOND = 2e7
"""Of long thin parts, roughly."""
_ANNOUNCED_SECONDS = 5


@dataclass(frozen=True)
class Layout:
    """All that decides a scene. Lengths are in pixels, and radii are those of equal disks."""

    supersample: int
    objects: PowerLaw
    bands: tuple[tuple[float, float], ...]
    """The least and the greatest radius at each level of parts."""
    aspect: float
    cover: float
    twigs: float
    twig_aspect: float
    concavity: float
    stretch: float
    upright: float
    axial: float

    @property
    def shape(self) -> Shape:
        return Shape.of("disk" if self.aspect == 1 else "ellipse", self.aspect)

    def long_radii(self, scale: float = 1.0) -> PowerLaw:
        """The law of half an object's long axis, in units of which a pixel has `scale`."""
        scale /= math.sqrt(self.aspect)
        return PowerLaw(self.objects.low * scale, self.objects.high * scale, self.objects.exponent)

    @property
    def nested(self) -> int:
        """The levels of parts that fall on each parent apart: all but a last one of grain.

        Grain has radii from under a pixel. It falls on whole objects, across their parts, since a
        process for each of those would take four times as long as all the rest.
        """
        return len(self.bands) - any(low < 1 for low, _ in self.bands)

    def falls(self, level: int) -> list[tuple[float, float, float]]:
        """The layers, aspect and concavity of twigs, which lie in front, and of other parts."""
        if level == self.nested:
            return [(self.cover, self.aspect, 0.0)]
        return [(self.twigs, self.twig_aspect, 0.0), (self.cover, self.aspect, self.concavity)]

    def directions(self, uniform: Array) -> Array:
        """Objects' directions: drawn to both axes, then to the upright, by wrapped Cauchy laws."""
        angle = np.pi * uniform
        for fold, pull in ((4, self.axial), (2, -self.upright)):
            angle = angle - 2 / fold * np.angle(1 + pull * np.exp(1j * fold * angle))
        return angle

    def stretches(self, uniform: Array) -> Array:
        return self.stretch**uniform

    def expected_parts(self, pixels: float) -> float:
        """Roughly how many parts show."""
        return sum(pixels * min(self.cover + self.twigs, 2) / (6 * low**2) for low, _ in self.bands)


@dataclass(frozen=True)
class Scene:
    plane: Array
    """The row of `tree` that shows at each subpixel, below any grain."""
    grain: Array
    """That of the grain, or else the object's."""
    nested: int
    """As in the layout."""
    tree: parts.Tree
    ends: Array
    """How many rows belong to the objects, and then to all levels up to each."""
    depths: Array
    """The layers of leaves in front of each object: exponential with mean 1 at a point."""


def lay(layout: Layout, window: Size, rng: np.random.Generator) -> Scene:
    """A scene of `window` subpixels."""
    planes = np.empty(2 * math.prod(window) + parts.LANES, np.int32)
    planes = planes[: -parts.LANES].reshape(2, *window)
    grains, extents, depths, keys, uniform = _lay_objects(layout, planes[1], rng)
    count = len(depths)
    laws = layout.directions(uniform[0]), layout.stretches(uniform[1])
    aspects = {layout.aspect, layout.twig_aspect} if layout.bands else set()
    forms = {aspect: parts.outlines(*laws, aspect) for aspect in aspects}
    slopes = np.array([-grains[SIN], grains[COS]]) / (grains[RADIUS] * layout.aspect)
    pixels = math.prod(window) / layout.supersample**2
    rows = count + 1024 + int(1.5 * layout.expected_parts(pixels))
    tree, planes[0] = parts.Tree.empty(rows), planes[1]
    tree.links[:count] = np.column_stack([np.full(count, -1), np.arange(count), extents])
    tree.keys[:count] = keys
    tree.ramps[:count] = np.column_stack([-(slopes * grains[[X, Y]]).sum(axis=0), *slopes])
    ends = [count]
    for level, band in enumerate(layout.bands):
        plane, parents, used = planes[0], ends[-1], ends[-1]
        if level == layout.nested:  # grain falls on whole objects, on a plane of its own
            plane, parents, tree.links[:count, parts.BARE] = planes[1], count, extents[:, -1]
        low, high = (radius * layout.supersample for radius in band)
        for kind, (layers, aspect, concavity) in enumerate(layout.falls(level)):
            if layers:
                fall = parts.Fall(forms[aspect], low, high, layers, concavity, 2 * level + kind + 1)
                _announce(fall.expected_draws(tree.links[:parents]), level)
                tree, used = fall.onto(plane, tree, parents, used)
        ends.append(used)
    tree = parts.Tree(*(column[: ends[-1]] for column in tree))
    return Scene(planes[0], planes[1], layout.nested, tree, np.array(ends), depths)


def _announce(draws: float, level: int) -> None:
    """Warn of a long wait. The work depends on the leaves so far, not on the keys alone."""
    if (seconds := draws / _DRAWS_PER_SECOND) > _ANNOUNCED_SECONDS:
        logging.getLogger(__name__).warning(
            f"nested_leaves: drawing {draws:.1g} parts at level {level + 2} takes about "
            f"{seconds:.0f} s. To be quicker, lower size, model.stretch, model.twigs or "
            "model.cover, or raise model.aspect or model.twig_aspect"
        )


def _lay_objects(layout: Layout, plane: Array, rng: np.random.Generator) -> tuple[Array, ...]:
    """Number the objects on `plane` from 0. Return their grains, extents, depths and draws.

    Hidden leaves are drawn too, since they count towards the depth.
    """
    radii, shape, window = layout.long_radii(layout.supersample), layout.shape, plane.shape
    sensor = Sensor(window, 1, sigma=None, channels=0, labels=False)
    sensor.labels = plane
    germs, per_layer = Germs(window[::-1], radii), leaves_per_layer(window[::-1], radii, shape)
    shown, depth = [], 0.0
    while sensor.screen.uncovered:
        grains = from_germs(germs.draw(rng, _BATCH), shape, rng)
        depths = depth + rng.standard_exponential(_BATCH).cumsum() / per_layer
        keys = rng.integers(2**64, size=_BATCH, dtype=np.uint64)
        uniform, depth = rng.random((2, _BATCH)), depths[-1]
        for fragments in sensor.screen.paint(grains, shape):
            sensor.add(fragments, np.empty((0, fragments.grains)))
            own = fragments.columns
            extents = _extents(fragments.places, fragments.grains, window)
            shown.append((grains[:, own], extents, depths[own], keys[own], uniform[:, own]))
    grains, extents, depths, keys, uniform = (np.hstack(each) for each in zip(*shown, strict=True))
    plane -= 1
    return grains, extents.T, depths, keys, uniform


def _extents(places: Array, count: int, window: Size) -> Array:
    """The top, bottom, left and right of the tiles in which each grain shows, and its area."""
    *tiles, grains, areas = places[places[:, 3] > 0].T.astype(np.int64)
    starts = np.searchsorted(grains, np.arange(count))
    return np.array(
        [
            np.minimum((extreme.reduceat(along, starts) + past) * TILE, side)
            for along, side in zip(tiles, window, strict=True)
            for past, extreme in enumerate((np.minimum, np.maximum))
        ]
        + [np.add.reduceat(areas, starts)]
    )
