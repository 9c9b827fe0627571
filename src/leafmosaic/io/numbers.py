"""Reads the numbers of a table, whichever way its maker's country writes them."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError

_PLAIN = str.maketrans("\u2212\u2013\u2019", "--'") | {k + 0xFEE0: k for k in range(43, 58)}
"""Typeset minus signs and apostrophes, and the full-width digits and marks of East Asia."""
_NUMBER = re.compile(r"[+-]?(?=[.,]?[0-9])[0-9.,' ]*(?:[eE][+-]?[0-9]+)?")
_DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
"""One mark before three digits: 1,234 is a thousand times 1.234, or the same."""
_WRITTEN = {
    mark: re.compile(
        rf"[+-]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}' ][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        r"(?:[eE][+-]?[0-9]+)?"
    )
    for mark, group in (".,", ",.")
}
_MISSING = {"", "-", "--", "?", ".", "na", "n/a", "#n/a", "<na>", "none", "null", "missing"}
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or bool(_NOT_FINITE.fullmatch(cell))


def looks_numeric(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _NUMBER.fullmatch(cell.translate(_PLAIN)))


def marks_of(cell: str) -> list[str]:
    """The decimal marks under which the cell is a number."""
    plain = cell.translate(_PLAIN)
    return [m for m, form in _WRITTEN.items() if looks_numeric(cell) and form.fullmatch(plain)]


def decimal_mark(
    name: str, cells: Iterable[tuple[int, str]], others: Iterable[str], delimiter: str
) -> tuple[str, bool]:
    """The decimal mark of the `cells`, each after its line's number, and whether they prove it.

    The table's `others` cells may settle it.
    """
    shown: dict[str, tuple[int, str]] = {}
    doubtful, whole = {}, False
    for line, cell in cells:
        if match := _DOUBTFUL.fullmatch(cell.translate(_PLAIN)):
            doubtful[match[1]] = line, cell
        elif len(marks := marks_of(cell)) == 1:
            shown.setdefault(marks[0], (line, cell))
        elif marks:
            whole = True
    if len(shown) == 2:
        (first, point), (second, comma) = shown["."], shown[","]
        raise InputError(
            f"{name} mixes decimal points and commas: {point} in line {first}, and {comma} in "
            f"line {second}. Write all numbers one way"
        )
    if shown or not doubtful:
        return next(iter(shown), "."), True
    hints = {marks[0] for cell in others if len(marks := marks_of(cell)) == 1}
    if len(hints) == 1:
        return hints.pop(), False
    usual = "," if delimiter == ";" else "."
    if set(doubtful) == {usual} or (set(doubtful) == {"."} and not whole):
        return next(iter(doubtful)), False
    line, cell = doubtful.get("," if usual == "." else ".") or next(iter(doubtful.values()))
    raise InputError(
        f"{name}, line {line}: {cell} may have a decimal mark or a mark for thousands. "
        "Say which is the decimal mark, with --decimal point or --decimal comma"
    )


def number(cell: str, mark: str) -> float:
    """NaN if the cell is not a number with this decimal mark."""
    if mark not in marks_of(cell):
        return math.nan
    return float(re.sub(rf"[^0-9eE+\-{mark}]", "", cell.translate(_PLAIN)).replace(",", "."))


def numbers(cells: Sequence[str], mark: str) -> Array:
    """The `number` of each cell."""
    plain = re.compile(rf"[+-]?[0-9]+(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?").fullmatch
    return np.array([float(c.replace(",", ".")) if plain(c) else number(c, mark) for c in cells])
