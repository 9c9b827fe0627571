"""A table as named columns, whether it came from a text file, a data frame or an array."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import decimal_mark, numbers

_UNIT = re.compile(r"\s*(\(.*\)|\[.*\])$")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_MOST_LISTED = 6


def bare(name: str) -> str:
    """A column's name without its unit in brackets."""
    return _UNIT.sub("", name.strip())


def words(name: str) -> tuple[str, ...]:
    """CenterX_local_px has the words center, x, local and px."""
    return tuple(re.findall(r"[^\W\d_]+|\d+", _HUMP.sub(" ", bare(name)).lower()))


def called(header: Sequence[str], wanted: str | int) -> list[int]:
    """The columns of this name; failing that, those that differ from it in case or unit."""
    name = " ".join(str(wanted).split())
    for form in (str, str.casefold, lambda cell: bare(cell).casefold()):
        if found := [k for k, cell in enumerate(header) if form(cell) == form(name)]:
            return found
    return []


@dataclass(frozen=True)
class Columns:
    """Cells are text if they came from a file."""

    name: str
    header: list[str]
    """A column without a name has "" here."""
    cells: list[Array]
    lines: Array
    """Where each row is in its file or frame."""
    delimiter: str | None = None
    """None if it is not from a text file."""

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self, kept: Array) -> Self:
        return replace(self, cells=[column[kept] for column in self.cells], lines=self.lines[kept])

    def place(self, row: int) -> str:
        return f"{self.name}, {'row' if self.delimiter is None else 'line'} {self.lines[row]}"

    def texts(self, k: int) -> list[str]:
        return list(map(str, self.cells[k].tolist()))

    def title(self, k: int) -> str:
        return repr(self.header[k][:60]) if self.header[k] else f"column {k + 1}"

    def listed(self, columns: Iterable[int]) -> str:
        titles = [self.title(k) for k in columns]
        if len(titles) > _MOST_LISTED:
            titles[_MOST_LISTED - 1 :] = [f"{len(titles) - _MOST_LISTED + 1} more"]
        return " and ".join(filter(None, [", ".join(titles[:-1]), *titles[-1:]]))

    def argument(self, k: int) -> str:
        """What to write after an option to choose this column."""
        if not (name := self.header[k]) or called(self.header, name) != [k]:
            return str(k + 1)
        return name if re.fullmatch(r"\w[\w.-]*", name) else repr(name)

    def filled(self) -> list[int]:
        """The columns that are not empty, as one after a trailing separator is."""
        return [k for k, column in enumerate(self.cells) if any(str(cell) for cell in column)]

    def find(self, wanted: str | int, option: str) -> int:
        """The column of this name, or else of this number from 1."""
        if len(found := called(self.header, wanted)) > 1:
            places = " or ".join(str(k + 1) for k in found)
            raise InputError(
                f"{self.name} has several columns {wanted!r}: give {option} a number, {places}"
            )
        if found:
            return found[0]
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(self.header):
            return int(wanted) - 1
        raise InputError(
            f"{self.name} has no column {wanted!r} for {option}. Give a name, or a number from 1: "
            f"it has {self.listed(range(len(self.header)))}"
        )

    def mark(self, columns: Sequence[int], read: Tally) -> str:
        """The decimal mark of these columns, with a note if it is not plainly a point."""
        texts = [self.texts(k) for k in columns if self.cells[k].dtype.kind in "OU"]
        joined = "".join(map("".join, texts))
        mark, is_proved = ".", True
        if self.delimiter == ";" or "," in joined:
            cells = (cell for text in texts for cell in zip(self.lines, text, strict=True))
            others = (cell for k in range(len(self.cells)) for cell in self.texts(k))
            mark, is_proved = decimal_mark(self.name, cells, others, self.delimiter or "")
        if mark == "," or not is_proved or re.search(r"\d,\d", joined):
            seen, other = "," if "," in joined else ".", "point" if mark == "," else "comma"
            read.note(
                f"A {'comma' if seen == ',' else 'point'} in a number was read as "
                + ("the decimal mark" if seen == mark else "a mark for thousands")
                + f". If it is not, give --decimal {other}" * (not is_proved)
            )
        return mark

    def values(self, k: int, mark: str) -> Array:
        """A column in double precision, with NaN where there is no number."""
        if self.cells[k].dtype.kind in "buif":
            return np.ma.filled(self.cells[k].astype(float), np.nan)
        return numbers(self.texts(k), mark)


def columns_of(source: Any, name: str) -> Columns | None:
    """Those of a data frame, a dict or an array with named fields. None for anything else."""
    if hasattr(source, "iloc") and source.ndim == 2:  # its index may name the patterns
        if source.index.nlevels > 1 or source.index.name not in (None, *source.columns):
            source = source.reset_index(allow_duplicates=True)
        named = list(source.items())
    elif hasattr(source, "keys") and not hasattr(source, "ndim"):
        named = [(key, source[key]) for key in list(source.keys())]
    elif fields := getattr(getattr(source, "dtype", None), "names", None):
        named = [(key, source[key]) for key in fields]
    else:
        return None
    arrays = {k: array for k, (_, cells) in enumerate(named) if (array := _column(cells)).ndim == 1}
    if len(lengths := {len(array) for array in arrays.values()}) != 1:
        raise InputError(f"{name} is not a table: it needs columns that are all of one length")
    header = [" ".join(str(named[k][0]).split()) for k in arrays]
    return Columns(name, header, list(arrays.values()), np.arange(lengths.pop()))


def _column(cells: Any) -> Array:
    try:
        return np.asanyarray(cells)
    except ValueError:  # lists of several lengths, such as outlines
        return np.fromiter(cells, object)


def unnamed_columns(array: Array, name: str) -> Columns:
    return Columns(name, [""] * array.shape[1], list(array.T), np.arange(len(array)))
