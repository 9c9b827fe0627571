"""How each model is named and drawn in this paper's figures."""

from typing import NamedTuple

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
