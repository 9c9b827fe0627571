"""How this paper's figures name and draw each model, and where they find its printed numbers."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.papers.item import Result
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import REGULAR_TWINS

TESSELLATIONS = (*REGULAR_TWINS.values(), *REGULAR_TWINS)


class Look(NamedTuple):
    title: str
    colour: str
    marker: str
    dashes: str


LOOKS = {
    name: Look(CELLS[name].title, f"C{k}", "sH^"[k % 3], "-" if k < 3 else "--")
    for k, name in enumerate(TESSELLATIONS)
} | {"square": Look("Square bombs", "C7", "D", ":"), "disk": Look("Disk bombs", "C6", "o", "-")}


def printed_values(result: Result, prefix: str, places: Iterable[float]) -> Array:
    """The number printed for the claim PREFIX + place, or NaN where the paper has none."""
    rows = (result["claims"].get(f"{prefix}{float(place)}") for place in places)
    return np.array([float(row["printed"]) if row else np.nan for row in rows])
