"""Logarithmic bins, so that one histogram serves images of any contrast.

Each octave is cut into 2^bits equal bins, which makes a bin's number the leading bits of a float32.
Bin 0 runs from 0 to 2^-20, and the last one also takes whatever lies beyond 2^20.
"""

from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import inline
from leafmosaic._shared.parameters import Count

_LOWEST, _OCTAVES = -20, 40
_BIAS, _MANTISSA_BITS = 127, 23


def _rising(values: tuple[int, ...]) -> tuple[int, ...]:
    if any(a >= b for a, b in pairwise(values)):
        raise ValueError("the values must rise")
    return values


Rising = Annotated[tuple[Count, ...], Field(min_length=1), AfterValidator(_rising)]
Lengths = Annotated[
    tuple[Count, ...], Field(min_length=1, max_length=1024), AfterValidator(_rising)
]
"""Scales or lags, in pixels."""


def edges(bits: int) -> Array:
    octave, step = np.divmod(np.arange((_OCTAVES << bits) + 1), 1 << bits)
    return np.append(0, np.ldexp(1 + step / (1 << bits), octave + _LOWEST))


def middles(bits: int) -> Array:
    """The size of the values in each bin. Those of the first are taken to be as good as 0."""
    ends = edges(bits)
    return np.append(ends[1] ** 2, (ends[2:] + ends[1:-1]) / 2)


@inline
def bin_of(value: float, bits: int) -> int:
    """The bin of the absolute value."""
    pattern = np.int64(np.float32(value).view(np.int32)) & 0x7FFFFFFF
    number = (pattern >> (_MANTISSA_BITS - bits)) - ((_BIAS + _LOWEST) << bits) + 1
    return min(max(number, 0), _OCTAVES << bits)  # type: ignore[return-value]
