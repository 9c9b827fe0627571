"""One run at a time in a folder. The system drops the lock however its holders die."""

import fcntl
import os
import sys
from pathlib import Path

from leafmosaic.io.atomic import PARTIAL
from leafmosaic.pipeline import layout

held: dict[Path, int] = {}
"""The descriptor of each lock. Workers inherit them, so a run ends only with its last worker."""


def acquire(folder: Path) -> None:
    """Wait for any other run in `folder`, then clear what a killed one left half written."""
    if folder in held:
        return
    path = folder / layout.LOCK
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = held[folder] = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print(f"Waiting for another run in {folder} to end.", file=sys.stderr, flush=True)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    ours = (folder / name for name in ("work", "figures", "tables"))
    for partial in [p for part in ours for p in part.rglob(f".*{PARTIAL}")]:
        partial.unlink()


def release(folder: Path) -> None:
    if folder in held:
        os.close(held.pop(folder))
