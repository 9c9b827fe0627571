"""Samples are float32, unless that would lose what varies in them.

A sample of an unusual size or offset has a "span": its least and its greatest value. If the first
of a set has one, then all have a "gauge": an origin and a unit for statistics that bin or pool.
"""

import math

import numpy as np

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.errors import InputError

_MOST_OFFSET = 2**7
"""Over the range of the values. Up to here, float32 resolves that range into 2^16 steps."""
_ROUNDING = 2.0**-48
"""Floats that differ by less than this share are one number, computed in two ways."""
_USUAL_RANGES = (2.0**-10, 2.0**17)
_LIMIT = 1e30
"""Up to here, and down to its inverse, sums of float32 neither overflow nor vanish."""


def is_constant(source: np.dtype, low: float, high: float) -> bool:
    return not high - low > (_ROUNDING * max(-low, high) if source.kind == "f" else 0)


def _has_offset(low: float, high: float) -> bool:
    return bool(max(-low, high) > _MOST_OFFSET * (high - low))


def float_type(source: np.dtype, low: float, high: float) -> type[np.floating]:
    """What keeps values of the type `source` between these ends."""
    if np.can_cast(source, np.float32) or not _has_offset(low, high):
        return np.float32
    return np.float64 if source.kind == "f" or max(-low, high) <= 2**53 else np.longdouble


def require_resolved(name: str, low: int, high: int, resolution: float) -> None:
    """Refuse whole numbers whose differences would be lost at this relative `resolution`."""
    if 0 < high - low < resolution * max(-low, high):
        raise InputError(
            f"{name} runs from {low} to {high}, which is too narrow a range for numbers so large: "
            "subtract the offset first"
        )


def span(name: str, kept_as: np.dtype, low: float, high: float) -> Sample:
    """Nothing for usual values. Those that cannot be measured are refused."""
    largest = low if -low > high else high
    if abs(largest) > _LIMIT:
        raise InputError(
            f"{name} holds {largest:.4g}, and values past {_LIMIT:g} cannot be measured: rescale "
            f"them. If it marks missing data, use --ignore {largest:.4g}"
        )
    if high - low < 1 / _LIMIT:
        raise InputError(
            f"{name} varies by only {high - low:.2g}, and under {1 / _LIMIT:g} nothing can be "
            "measured: rescale its values"
        )
    is_usual = kept_as == np.float32 and _USUAL_RANGES[0] <= high - low <= _USUAL_RANGES[1]
    return {} if is_usual else {"span": np.array([low, high], float)}


def gauge(first: Sample) -> Sample:
    """The unit is a power of two and the origin a multiple of it, so that they round nothing."""
    if "span" not in first:
        return {}
    low, high = first["span"].tolist()
    unit = 2.0 ** math.floor(math.log2(max(high - low, math.ulp(high))))
    origin = unit * round((low + high) / 2 / unit) if _has_offset(low, high) else 0
    return {"gauge": np.array([origin, unit])}
