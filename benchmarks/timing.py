"""Clocks for the benchmarks: CPU time of a function, and the cost of a whole command."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

Rows = list[tuple[str, str]]


def cpu_seconds(work: Callable[[], object], repeats: int = 5, *, warm_up: bool = True) -> float:
    """The mean CPU time of a call. The warm-up call compiles kernels and is not counted."""
    if warm_up:
        work()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def against(ours: float, baseline: float, name: str) -> str:
    """Both times, and how many times faster ours is than the baseline called `name`."""
    return f"{duration(ours)}; {name} {duration(baseline)}; {baseline / ours:.1f} times faster"


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """The peak resident memory of the largest process."""


# A child starts with its parent's peak memory, so a bare interpreter stands in between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)
sys.exit(status)
"""


def command_cost(*arguments: object, environment: Mapping[str, str] | None = None) -> Cost:
    """Run `leafmosaic` with `arguments`, in an empty working folder."""
    command = [str(Path(sys.executable).with_name("leafmosaic")), *map(str, arguments)]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, "-c", _METER, *command],
            cwd=folder,
            env={**os.environ, **(environment or {})},
            capture_output=True,
            text=True,
        )
    if done.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stderr[-2000:]}")
    wall, cpu, peak = map(float, done.stdout.split())
    return Cost(wall, cpu, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
