"""The light on a scene: parts inherit their parent's log-light and contrast."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel
from leafmosaic.geometry.parts import OBJECT, PARENT
from leafmosaic.models.nested.scene import Scene

CHOICES = 2**12
"""Every law is a table of so many values, of which twelve bits of a leaf's key choose one."""
_STEP, _GAIN, _RAMP, _COLOUR = (np.uint64(12 * k) for k in range(4))
_MASK = np.uint64(CHOICES - 1)
_BOUND = 2.0
"""The logarithm of a gain is a normal variable cut off at so many standard deviations."""
_PLAIN_GAIN = 0.03
_PLAIN_EDGE = 0.04
"""The share of objects over which plain ones give way to textured ones."""
_QUANTILES = (np.arange(CHOICES) + 0.5) / CHOICES


@cache
def _normal(bound: float) -> Array:
    tail = scipy.special.ndtr(-bound)
    values = scipy.special.ndtri(tail + (1 - 2 * tail) * _QUANTILES)
    return values / values.std()


def _skewed(skew: float) -> Array:
    """Mean 0 and variance 1."""
    values = _normal(np.inf) + skew * (_normal(np.inf) ** 2 - 1)
    return values / values.std()


def _gains(spread: float) -> Array:
    """Mean square 1."""
    gains = np.exp(spread * _normal(_BOUND))
    return gains / np.sqrt(np.mean(gains**2))


def _choice(keys: Array, field: np.uint64) -> Array:
    return (keys >> field & _MASK).astype(np.intp)


@dataclass(frozen=True)
class Lighting:
    """The laws of steps and gains. See config/model/nested_leaves.yaml."""

    object_step: float
    steps: tuple[float, ...]
    skew: float
    gain_spread: float
    part_gain_spread: float
    roughness_spread: float
    plain: float
    sky: float
    shading: float
    tint: float

    def _plainness(self) -> Array:
        edge = np.clip((self.plain - _QUANTILES) / _PLAIN_EDGE + self.plain, 0, 1)
        return edge * edge * (3 - 2 * edge)

    def object_gains(self) -> Array:
        """The equally likely gains of objects: the least are plain. Their mean square is 1."""
        gains = _gains(self.gain_spread) * _PLAIN_GAIN ** self._plainness()
        return gains / np.sqrt(np.mean(gains**2))

    def object_offsets(self) -> Array:
        """What an object adds to its log-light for being plain, in the order of the gains."""
        plainness = self._plainness()
        return self.sky * (plainness - plainness.mean())

    def on(self, scene: Scene, colours: Array | None) -> "Lit":
        """`colours` holds CHOICES rows of log-light, or is None for grey."""
        tree, count, levels = scene.tree, scene.ends[0], len(scene.ends) - 1
        coarse = scene.ends[scene.nested]
        keys, steps = tree.keys[:count], _skewed(self.skew)
        planes = np.empty((coarse, 4), np.float32)
        tints = np.empty((len(planes), 0 if colours is None else 3), np.float32)
        kinds = _choice(keys, _GAIN)
        planes[:count, 3] = self.object_gains()[kinds]
        ramps = self.shading * self.object_step * _normal(np.inf)[_choice(keys, _RAMP)]
        planes[:count, :3] = ramps[:, None] * tree.ramps[:count]
        planes[:count, 0] += self.object_offsets()[kinds]
        if colours is None:
            planes[:count, 0] += self.object_step * steps[_choice(keys, _STEP)]
            hues = np.empty((CHOICES, 0))
        else:
            tints[:count] = colours[_choice(keys, _COLOUR)]
            hues = colours - colours.mean(axis=1, keepdims=True)
            hues = np.ascontiguousarray(hues - hues.mean(axis=0))  # or `_inherit` compiles twice
        # Rough objects have more of their contrast in the fine levels, and smooth ones less.
        roughness = _choice(keys, np.uint64(48))
        grain = np.zeros(len(tree.keys), np.float32)
        for level, (first, end) in enumerate(pairwise(scene.ends)):
            tilts = _gains(self.roughness_spread * (level - (levels - 1) / 2))
            scales = self.steps[level] * tilts[roughness]
            if level == scene.nested:
                grain[first:] = steps[_choice(tree.keys[first:], _STEP)]
                grain[first:] *= scales[tree.links[first:, OBJECT]]
                break
            _inherit(
                *tree, first, end, scales, steps, _gains(self.part_gain_spread),
                self.shading * _normal(np.inf), self.tint * hues,
                planes, tints,
            )  # fmt: skip
        return Lit(scene, planes, tints, grain)


@dataclass(frozen=True)
class Lit:
    """A scene with the log-light of each leaf."""

    scene: Scene
    planes: Array
    """(c, a, b, gain): the log-light is c + a x + b y."""
    tints: Array
    """What each channel adds, if there is colour."""
    grain: Array
    """The steps of the grain, before the gain."""

    def log_light(self, top: int, bottom: int) -> Array:
        """(channel, row, column) for these rows of subpixels."""
        plane, fine = self.scene.plane[top:bottom], self.scene.grain[top:bottom]
        image = np.empty((max(self.tints.shape[1], 1), *plane.shape), np.float32)
        _look_up(plane, fine, top, self.planes, self.grain, image[0])
        if len(image) > 1:
            _tint(plane.ravel(), self.tints, *image.reshape(3, -1))
        return image


@kernel
def _inherit(
    links: Array,
    keys: Array,
    ramps: Array,
    first: int,
    end: int,
    scales: Array,
    steps: Array,
    gains: Array,
    slopes: Array,
    hues: Array,
    planes: Array,
    tints: Array,
) -> None:
    """A part's row is its parent's plus a step. The fourth column of `planes` is the gain."""
    for part in range(first, end):
        parent, key = links[part, PARENT], keys[part]
        size = planes[parent, 3] * scales[links[part, OBJECT]]
        slope = size * slopes[key >> _RAMP & _MASK]
        step = size * steps[key >> _STEP & _MASK]
        planes[part, 0] = planes[parent, 0] + step + slope * ramps[part, 0]
        planes[part, 1] = planes[parent, 1] + slope * ramps[part, 1]
        planes[part, 2] = planes[parent, 2] + slope * ramps[part, 2]
        planes[part, 3] = planes[parent, 3] * gains[key >> _GAIN & _MASK]
        for channel in range(tints.shape[1]):
            hue = hues[key >> _COLOUR & _MASK, channel]
            tints[part, channel] = tints[parent, channel] + size * hue


@kernel
def _look_up(
    plane: Array, fine: Array, top: int, planes: Array, grain: Array, image: Array
) -> None:
    for row in range(plane.shape[0]):
        y, x = np.float32(top + row + 0.5), np.float32(0.5)
        for column in range(plane.shape[1]):
            leaf = np.uint32(plane[row, column])
            value = planes[leaf, 0] + planes[leaf, 1] * x + planes[leaf, 2] * y
            image[row, column] = value + planes[leaf, 3] * grain[np.uint32(fine[row, column])]
            x += np.float32(1)


@kernel
def _tint(plane: Array, tints: Array, red: Array, green: Array, blue: Array) -> None:
    """`red` comes in holding what the channels share."""
    for k in range(len(plane)):
        leaf, value = np.uint32(plane[k]), red[k]
        red[k], green[k] = value + tints[leaf, 0], value + tints[leaf, 1]
        blue[k] = value + tints[leaf, 2]
