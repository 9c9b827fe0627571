"""Tells the rows that sum up a table, as ImageJ's Mean, SD, Min and Max do, from its data."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.io.columns import Columns
from leafmosaic.io.intake import Tally

_SUMMARIES: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("mean", "average", "avg"), np.mean),
    **dict.fromkeys(("total", "totals", "grand total", "subtotal", "sum"), np.sum),
    **dict.fromkeys(("sd", "std", "stdev"), lambda values, axis: np.std(values, axis, ddof=1)),
    **dict.fromkeys(("min", "minimum"), np.min),
    **dict.fromkeys(("max", "maximum"), np.max),
    "median": np.median,
    "count": lambda values, axis: len(values),
}
_ALSO_NAMES = ("sd", "std", "min", "max", "minimum", "maximum")
"""Of states, people or kinds of extremum."""
_LABEL_COLUMNS = 3
_TOLERANCE = 0.01
"""Of the data's range, for a summary that was rounded."""


def summary_rows(table: Columns, values: Array, read: Tally) -> Array:
    """Which rows are summaries. `values` has a row of the numbers that are wanted for each.

    A label marks summaries if all its rows hold that summary of the rows above them. So does a
    word like Mean or Total that occurs only at the end, for the labelled rows beside it too.
    """
    labels = defaultdict(list)
    for k, column in enumerate(table.cells[:_LABEL_COLUMNS]):
        for row, cell in enumerate(table.texts(k) if column.dtype.kind in "OU" else ()):
            if (word := cell.casefold().rstrip(":")) in _SUMMARIES:
                labels[k, word].append(row)
    is_data, found = np.isfinite(values).sum(axis=1) > 0, np.zeros(len(table), bool)
    for rows in labels.values():
        is_data[rows] = False
    data = np.flatnonzero(is_data)
    if not data.size:
        return found
    closing = [
        rows[0]
        for (_, word), rows in labels.items()
        if word not in _ALSO_NAMES and len(rows) == 1 and rows[0] > data[-1]
    ]
    for (_, word), rows in labels.items():
        if all(_sums_up(word, row, data, values) for row in rows):
            found[rows] = True
        elif closing and rows[-1] > data[-1] and (len(rows) == 1 or rows[-1] > min(closing)):
            found[rows[-1]] = True
    if found.any():
        names = dict.fromkeys(word for (_, word), rows in labels.items() if found[rows].any())
        read.note(f"Rows that sum up a table were passed over: {', '.join(names)}")
    return found


def _sums_up(word: str, row: int, data: Array, values: Array) -> bool:
    """Whether a row holds this summary of the `data` rows above it, or of their last run."""
    above = data[data < row]
    if not (given := np.isfinite(values[row])).any():
        return len(above) == len(data)
    last_run = np.split(above, np.flatnonzero(np.diff(above) > 1) + 1)[-1]
    for block in (values[rows][:, given] for rows in (above, last_run) if len(rows) > 1):
        with np.errstate(all="ignore"):
            error = np.abs(_SUMMARIES[word](block, axis=0) - values[row, given])
            if (error <= _TOLERANCE * np.ptp(block, axis=0)).all():
                return True
    return False
