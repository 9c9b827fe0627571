"""numpy's uniform and normal numbers from SFC64, bit for bit, at a third of the cost.

numpy calls its bit generator through a pointer for each number. Here the state stays in registers.
With numpy's own, the default cascade takes 1.5 times as long, and 1.3 times for its normals alone.

The ziggurat's tables come from a private module of numba. If that goes, numpy draws the normals,
and they stay the same. numba's documented `Generator` will not do: its float32 normals part from
numpy's in about 3 of 100 runs of a million.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import inline, kernel

try:
    from numba.np.random import _constants as ziggurat

    _WIDTHS = np.concatenate([ziggurat.wi_double, -ziggurat.wi_double])
    """Of the ziggurat's layers, with the sign that the next bit gives."""
    _INSIDE, _HEIGHTS = ziggurat.ki_double.astype(np.int64), ziggurat.fi_double
    _TAIL, _PER_TAIL = float(ziggurat.ziggurat_nor_r), float(ziggurat.ziggurat_nor_inv_r)
    _NARROW_WIDTHS = np.concatenate([ziggurat.wi_float, -ziggurat.wi_float])
    """The same for float32, each of which takes half a word."""
    _NARROW_INSIDE, _NARROW_HEIGHTS = ziggurat.ki_float.astype(np.int64), ziggurat.fi_float
    _NARROW_TAIL, _NARROW_PER_TAIL = ziggurat.ziggurat_nor_r_f, ziggurat.ziggurat_nor_inv_r_f
    _HAS_TABLES = True
except (ImportError, AttributeError):
    _HAS_TABLES = False

_UNIT, _NARROW_UNIT = 2.0**-53, np.float32(2.0**-24)
_FEWEST = 2048
"""Fewer numbers do not repay the fetching of the state."""


class BulkGenerator(np.random.Generator):
    """Gives what `Generator(SFC64(seed))` gives."""

    def __init__(self, seed: Any) -> None:
        super().__init__(np.random.SFC64(seed))

    def random(self, size: Any = None, *others: Any, **options: Any) -> Any:
        if size is None or others or options:
            return super().random(size, *others, **options)
        return fill_uniform(self, np.empty(size))

    def standard_normal(self, size: Any = None, *others: Any, **options: Any) -> Any:
        if size is None or others or options:
            return super().standard_normal(size, *others, **options)
        return fill_normal(self, np.empty(size))


def fill_uniform(rng: np.random.Generator, numbers: Array) -> Array:
    """`rng.random(out=numbers)`, for contiguous float64 or float32 numbers and any generator."""
    if _is_no_gain(rng, numbers):
        return rng.random(out=numbers, dtype=numbers.dtype)
    return _filled(rng, _uniforms if numbers.itemsize == 8 else _narrow_uniforms, numbers)


def fill_normal(rng: np.random.Generator, numbers: Array) -> Array:
    """The same for `rng.standard_normal`."""
    if _is_no_gain(rng, numbers) or not _HAS_TABLES:
        return rng.standard_normal(out=numbers, dtype=numbers.dtype)
    return _filled(rng, _normals if numbers.itemsize == 8 else _narrow_normals, numbers)


def _is_no_gain(rng: np.random.Generator, numbers: Array) -> bool:
    return numbers.size < _FEWEST or type(rng.bit_generator) is not np.random.SFC64


def _filled(rng: Any, fill: Callable[[Array, int, Array], int], numbers: Array) -> Array:
    """A kernel takes and returns the half of a word that is left over, or else -1."""
    with rng.bit_generator.lock:
        state = rng.bit_generator.state
        spare = state["uinteger"] if state["has_uint32"] else -1
        spare = fill(state["state"]["state"], spare, numbers.reshape(-1))
        state["has_uint32"], state["uinteger"] = int(spare >= 0), max(spare, 0)
        rng.bit_generator.state = state
    return numbers


