"""Images in pieces: how time grows with the pixels, and the memory of a whole command."""

import time
from itertools import islice

import numpy as np

from benchmarks.timing import Rows, command_cost, duration
from leafmosaic._shared import catalog
from leafmosaic.models.pieces import painters

_SIZES = (1024, 2048), (4096, 5120)
_ROUNDS = 2


def _ten_times() -> str:
    """Ten small images against one large, in turns so that both meet the same load."""
    model, rng, seconds = catalog.model("dead_leaves"), np.random.default_rng(0), [0.0, 0.0]
    for _ in range(_ROUNDS):
        large = painters.painter(model, _SIZES[1], rng)
        pieces = iter(large.grid)
        large.paint(large.grid.piece(0, 0))  # loads the kernels
        for _ in range(10):
            start = time.process_time()
            small = painters.painter(model, _SIZES[0], rng)
            count = len([small.paint(piece) for piece in small.grid])
            middle = time.process_time()
            for piece in islice(pieces, count):
                large.paint(piece)
            seconds[0] += middle - start
            seconds[1] += time.process_time() - middle
    return f"{10 * seconds[1] / seconds[0]:.1f} times the time"


def run() -> Rows:
    cost = command_cost("generate", "size=5000", "--out", "a.tif", "--labels", "b.npy")
    return [
        ("In pieces, ten times the pixels of the paper's settings", _ten_times()),
        (
            "Generate 5000 x 5000 dead leaves with labels",
            f"{duration(cost.cpu)} of CPU; largest process {cost.megabytes:.0f} MB",
        ),
    ]
