"""Hands steps to step servers, which stay warm: imports cost more than most steps do."""

import contextlib
import json
import os
import queue
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from leafmosaic.pipeline import layout

if TYPE_CHECKING:  # a server is started before anything heavy is imported
    from leafmosaic.pipeline.plan import Plan, Step

_STARTED_IN = Path.cwd()
"""Where a relative PYTHONPATH means what the user meant."""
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


def _server() -> "subprocess.Popen[str]":
    with contextlib.suppress(queue.Empty):
        while (server := _idle.get_nowait()).poll() is not None:
            pass
        return server
    return _started()


def prepare() -> None:
    """Have a server warm up while the run is still being planned."""
    _idle.put(_started("--warm-up"))


def _started(*flags: str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "leafmosaic.pipeline.worker", *flags],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | _ENVIRONMENT,
        cwd=_STARTED_IN,
    )


def run(plan: "Plan", step: "Step", *, keep_samples: bool) -> Failure | None:
    """Do a step, and record its failure."""
    order = {"step": vars(step), "folder": str(plan.folder), "keep_samples": keep_samples}
    order |= {"ticket": plan.ticket, "outside": plan.outside}
    server = _server()
    assert server.stdin and server.stdout
    with contextlib.suppress(BrokenPipeError):
        print(json.dumps(order), file=server.stdin, flush=True)
    if line := server.stdout.readline():
        _idle.put(server)
        reply = json.loads(line)
    else:
        cause = f"its process ended with status {server.wait()}, interrupted or out of memory"
        reply = {"cause": cause, "bad_input": False}
    if not reply:
        return None
    log = plan.folder / layout.log(step.rule, step.name)
    failures.append(failure := Failure(step.key, log=str(log), **reply))
    return failure


def dismiss() -> None:
    """End the idle servers. They also end by themselves when this process does."""
    while not _idle.empty():
        (server := _idle.get()).kill()
        server.communicate()
