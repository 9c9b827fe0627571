"""Hands Snakemake's jobs to workers that stay warm, as imports cost more than most steps do.

A job runs workflow/scripts/step.sh, which names its step through a pipe and waits for the answer.
"""

import atexit
import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from leafmosaic._shared.resources import WORKFLOW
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


_idle: "queue.LifoQueue[subprocess.Popen[str]]" = queue.LifoQueue()


def listen(do: Callable[[Path], bool]) -> None:
    """Until this process ends, call `do` with each job's log. It says whether the job succeeded."""
    folder = Path(tempfile.mkdtemp(prefix="leafmosaic-jobs-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.mkfifo(folder / "jobs")
    jobs = os.open(folder / "jobs", os.O_RDWR)  # also for writing, so that it never ends
    os.environ["LEAFMOSAIC_WORKERS"] = str(folder)
    os.environ["LEAFMOSAIC_STEP"] = str(WORKFLOW / "scripts" / "step.sh")

    def answer(job: str) -> None:
        process, _, log = job.partition(" ")
        with (folder / process).open("r+b", 0) as answers:
            (folder / process).unlink()
            answers.write(b"accepted\n")
            answers.write(b"0\n" if do(Path(log)) else b"1\n")

    def accept() -> None:
        rest = b""
        while True:
            *whole, rest = (rest + os.read(jobs, 2**16)).split(b"\0")
            for job in whole:
                threading.Thread(target=answer, args=[os.fsdecode(job)], daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()


def _worker() -> "subprocess.Popen[str]":
    with contextlib.suppress(queue.Empty):
        while (worker := _idle.get_nowait()).poll() is not None:
            pass
        return worker
    return _started()


def warm_up(count: int) -> None:
    """Have workers import the slow libraries while the run is still being planned."""
    for _ in range(count):
        _idle.put(_started("numba", "scipy.special", "leafmosaic.pipeline.steps.fit"))


def _started(*imports: str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "leafmosaic.pipeline.worker", *imports],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | _ENVIRONMENT,
        cwd=_STARTED_IN,
    )


def run(plan: Plan, step: Step) -> Failure | None:
    order = {"step": vars(step), "folder": str(plan.folder), "outside": plan.outside}
    worker = _worker()
    assert worker.stdin and worker.stdout
    with contextlib.suppress(BrokenPipeError):
        print(json.dumps(order), file=worker.stdin, flush=True)
    if line := worker.stdout.readline():
        _idle.put(worker)
        reply = json.loads(line)
    else:
        cause = f"its process ended with status {worker.wait()}, interrupted or out of memory"
        reply = {"cause": cause, "bad_input": False}
    return Failure(step.key, log=str(plan.folder / step.log), **reply) if reply else None


def dismiss() -> None:
    """End the idle workers. They also end by themselves when this process does."""
    while not _idle.empty():
        (worker := _idle.get()).kill()
        worker.communicate()
