"""What the dead leaves' kernels cost to compile: one small image, with and without a cache."""

import tempfile

from benchmarks.timing import Rows, command_cost, duration


def run() -> Rows:
    arguments = "generate", "model=dead_leaves", "size=16", "--out", "a.npy", "--labels", "b.npy"
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (
            command_cost(*arguments, environment={"NUMBA_CACHE_DIR": cache}) for _ in range(2)
        )
    return [("Compiling the dead leaves", duration(cold.cpu - warm.cpu))]
