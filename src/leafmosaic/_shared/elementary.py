"""Powers and logarithms as plain series, which vectorise. numpy's are slower without AVX-512."""

import math
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.jit import kernel

_LN2 = math.log(2)
_ROOT_OF_HALF = int(np.array(math.sqrt(0.5)).view(np.int64))


@kernel
def powers_of_two(logs: Array, factor: Any, out: Array) -> None:
    """2^(factor logs) in float32, to 3e-7, for products up to 0. It stops at 2^-126."""
    one, least = np.float32(1), np.float32(-126)
    for k in range(len(logs)):
        exponent = factor * logs[k]
        exponent = exponent if exponent > least else least
        whole = np.rint(exponent)
        x, series = (exponent - whole) * np.float32(_LN2), one
        for n in range(6, 0, -1):
            series = one + series * (x * np.float32(1 / n))
        out[k] = series * np.int32(np.int32(whole) + 127 << 23).view(np.float32)


@kernel
def logarithms(values: Array, out: Array) -> None:
    """Of float64, to a few last digits. It is NaN unless the value is finite and above 1e-307."""
    for k in range(len(values)):
        value = np.float64(values[k])
        bits = value.view(np.int64)
        octaves = (bits - _ROOT_OF_HALF) >> 52
        near_one = np.int64(bits - (octaves << 52)).view(np.float64)
        x, series = (near_one - 1) / (near_one + 1), 0.0
        for n in range(19, 0, -2):
            series = series * (x * x) + 2 / n
        log = np.int32(octaves) * _LN2 + x * series
        out[k] = log if (value > 1e-307) & (value < np.inf) else np.nan
