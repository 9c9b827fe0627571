"""The values that --ignore and --ground name, and the signs that a file needs --ignore."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError, brief
from leafmosaic.io.tally import Tally, counted

Colour = tuple[int, ...]
Value = float | Colour
Named = float | str | Sequence[float | str | Colour] | None
"""A number, a colour as "#rrggbb", "r,g,b" or a tuple of three, or a list of these."""

_FILLS = re.compile(r"-?9{3,}(\.9+)?|-99(\.9+)?|-999\.25|-3276[78]|32767|65535|-214748364[78]")
_FILLS_BEYOND = 1e19
"""Files mark missing data by such numbers as 1e20, 9.97e36 and the least float."""
_FEW_DIGITS = 0.01
"""People write those in as few as two digits."""


def parsed(given: Any, option: str) -> Value:
    value = given.tolist() if isinstance(given, np.generic | np.ndarray) else given
    if isinstance(value, str):
        value = _from_text(value.strip())
    if isinstance(value, int | float):
        return int(value) if abs(value) < _FILLS_BEYOND and not value % 1 else value
    if isinstance(value, list | tuple) and _is_colour(value):
        return tuple(map(int, value))
    raise InputError(
        f"--{option} {brief(given)}: give a number, or a colour such as '#ff8000' or 255,128,0"
    )


def _is_colour(parts: Sequence[Any]) -> bool:
    return len(parts) == 3 and all(isinstance(c, int | np.integer) and c >= 0 for c in parts)


def _from_text(text: str) -> Any:
    if re.fullmatch("#[0-9a-fA-F]{6}", text):
        return tuple(bytes.fromhex(text[1:]))
    if re.fullmatch(r"\d+( *, *\d+){2}", text):
        return tuple(map(int, text.split(",")))
    for number in (int, float, lambda text: int(text, 0)):
        with suppress(ValueError):
            return number(text)
    return None


def written(value: Value) -> str:
    """As an option takes it."""
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    return f"{value:.7g}" if isinstance(value, float) else str(value)


def _equal(array: Array, number: float) -> Array:
    if array.dtype.kind != "f":
        return np.asarray(array == number)
    with np.errstate(all="ignore"):
        if not math.isfinite(number):
            return np.isnan(array) if math.isnan(number) else array == number
        if abs(number) > _FILLS_BEYOND:
            return np.asarray(np.abs(array / np.float64(number) - 1) < _FEW_DIGITS)
        is_short = float(f"{number:.7g}") == number and number % 1  # -99.9 may have been float32
        return np.asarray((array == number) | (array == np.float32(number) if is_short else False))


def where(value: Value, numbers: Array, colours: Array | None = None) -> Array:
    """Which of the `numbers` are the value.

    In a picture with `colours`, whose last axis is the channels, a colour is looked for there. If
    it stores no other numbers, then a number is a grey, or past 255 in 8 bits it is 0xRRGGBB.
    """
    if not isinstance(value, tuple) and numbers is not colours:
        return _equal(numbers, value)
    if colours is None:
        raise InputError(f"--ignore {written(value)} is a colour: give one number to each --ignore")
    if isinstance(value, int) and colours.dtype == np.uint8 and 255 < value < 2**24:
        value = tuple(value.to_bytes(3))
    parts = value if isinstance(value, tuple) else (value,) * 3
    channels = np.broadcast_to(np.atleast_3d(colours), (*colours.shape[:2], 3))
    return np.logical_and.reduce([_equal(channels[..., k], part) for k, part in enumerate(parts)])


class Ignored:
    """Finds the values that are to be masked, and notes how many there were."""

    def __init__(self, given: Named, read: Tally, unit: str = "pixel") -> None:
        several: Any = [] if given is None else given
        is_colour = isinstance(given, tuple) and _is_colour(given)
        if is_colour or not isinstance(several, list | tuple | set | range):
            several = np.ravel(several) if isinstance(several, np.ndarray) else [several]
        self.counts = {parsed(each, "ignore"): 0 for each in several}
        self._read, self._unit = read, unit

    def among(self, numbers: Array, colours: Array | None = None) -> Array | None:
        """See `where`. None if nothing is ignored."""
        found = None
        for value in self.counts:
            own, text = where(value, numbers, colours), written(value)
            self.counts[value] += int(np.count_nonzero(own))
            found = own if found is None else found | own
            count = self.counts[value]
            outcome = counted(count, self._unit) if count else "nothing, as that is not in the data"
            self._read.note(f"--ignore {text} masks {outcome}", f"ignore {text}")
        return found


def note_fills(name: str, values: Array, known: Array | None, read: Tally) -> None:
    """Name --ignore if the least or the greatest value seems to mark missing data."""
    if values.dtype.kind == "b" or values.dtype == np.uint8:
        return
    values = values if known is None else values[known]
    if not values.size:
        return
    ends = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    for end in ends:
        text = f"{end:.7g}" if values.dtype.kind == "f" else str(end)
        if not (end == -1 or _FILLS.fullmatch(text) or _FILLS_BEYOND < abs(float(end)) < math.inf):
            continue
        rest = values[(values != end) & np.isfinite(values)]
        low, high = (float(rest.min()), float(rest.max())) if rest.size else (0, 0)
        is_alone = end < 0 <= low and (end < -1 or values.size - rest.size > 1)
        is_far = max(low - float(end), float(end) - high) > high - low
        if (is_alone or is_far) and ((rest > low) & (rest < high)).any():
            advice = f"If it marks missing data, use --ignore {text}"
            read.note_of(name, f"holds {text}, apart from its other values. {advice}", "fill")
