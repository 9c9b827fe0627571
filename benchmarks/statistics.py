"""CPU time of the statistics of one image of van Hateren's size, against their numpy twins.

The image is the first in $LEAFMOSAIC_DATA/vanhateren if there is one, and otherwise dead leaves.
"""

import os
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import Rows, against, cpu_seconds
from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Sample
from leafmosaic.io.datasets import van_hateren
from tests.support import twin_multifractal, twin_statistics

SIZE = (1024, 1532)
TWINS = {
    **dict.fromkeys(["contrast", "derivative", "haar", "variogram", "bivariate"], twin_statistics),
    **dict.fromkeys(["spectrum", "boxes"], twin_multifractal),
}


def _image() -> tuple[str, Sample]:
    folder = Path(os.environ.get("LEAFMOSAIC_DATA", "")) / "vanhateren"
    if folder.is_dir():
        return "one van Hateren image", van_hateren.open_dataset(str(folder)).sample(0)
    model = catalog.model("dead_leaves", {"r_min": 0.5, "supersample": 2})
    return "dead leaves of 1024 x 1532", model.sample(SIZE, np.random.default_rng(0))


def run() -> Rows:
    label, sample = _image()
    times = {}
    for name, twins in TWINS.items():
        statistic = catalog.statistic(name)
        ours = cpu_seconds(partial(statistic.measure, sample))
        times[name] = ours, cpu_seconds(partial(getattr(twins, name), statistic, sample), 2)
    total = against(*np.sum(list(times.values()), axis=0), "numpy")
    return [
        (f"All statistics of {label}", total),
        *((f"Of which {name}", against(*both, "numpy")) for name, both in times.items()),
    ]