@inline
def _next(state: Any) -> Any:
    """64 random bits, and the state after them."""
    a, b, c, counter = state
    bits = a + b + counter
    turned = (c << np.uint64(24)) | (c >> np.uint64(40))
    after = b ^ (b >> np.uint64(11)), c + (c << np.uint64(3)), turned + bits, counter + np.uint64(1)
    return bits, after


@inline
def _uniform(state: Any) -> Any:
    bits, state = _next(state)
    return np.int64(bits >> np.uint64(11)) * _UNIT, state


@kernel
def _uniforms(words: Array, spare: int, numbers: Array) -> int:
    state = words[0], words[1], words[2], words[3]
    for k in range(len(numbers)):
        numbers[k], state = _uniform(state)
    words[0], words[1], words[2], words[3] = state
    return spare


@kernel
def _normals(words: Array, spare: int, numbers: Array) -> int:
    """Marsaglia and Tsang's ziggurat."""
    state, done = (words[0], words[1], words[2], words[3]), 0
    while done < len(numbers):
        bits, state = _next(state)
        layer, place = bits & np.uint64(255), np.int64(bits >> np.uint64(9)) & (2**52 - 1)
        x = place * _WIDTHS[bits & np.uint64(511)]
        if place >= _INSIDE[layer]:
            if layer:
                u, state = _uniform(state)
                height = (_HEIGHTS[np.int64(layer) - 1] - _HEIGHTS[layer]) * u + _HEIGHTS[layer]
                if height >= math.exp(-0.5 * x * x):
                    continue
            else:
                beyond = y = 0.0
                while y + y <= beyond * beyond:
                    u, state = _uniform(state)
                    v, state = _uniform(state)
                    beyond, y = -_PER_TAIL * math.log1p(-u), -math.log1p(-v)
                x = -(_TAIL + beyond) if place & 256 else _TAIL + beyond
        numbers[np.uint64(done)] = x
        done += 1
    words[0], words[1], words[2], words[3] = state
    return spare


@inline
def _half(state: Any, spare: int) -> Any:
    """32 random bits, and the state and the spare half after them."""
    if spare >= 0:
        return spare, state, -1
    bits, state = _next(state)
    return np.int64(bits & np.uint64(2**32 - 1)), state, np.int64(bits >> np.uint64(32))


@inline
def _narrow_uniform(state: Any, spare: int) -> Any:
    bits, state, spare = _half(state, spare)
    return np.float32(bits >> 8) * _NARROW_UNIT, state, spare


@kernel
def _narrow_uniforms(words: Array, spare: int, numbers: Array) -> int:
    state = words[0], words[1], words[2], words[3]
    for k in range(len(numbers)):
        numbers[k], state, spare = _narrow_uniform(state, spare)
    words[0], words[1], words[2], words[3] = state
    return spare


@kernel
def _narrow_normals(words: Array, spare: int, numbers: Array) -> int:
    state, done = (words[0], words[1], words[2], words[3]), 0
    while done < len(numbers):
        bits, state, spare = _half(state, spare)
        layer, place = bits & 255, bits >> 9
        x = np.float32(place) * _NARROW_WIDTHS[bits & 511]
        if place >= _NARROW_INSIDE[layer]:
            if layer:
                u, state, spare = _narrow_uniform(state, spare)
                low = _NARROW_HEIGHTS[layer]
                if (_NARROW_HEIGHTS[layer - 1] - low) * u + low >= math.exp(-0.5 * x * x):
                    continue
            else:
                beyond = y = np.float32(0)
                while y + y <= beyond * beyond:
                    u, state, spare = _narrow_uniform(state, spare)
                    v, state, spare = _narrow_uniform(state, spare)
                    beyond, y = -_NARROW_PER_TAIL * np.log1p(-u), -np.log1p(-v)
                x = -(_NARROW_TAIL + beyond) if place & 256 else _NARROW_TAIL + beyond
        numbers[np.uint64(done)] = x
        done += 1
    words[0], words[1], words[2], words[3] = state
    return spare
