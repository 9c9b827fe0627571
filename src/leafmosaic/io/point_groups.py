"""Decides which rows of a table make one pattern of points."""

import re
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io.columns import Columns, words
from leafmosaic.io.intake import Tally
from leafmosaic.io.numbers import is_missing, looks_numeric
from leafmosaic.io.point_columns import Pair

_NAME = r"(?:metadata|unique)?(?:{})(?:id|number|num|no|nr|name|index|idx)?"
_IMAGE = re.compile(_NAME.format("image|img|fov|fieldofview|slice|frame|pattern"))
"""Columns that separate patterns."""
_SPECIMEN = re.compile(
    _NAME.format(
        "file|filename.+|photo|picture|scene|series|slide|section|core|roi|tile|field|plate|well|site|plot|"
        "quadrat|sample|specimen|replicate|rep|patient|subject|animal|mouse|timepoint|sim|simulation"
    )
)
"""Columns that do so if their groups lie on top of each other. Side by side, they make one map."""
_MARK = re.compile(
    _NAME.format("marks?|type|class|group|channel|ch|t|time|day|year|region|position|run|trial|")
)
"""Columns of numbers that may be classes."""
_IMAGE_FILE = re.compile(r".*?\.(tiff?|png|jpe?g|bmp|czi|nd2|lif|lsm|svs|ndpi|vsi)\b", re.I)
_LOCALISED = re.compile(r"uncertainty|photon|precision|^lpx$|[xy]\W*nm\b", re.I)
_FEWEST, _FEWEST_IN_A_FRAME = 3, 5


def _key(name: str) -> str:
    return "".join(words(name))


def has_images(table: Columns) -> bool:
    return any(_IMAGE.fullmatch(_key(name)) for name in table.header)


def patterns(
    table: Columns, points: Array, pair: Pair, by: Sequence[str | int] | None, read: Tally
) -> tuple[list[Array], list[int]]:
    """The points of each pattern in order of appearance, and the columns that part them.

    `by` is empty for one pattern, and None if the columns are to be guessed.
    """
    if by is None:
        groups, used = _guessed(table, points, pair, read)
    else:
        groups, used = np.zeros(len(table), int), [table.find(wanted, "--by") for wanted in by]
        for k in used:
            groups = _refined(groups, _names(table, k))
    return _split(points, groups), used


def _split(points: Array, groups: Array) -> list[Array]:
    return np.split(points[np.argsort(groups, kind="stable")], np.cumsum(np.bincount(groups))[:-1])


def _refined(groups: Array, cells: Sequence[str]) -> Array:
    """The number of each row's group, once rows with different cells are parted too."""
    seen: dict[tuple[int, str], int] = {}
    keys = zip(groups.tolist(), cells, strict=True)
    return np.array([seen.setdefault(key, len(seen)) for key in keys], int)


def _names(table: Columns, k: int) -> list[str]:
    cells = table.texts(k)
    if 0 < len(blank := {cell for cell in set(cells) if _is_blank(cell)}) < len(set(cells)):
        row = next(row for row, cell in enumerate(cells) if cell in blank)
        raise InputError(
            f"{table.place(row)}: {table.title(k)} is empty, so the point is in no pattern. "
            "Fill it in, or give --by none"
        )
    return cells


def _is_blank(cell: str) -> bool:
    return cell in ("", "nan", "NaN", "NA", "None", "<NA>")


def _repeats(groups: Array) -> bool:
    return bool(_FEWEST * (groups.max() + 1) <= len(groups))


def _overlap(points: Array, groups: Array, finer: Array) -> bool:
    """Whether the boxes of the `finer` groups mostly lie on each other within their `groups`."""
    unit = np.ptp(points, axis=0).max() or 1
    whole, parts = (
        np.array([np.prod(np.ptp(own, axis=0) / unit) for own in _split(points, each)])
        for each in (groups, finer)
    )
    largest = np.zeros(len(whole))
    np.maximum.at(largest, groups, parts[finer])
    return bool(parts.sum() - whole.sum() > (parts.sum() - largest.sum()) / 2)


