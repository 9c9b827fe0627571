"""Colours that come as numbers: a list of colours, a photograph's array, or several."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io import images
from leafmosaic.io.frame import MOST_CHANNELS
from leafmosaic.models.colours.photographs import thinned

_SHAPES = "(colours, 3), (rows, columns[, channels]) or (photographs, rows, columns, channels)"
_UNDERSHOOT = 0.25
"""Noise or resampling may take values this far below black, as a share of the largest."""


@dataclass(frozen=True, eq=False, repr=False)
class Given:
    """Rows of red, green and blue for each photograph: all of one, or `thinned` for several."""

    tables: tuple[Array, ...]

    def __repr__(self) -> str:
        return f"<the colours of {len(self.tables)} array{'s' * (len(self.tables) > 1)}>"


def from_numbers(value: Any) -> Given:
    first: Any = value[0] if isinstance(value, list | tuple) else None
    is_several = hasattr(first, "size") and _as_array(first).ndim > 1
    whole: Any = value if is_several else _as_array(value)
    arrays = whole if is_several or whole.ndim == 4 else [whole]
    if not len(arrays):
        raise ValueError("the array is empty")
    tables = (_colours(_as_array(array)) for array in arrays)
    return Given(tuple(tables if len(arrays) == 1 else map(thinned, tables)))


def _as_array(value: Any) -> Array:
    if getattr(value, "mode", "RGB") not in ("RGB", "RGBA", "L") and hasattr(value, "convert"):
        value = value if value.mode[0] in "IF" else value.convert("RGBA")  # Pillow's P or CMYK
    try:
        array = np.asanyarray(value)
    except (TypeError, ValueError, RuntimeError):
        raise ValueError(f"give paths, or numbers in the shape {_SHAPES}") from None
    if not array.ndim:
        raise ValueError(f"give a path, a list of paths or an array, not {type(value).__name__}")
    return array


def _colours(array: Array) -> Array:
    shape = array.shape
    if array.ndim == 2 and shape[1] in (3, 4):
        is_typed = array.dtype.kind == "i" and array.max(initial=0) == 1  # as in [[1,0,0],[0,0,1]]
        array = (array.astype(float) if is_typed else array)[None]
    if array.ndim not in (2, 3) or np.atleast_3d(array).shape[2] > MOST_CHANNELS or not array.size:
        raise ValueError(f"the array has shape {shape}, not {_SHAPES}. Channels come last")
    if array.dtype.kind in "if":
        values = np.ma.filled(array, 0)
        low, high = (end(values, initial=0, where=np.isfinite(values)) for end in (np.min, np.max))
        if low < -_UNDERSHOOT * high:
            raise ValueError(f"the array runs down to {low:.3g}, and black must be 0")
    return images.frame_of(array).colours()
