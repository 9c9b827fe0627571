"""Reads the numbers of a table, whichever way its maker's country writes them."""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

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


def looks_numeric(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _NUMBER.fullmatch(cell.translate(_PLAIN)))


def _marks(cell: str) -> list[str]:
    """The decimal marks under which the cell is a number."""
    plain = cell.translate(_PLAIN)
    return [m for m, form in _WRITTEN.items() if looks_numeric(cell) and form.fullmatch(plain)]


def decimal_mark(
    path: Path, cells: Mapping[int, list[str]], others: Iterable[str], delimiter: str
) -> str:
    """The decimal mark of the `cells` of each line. The table's `others` cells may settle it."""
    if delimiter != ";" and not any("," in cell for row in cells.values() for cell in row):
        return "."
    shown: dict[str, tuple[int, str]] = {}
    doubtful, whole = {}, False
    for line, row in cells.items():
        for cell in row:
            if match := _DOUBTFUL.fullmatch(cell.translate(_PLAIN)):
                doubtful[match[1]] = line, cell
            elif len(marks := _marks(cell)) == 1:
                shown.setdefault(marks[0], (line, cell))
            elif marks:
                whole = True
    if len(shown) == 2:
        (first, point), (second, comma) = shown["."], shown[","]
        raise InputError(
            f"{path} mixes decimal points and commas: {point} in line {first}, and {comma} in "
            f"line {second}. Write all numbers one way"
        )
    if shown or not doubtful:
        return next(iter(shown), ".")
    hints = {marks[0] for cell in others if len(marks := _marks(cell)) == 1}
    if len(hints) == 1:
        return hints.pop()
    usual = "," if delimiter == ";" else "."
    if set(doubtful) == {usual} or (set(doubtful) == {"."} and not whole):
        return next(iter(doubtful))
    line, cell = doubtful.get("," if usual == "." else ".") or next(iter(doubtful.values()))
    raise InputError(
        f"{path}, line {line}: {cell} may have a decimal mark or a mark for thousands. "
        "Save the numbers with decimal points, four decimals and no mark for thousands"
    )


def number(cell: str, mark: str) -> float:
    """NaN if the cell is not a number with this decimal mark."""
    if mark == "." and cell.isascii() and cell.replace(".", "", 1).isdigit():
        return float(cell)
    if mark not in _marks(cell):
        return math.nan
    return float(re.sub(rf"[^0-9eE+\-{mark}]", "", cell.translate(_PLAIN)).replace(",", "."))
