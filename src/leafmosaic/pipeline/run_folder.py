"""One run at a time in a folder: it holds the lock, and its ticket shuts out the jobs of others."""

import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic.io.atomic import PARTIAL, write_text
from leafmosaic.io.locks import Lock
from leafmosaic.io.ownership import read_prefix
from leafmosaic.pipeline import guard, layout, stamps
from leafmosaic.pipeline.plan import Plan

TICKETS = "LEAFMOSAIC_TICKETS"
"""The environment variable that tells a job which runs it belongs to."""
SUPERSEDED = "a later run has taken over the folder, so this job of an earlier one stops"

_locks: dict[Path, Lock] = {}

_DRAFT = re.compile(rf"\.(.*\.)?[0-9a-f]{{12}}{re.escape(PARTIAL)}")


def begin(plan: Plan, wanted: Iterable[str], *, keep_samples: bool) -> None:
    """Wait for any other run, check that the `wanted` steps destroy nothing, and move in."""
    folder = plan.folder
    try:
        lock = _locks.setdefault(folder, Lock(folder / layout.LOCK))
        lock.wait(f"Waiting for another run in {folder} to end.")
        guard.refuse_foreign_files(folder, plan.leading_to(wanted))
        guard.adopt_unstamped(folder)
        write_text(folder / layout.TICKET, plan.ticket)
        _clear_leftovers(folder, keep_samples)
        plan.save()
    except OSError as error:
        raise InputError(f"the plan cannot be saved in {folder}: {error.strerror}") from error
    os.environ[TICKETS] = f"{os.environ.get(TICKETS, '')}:{plan.ticket}"


def end(folder: Path) -> None:
    if folder in _locks:
        _locks.pop(folder).release()


def holds(folder: Path, ticket: str) -> bool:
    return read_prefix(folder / layout.TICKET) == ticket.encode()


def plan_of_job(folder: Path) -> Plan:
    """The saved plan, if it is that of the run which started this job."""
    if not any(
        holds(folder, ticket) for ticket in os.environ.get(TICKETS, "").split(":") if ticket
    ):
        raise InputError(SUPERSEDED)
    return Plan.load(folder)


def _clear_leftovers(folder: Path, keep_samples: bool) -> None:
    """Remove drafts, and the samples of a killed run. Those that --notemp kept have a stamp."""
    drafts = [p for part in ("work", "figures", "tables") for p in (folder / part).rglob(".*")]
    for draft in (path for path in (*folder.glob(".*"), *drafts) if _DRAFT.fullmatch(path.name)):
        if draft.is_dir():
            shutil.rmtree(draft, ignore_errors=True)
        elif draft.parent != folder:  # there it may be that of a running `generate`
            draft.unlink(missing_ok=True)
    shards = (folder / layout.SAMPLES).parent
    for path in () if keep_samples else shards.glob("*/*.samples"):
        name = path.relative_to(shards).with_suffix("").as_posix()
        if read_prefix(path, 10) == b'{"format":' and not stamps.read(folder, "generate", name)[0]:
            path.unlink()
