"""Chooses the columns of a table that hold x and y, by the names that programs give them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic.io.columns import Columns, bare, words
from leafmosaic.io.intake import Tally

_PLACES = "centroid|center|centre|position|pos|location|loc|coordinates?|coords?|axis"
_UNITS = "px|pix|pxl|pixels?|[nuµμmck]?m|microns?"
_PLAIN = re.compile(rf"{_PLACES}|{_UNITS}|c|local|global")
_GLUED = re.compile(rf"({_PLACES}|c|)([xyz])({_PLACES}|{_UNITS}|c|)")
"""Names in one word, such as xpos, cx and ImageJ's XM."""
_NO_PLACE = re.compile(
    r"sigma|sd|std|err|error|uncertainty|precision|size|width|velocity|speed|feret|bounding|bbox"
)
_PARTNERS = {"x": "y", "col": "row", "column": "row", "easting": "northing"}
_AGREEMENT = 1e-3
"""Of the points' range: two pairs that are this close differ only in rounding."""


class Pair(NamedTuple):
    x: int
    y: int
    depths: tuple[int, ...] = ()
    """The columns of further axes."""
    rank: float = 0
    """The lowest is the most plainly meant."""


def _words(name: str) -> tuple[str, ...]:
    glued = [(word, _GLUED.fullmatch(word)) for word in words(name)]
    return tuple(part for word, m in glued for part in (m.groups() if m else [word]) if part)


def _rank(others: Sequence[str]) -> int:
    """From a name's words besides that of the axis: x, Centroid X, Nucleus centroid X, Top X."""
    if all(map(_PLAIN.fullmatch, others)):
        return 1 if others else 0
    return 2 if any(re.fullmatch(_PLACES, word) for word in others) else 3


def pairs_in(header: Sequence[str]) -> list[Pair]:
    """Every two columns that are named like x and y, the likeliest first."""
    places = defaultdict(list)
    for k, cell in enumerate(header):
        places[_words(cell)].append(k)

    def turned(name: tuple[str, ...], old: str, new: object) -> list[int]:
        return places.get(tuple(str(new) if word == old else word for word in name), [])

    pairs = []
    for name, columns in places.items():
        if any(map(_NO_PLACE.fullmatch, name)):
            continue
        if axis := next((word for word in _PARTNERS if word in name), None):
            rank = _rank([word for word in name if word != axis]) + 4 * (_PARTNERS[axis] == "row")
            ys, depths = turned(name, axis, _PARTNERS[axis]), turned(name, axis, "z")
        elif name and name[-1] in ("1", "2", "3", "4") and "local" not in name:
            # scikit-image and napari count an array's axes from 0, so x is the last
            rank, last = _rank(name[:-1]), int(name[-1])
            axes = [turned(name, name[-1], k) for k in range(last + 2)]
            if not {"centroid", "axis"} & set(name) or axes[-1] or not all(axes[:-1]):
                continue
            ys, depths = axes[-3], [columns[0] for columns in axes[:-3]]
        else:
            continue
        for x, y in ((x, y) for x in columns for y in ys):
            is_mixed = bare(header[x]).isupper() != bare(header[y]).isupper()  # X is R's index
            pairs.append(Pair(x, y, tuple(depths), rank + is_mixed / 2))
    return sorted(pairs, key=lambda pair: pair.rank)


def given_pair(table: Columns, xy: Sequence[str | int]) -> Pair:
    x, y = (table.find(wanted, "--xy") for wanted in xy)
    if x == y:
        raise InputError(f"--xy names {table.title(x)} twice: give the columns of x and of y")
    known = (pair.depths for pair in pairs_in(table.header) if {x, y} == {pair.x, pair.y})
    return Pair(x, y, next(known, ()))


def likeliest_pair(table: Columns, frame: str, mark: str | None) -> Pair:
    """The pair that is plainly meant. Of local and global coordinates, it is those of `frame`."""
    filled = table.filled()
    pairs = pairs_in(table.header)
    pairs = [pair for pair in pairs if pair.x in filled and pair.y in filled] or pairs
    if not pairs:
        if len(filled) == 3 and not table.header[0] and table.header[1] in ("0", "V1"):
            filled = filled[1:]  # after the index that pandas or R wrote
        if len(filled) == 2 and all(re.fullmatch(r"\d?|V\d", table.header[k]) for k in filled):
            return Pair(filled[0], filled[1])
        raise InputError(
            f"{table.name} has no header with columns x and y, only {table.listed(filled)}: "
            "choose two with --xy X Y, by name or by number from 1"
        )
    best = [pair for pair in pairs if pair.rank == pairs[0].rank]
    if all({"local", "global"} & set(_words(table.header[pair.x])) for pair in best):
        best = [pair for pair in best if frame in _words(table.header[pair.x])] or best
    if len(best) > 1 and not _agree(table, best, mark):
        choices = " or ".join(f"--xy {table.argument(p.x)} {table.argument(p.y)}" for p in best[:4])
        raise InputError(f"{table.name} has several x and y columns, which differ: give {choices}")
    return best[0]


def _agree(table: Columns, pairs: list[Pair], mark: str | None) -> bool:
    mark = mark or table.mark([k for pair in pairs for k in (pair.x, pair.y)], Tally())
    first, *rest = (np.array([table.values(k, mark) for k in (p.x, p.y)]) for p in pairs)
    known = first[:, np.isfinite(first).all(axis=0)]
    slack = _AGREEMENT * np.ptp(known, axis=1).min() if known.size else 0
    return all(np.allclose(first, other, 0, slack, equal_nan=True) for other in rest)
