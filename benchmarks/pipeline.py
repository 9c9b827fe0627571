"""The whole workflow: cold, with nothing to do, and the planning of a large sweep."""

import tempfile
from pathlib import Path

from benchmarks.timing import Rows, command_cost, duration


def run() -> Rows:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cache = {"NUMBA_CACHE_DIR": str(folder / "kernels")}
        words = ["reproduce", "--cores", 2, "--out", folder / "results"]
        cold, again = (command_cost(*words, environment=cache) for _ in range(2))
        grid = ["model.r_min=range(1,21)", "model.r_max=range(100,1100,100)"]
        planned = command_cost("sweep", *grid, "--out", folder / "sweep", "--", "--dry-run")
    return [
        (
            "`reproduce` on two cores, from an empty folder and a cold numba cache",
            f"{duration(cold.wall)}; largest process {cold.megabytes:.0f} MB",
        ),
        ("The same with nothing to do", duration(again.wall)),
        ("Planning a sweep of 200 points, with Snakemake's DAG", duration(planned.wall)),
    ]
