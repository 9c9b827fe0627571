"""A warm process that reads steps from standard input, a line of JSON each, and answers each."""

import contextlib
import gc
import importlib
import json
import os
import queue
import signal
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import Any

from leafmosaic._shared import code
from leafmosaic._shared.errors import InputError, out_of_memory
from leafmosaic.pipeline.plan import Step
from leafmosaic.pipeline.run_step import run_step


def _listen(lines: "queue.Queue[str]") -> None:
    """Stop in mid-step if the run is gone, so as not to write behind the next one's back."""
    for line in sys.stdin:
        lines.put(line)
    signal.raise_signal(signal.SIGKILL)


def _do(order: dict[str, Any]) -> dict[str, Any]:
    """Return nothing, or the cause of a failure."""
    started, step = time.process_time(), Step(**order["step"])
    try:
        os.chdir(order["folder"])
        path = Path(step.log)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w") as log:
            os.dup2(log.fileno(), sys.stderr.fileno())
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        _log(f"{step.rule} {step.name}\n{json.dumps(step.spec)}")
        sys.dont_write_bytecode |= bool(order["outside"])  # see `catalog.use_config_dirs`
        code.allow(**{"names": []} | order["outside"])
        run_step(step)
        _log(f"Done in {time.process_time() - started:.2f} s of CPU.")
    except Exception as error:
        with contextlib.suppress(OSError):
            _log(traceback.format_exc())
        if isinstance(error, MemoryError):
            return {"cause": out_of_memory(error), "bad_input": False}
        bad_input = isinstance(error, InputError)
        named = bad_input or isinstance(error, OSError)
        return {"cause": str(error) if named else repr(error), "bad_input": bad_input}
    return {}


def _log(text: str) -> None:
    os.write(sys.stderr.fileno(), f"{text}\n".encode(errors="backslashreplace"))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(200_000)  # imports, numba and matplotlib make many objects that last
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    lines: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=[lines], daemon=True).start()
    for module in sys.argv[1:]:
        importlib.import_module(module)
    while True:
        print(json.dumps(_do(json.loads(lines.get()))), file=replies, flush=True)


if __name__ == "__main__":
    main()