def _specimens(table: Columns, k: int) -> list[str] | None:
    """The cells of a column that names specimens or image files, as ImageJ's Label does."""
    if _IMAGE_FILE.match(str(table.cells[k][0])):
        cells = table.texts(k)
        if _FEWEST * len(set(cells)) <= len(cells):
            return cells
        return [match[0] if (match := _IMAGE_FILE.match(cell)) else cell for cell in cells]
    if _SPECIMEN.fullmatch(_key(table.header[k])):
        return None if any(map(_is_blank, cells := table.texts(k))) else cells
    return None


def _guessed(table: Columns, points: Array, pair: Pair, read: Tally) -> tuple[Array, list[int]]:
    others = [k for k in range(len(table.header)) if k not in (pair.x, pair.y)]
    groups = np.zeros(len(table), int)
    used: list[int] = []
    for k in others:
        if _IMAGE.fullmatch(_key(table.header[k])):
            finer = _refined(groups, _names(table, k))
            if finer.max() > groups.max():
                _require_patterns(table, [*used, k], finer)
                groups, used = finer, [*used, k]
    for k in others:
        if cells := _specimens(table, k):
            finer = _refined(groups, cells)
            if finer.max() > groups.max() and _repeats(finer) and _overlap(points, groups, finer):
                groups, used = finer, [*used, k]
    if used:
        is_tiled = _repeats(groups) and not _overlap(points, np.zeros_like(groups), groups)
        read.note(
            f"Each value of {table.listed(used)} is a pattern of its own. "
            + "They lie side by side, and may be parts of one. " * is_tiled
            + f"Some have fewer than {_FEWEST} points. " * bool(np.bincount(groups).min() < _FEWEST)
            + "--by none would join them"
        )
    if unused := [k for k in others if k not in used and _may_group(table, k, groups, pair)]:
        for k in unused:
            if k in pair.depths and words(table.header[k])[0] == "axis":
                raise InputError(
                    f"{table.name}: {table.title(k)} may count images or be a depth. Give "
                    f"{_by(table, [*used, k])} for a pattern in each image, or --by none for one"
                )
        read.note(
            f"Points that differ in {table.listed(unused)} were pooled. "
            f"{_by(table, [*used, unused[0]])} would separate them"
        )
    return groups, used


def _by(table: Columns, columns: Sequence[int]) -> str:
    return " ".join(f"--by {table.argument(k)}" for k in columns)


def _require_patterns(table: Columns, columns: list[int], groups: Array) -> None:
    """Refuse to cut one pattern into scraps, such as the frames in which molecules blinked."""
    sizes = np.bincount(groups)
    is_blinking = "frame" in _key(table.header[columns[-1]]) and (
        np.median(sizes) < _FEWEST_IN_A_FRAME or any(map(_LOCALISED.search, table.header))
    )
    if is_blinking or sizes.max() < _FEWEST:
        raise InputError(
            f"{table.name}: the column {table.title(columns[-1])} would cut {len(table)} points "
            f"into {len(sizes)} patterns. Give --by none if they make one, as localisations do, "
            f"or else {_by(table, columns)}"
        )


def _may_group(table: Columns, k: int, groups: Array, pair: Pair) -> bool:
    """Whether a column has a few values that are words, come in blocks or are named as classes."""
    cells, key = table.texts(k), _key(table.header[k])
    if not 1 < len(kinds := set(cells)) <= len(cells) / _FEWEST:
        return False
    is_likely = (
        k in pair.depths
        or (key and (_SPECIMEN.fullmatch(key) or _MARK.fullmatch(key)))
        or not all(looks_numeric(cell) or is_missing(cell) for cell in kinds)
        or sum(map(str.__ne__, cells, cells[1:])) < len(kinds)
    )
    return bool(is_likely) and _refined(groups, cells).max() > groups.max()
