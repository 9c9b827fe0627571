"""CPU time of the label map of each tessellation, and how it grows with pixels and cells."""

from collections.abc import Callable

import numpy as np
import scipy

from benchmarks.timing import Rows, against, cpu_seconds, duration
from leafmosaic._shared import catalog
from leafmosaic.theory.cells import CELLS

SIDE, COUNT = 2048, 10_000


def _labels(name: str, side: int, count: int) -> Callable[[], object]:
    cells, rng = CELLS[name], np.random.default_rng(0)
    model = catalog.model(name, {cells.key: cells.scale_for_area(side**2 / count)})
    return lambda: model.cells((side, side), rng).labels(1)


def _image(name: str) -> Callable[[], object]:
    cells, rng = CELLS[name], np.random.default_rng(0)
    model = catalog.model(name, {cells.key: cells.scale_for_area(SIDE**2 / COUNT)})
    return lambda: model.sample((SIDE, SIDE), rng, labels=True)


def _nearest_by_tree() -> object:
    """The usual way, which also leaves out the nuclei beyond the border."""
    nuclei = np.random.default_rng(0).random((COUNT, 2)) * SIDE
    return scipy.spatial.KDTree(nuclei).query(np.indices((SIDE, SIDE)).reshape(2, -1).T + 0.5)


def run() -> Rows:
    rows, task = [], f"{SIDE} x {SIDE}, {COUNT:,} cells"
    for name, cells in CELLS.items():
        sizes = [(SIDE, COUNT), (2 * SIDE, COUNT), (SIDE, 4 * COUNT), (2 * SIDE, 4 * COUNT)]
        base, *larger = (cpu_seconds(_labels(name, *size), 3) for size in sizes)
        growth = ", ".join(f"{seconds / base:.1f}" for seconds in larger)
        times = f"{duration(base)}, or {duration(cpu_seconds(_image(name), 3))} with the image"
        rows.append(
            (f"{cells.title} labels, {task}", f"{times}; x {growth} at 4 x pixels, cells, both")
        )
    ours, tree = cpu_seconds(_labels("voronoi", SIDE, COUNT), 3), cpu_seconds(_nearest_by_tree, 1)
    return [*rows, (f"Voronoi labels, {task}", against(ours, tree, "scipy.spatial.KDTree"))]
