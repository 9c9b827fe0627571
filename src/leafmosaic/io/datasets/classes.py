"""Class tables, which say what the numbers in a label map mean in terms of Lee's Table 1."""

import csv
import difflib
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.resources import RESOURCES, read_yaml
from leafmosaic._shared.text import visible_text
from leafmosaic.io.tables import trimmed_rows
from leafmosaic.statistics.classes import GROUPS

CATEGORIES = (
    *("sky", "vegetation", "road_marking", "road", "road_border", "building"),
    *("bounding_object", "road_sign", "telegraph_pole", "shadow", "car"),
)
"""Table 1, in order."""

SHIPPED = RESOURCES / "classes"
COLOUR = 1 << 24
"""A label that is a colour is this plus 0xRRGGBB."""

_DELIMITERS = ",;\t|"
_NO_CLASS = ("unlabelled", "unlabeled", "void")
_SYNONYMS = {"manmade": "man_made", "road_surface": "road", "road_surface_marking": "road_marking"}
_COLUMNS = {
    **dict.fromkeys(["label", "id", "value", "index"], "label"),
    **dict.fromkeys(["name", "class"], "name"),
    **dict.fromkeys(["categories", "category"], "categories"),
    "group": "group",
}
_LABEL = re.compile(r"#[0-9a-fA-F]{6}|([+-]?\d{1,7}([.,]\d*)?([eE]\+?0?[0-6])?)")
_MISSPELT = 0.85
"""A name this like a category's was probably meant to be it."""

Row = dict[str, str]


@dataclass(frozen=True)
class Class:
    name: str
    categories: tuple[str, ...]
    group: str | None

    @property
    def bits(self) -> int:
        """Bit k is set if the class includes category k + 1."""
        return sum(1 << CATEGORIES.index(category) for category in self.categories)

    @property
    def group_number(self) -> int:
        return 0 if self.group is None else list(GROUPS).index(self.group) + 1


def shipped() -> dict[str, Path]:
    return {path.stem: path for path in sorted(SHIPPED.glob("*.csv"))}


def read_classes(path: Path) -> dict[int, Class | None]:
    """The class of each label in a CSV or YAML table; None for unlabelled."""
    rows = _yaml_rows(path) if path.suffix.lower() in (".yaml", ".yml") else _csv_rows(path)
    table: dict[int, Class | None] = {}
    for where, row in rows:
        try:
            label = _label(row.get("label", ""))
            if table.setdefault(label, found := _class(row)) != found:
                raise InputError(f"label {row['label']} is listed twice")
        except InputError as error:
            raise InputError(f"{path}, {where}: {error}") from None
    if not 0 < len(set(table.values()) - {None}) < 256:
        raise InputError(f"{path} must list from 1 to 255 classes")
    return table


def _word(text: str) -> str:
    word = re.sub(r"[\W_]+", "_", text.lower()).strip("_")
    return _SYNONYMS.get(word, word)


def _csv_rows(path: Path) -> Iterator[tuple[str, Row]]:
    header, rows = _header_and_rows(path)
    for line, cells in rows.items():
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}, line {line}: more cells than columns. Join categories with +"
            )
        if _header(cells) != header:
            yield f"line {line}", dict.fromkeys(header, "") | dict(zip(header, cells, strict=False))


def _header(cells: list[str]) -> list[str]:
    """The columns' meanings. A column with its proper name wins over one with a synonym."""
    words = [_word(cell) for cell in cells]
    return [word if _COLUMNS.get(word) in words else _COLUMNS.get(word, word) for word in words]


def _uncommented_rows(text: str, delimiter: str) -> dict[int, list[str]]:
    lines = ("\n" if line.startswith("# ") else line for line in io.StringIO(text, newline=None))
    return {at: row for at, row in trimmed_rows(lines, delimiter) if not row[0].startswith("# ")}


def _header_and_rows(path: Path) -> tuple[list[str], dict[int, list[str]]]:
    """The header tells which delimiter is right."""
    text = visible_text(path)
    try:
        readings = [_uncommented_rows(text, delimiter) for delimiter in _DELIMITERS]
    except csv.Error as error:
        raise InputError(f"{path} is not CSV: {error}") from error
    for rows in readings:
        for line, cells in rows.items():
            header = _header(cells)
            if "label" in header and {"name", "categories", "group"} & set(header):
                return header, {later: row for later, row in rows.items() if later > line}
    for rows in readings:
        if rows and all(len(row) > 1 and _LABEL.fullmatch(row[0]) for row in rows.values()):
            columns = max(map(len, rows.values()))
            return ["label", "name", "categories", "group"][:columns], rows
    raise InputError(f"{path} needs the header label,name or label,name,categories,group")


def _yaml_rows(path: Path) -> Iterator[tuple[str, Row]]:
    for label, entry in read_yaml(path).items():
        fields = entry if isinstance(entry, Mapping) else {"name": entry}
        row = {"label": str(label)}
        for key, value in fields.items():
            if key not in _COLUMNS:
                hint = suggestion(str(key), ["name", "categories", "group"])
                raise InputError(f"{path}, label {label}: unknown key '{key}'. {hint}")
            row[_COLUMNS[key]] = _text(value)
        yield f"label {label}", row


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "+".join(map(str, value))
    return "" if value is None else str(value)


def _label(text: str) -> int:
    match = _LABEL.fullmatch(text)
    if match and not match[1]:
        return COLOUR + int(text[1:], 16)
    if match and (number := Decimal(text.replace(",", "."))) % 1 == 0 and number < COLOUR:
        return int(number)
    raise InputError(f"the label '{text}' is neither a whole number nor a colour like #80c0ff")


def _class(row: Row) -> Class | None:
    name = row.get("name") or row.get("categories") or row.get("group")
    if not name:
        raise InputError("the class needs a name")
    if _word(name) in _NO_CLASS:
        return None
    group = _word(row.get("group", ""))
    if group not in ("", "none", *GROUPS):
        raise InputError(f"the group '{row['group']}' is not known. {suggestion(group, GROUPS)}")
    if row.get("categories"):
        categories = _categories(row["categories"])
    elif _word(name) in (*CATEGORIES, *GROUPS) or not {"categories", "group"} & set(row):
        categories = _categories(name)
    else:
        categories = _categories(group) if group in GROUPS and "categories" not in row else ()
        near = difflib.get_close_matches(_word(name), [*CATEGORIES, *GROUPS], 1, _MISSPELT)
        if near and not group:
            raise InputError(
                f"'{name}' has no category. Did you mean '{near[0]}'? If not, write 'none' for it"
            )
    if not group and categories:
        group = next((key for key, own in GROUPS.items() if set(categories) <= set(own)), "")
    return Class(name, categories, group if group in GROUPS else None)


def _categories(text: str) -> tuple[str, ...]:
    """The categories of Table 1 that `text` gives by name, by number or by group."""
    known = {
        **GROUPS,
        **{category: (category,) for category in CATEGORIES},
        **{str(k + 1): (category,) for k, category in enumerate(CATEGORIES)},
        "none": (),
    }
    found: set[str] = set()
    for part in filter(str.strip, re.split(r"[+,;|/]", text)):
        for word in map(_word, [part] if _word(part) in known else part.split()):
            if word not in known:
                raise InputError(
                    f"'{part.strip()}' is not a category of Lee's Table 1. "
                    f"{suggestion(_word(part), {*CATEGORIES, *GROUPS})} "
                    "A class with a name of its own needs a 'categories' column, which may be empty"
                )
            found.update(known[word])
    return tuple(category for category in CATEGORIES if category in found)
