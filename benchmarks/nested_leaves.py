"""Nested leaves against the Pillow baseline of Lee's dead leaves: CPU time on one core."""

from benchmarks.dead_leaves import AGAINST_PILLOW, TURNS, _images, _in_turns, _pillow
from benchmarks.timing import Rows, against, duration
from leafmosaic._shared import catalog


def run() -> Rows:
    _, side, values, disks = AGAINST_PILLOW[0]
    colour = catalog.model("nested_leaves", {"colours": "builtin"})
    works = [
        _pillow(catalog.model("dead_leaves", values), side, disks // TURNS),
        _images(colour, 512),
        _images(colour, 512, labels=True),
        _images(catalog.model("nested_leaves"), 256),
    ]
    pillow, plain, labelled, grey = _in_turns(works, TURNS // 2)
    baseline = f"Pillow, {disks:,} disks,"
    return [
        ("Nested leaves, 512 x 512, colour", against(plain, pillow * TURNS, baseline)),
        ("The same with objects, parts and depth", duration(labelled)),
        ("Nested leaves, 256 x 256, grey", duration(grey)),
    ]
