"""Hands steps to worker processes, which stay warm: imports cost more than most steps do."""

import contextlib
import json
import os
import queue
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

from leafmosaic.pipeline import lock

_ENVIRONMENT = {
    **{f"{name}_NUM_THREADS": "1" for name in ("NUMBA", "OMP", "OPENBLAS", "MKL")},
    # glibc otherwise returns each image's arrays to the system, and faults them in again.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**27),
}


@dataclass(frozen=True)
class Failure:
    step: str
    cause: str
    log: str
    bad_input: bool

    def __str__(self) -> str:
        return f"step '{self.step}' failed: {self.cause}\nIts log is {self.log}"


failures: list[Failure] = []
_idle: "queue.LifoQueue[subprocess.Popen[str]]" = queue.LifoQueue()


def _worker() -> "subprocess.Popen[str]":
    with contextlib.suppress(queue.Empty):
        while (worker := _idle.get_nowait()).poll() is not None:
            pass
        return worker
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "leafmosaic.pipeline.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | _ENVIRONMENT,
        pass_fds=list(lock.held.values()),
    )


def run(step: dict[str, Any]) -> None:
    """Do a step in the current folder. A failure is recorded, and raised for Snakemake."""
    worker = _worker()
    assert worker.stdin and worker.stdout
    with contextlib.suppress(BrokenPipeError):
        print(json.dumps(step), file=worker.stdin, flush=True)
    if line := worker.stdout.readline():
        _idle.put(worker)
        reply = json.loads(line)
    else:
        cause = f"its process ended with status {worker.wait()}, interrupted or out of memory"
        reply = {"cause": cause, "bad_input": False}
    if reply:
        failure = Failure(f"{step['rule']} {step['name']}".strip(), log=step["log"], **reply)
        failures.append(failure)
        raise WorkflowError(str(failure))


def dismiss() -> None:
    """End the idle workers. They also end by themselves when this process does."""
    while not _idle.empty():
        _idle.get().communicate()
