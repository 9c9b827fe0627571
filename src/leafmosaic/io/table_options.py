"""What a user may say about a table, in place of what would be guessed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from leafmosaic._shared.errors import InputError

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class TableOptions:
    """A column is given by its name, or by its number from 1."""

    by: str | int | Sequence[str | int] | None = None
    """The columns that separate patterns of points, or "none"."""
    xy: Sequence[str | int] | None = None
    column: str | int | None = None
    """That of a signal."""
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.xy is not None and (not isinstance(self.xy, list | tuple) or len(self.xy) != 2):
            raise InputError(f"xy={self.xy!r}: give two columns, that of x and that of y")
        if self.decimal not in (None, *_MARKS):
            raise InputError(f"decimal={self.decimal!r}: give point or comma")

    @property
    def mark(self) -> str | None:
        return _MARKS.get(self.decimal or "")

    @property
    def groups(self) -> list[str | int] | None:
        """The columns of `by`: none for one pattern, and None if they are to be guessed."""
        if self.by is None:
            return None
        given: list[Any] = list(self.by) if isinstance(self.by, list | tuple) else [self.by]
        return [] if [str(column).lower() for column in given] == ["none"] else given
