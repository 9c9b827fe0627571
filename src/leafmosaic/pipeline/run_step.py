"""Does one step. It writes to a hidden folder, so that a name never holds half of a file."""

import importlib
import os
import shutil
from pathlib import Path

from leafmosaic.io import ownership
from leafmosaic.io.atomic import PARTIAL
from leafmosaic.pipeline import guard, stamps
from leafmosaic.pipeline.plan import Step

_HERE = Path()


def run_step(step: Step) -> None:
    """The current folder is the run's. A step may write further files beside its outputs."""
    hidden = f".{os.urandom(6).hex()}{PARTIAL}"
    outputs = [Path(path).parent / hidden / Path(path).name for path in step.outputs]
    folders = {path.parent for path in outputs}
    try:
        importlib.import_module(step.module).run(step.spec, outputs)
        drafts = {
            (folder.parent / draft.relative_to(folder)).as_posix(): draft
            for folder in folders
            for draft in folder.rglob("*")
            if draft.is_file()
        }
        if not step.is_temporary:
            _remove_earlier_version(step)
            public = (Path(path) for path in drafts if not path.startswith("work/"))
            ownership.require_ours(public, lambda _: False)
            files = {path: ownership.checksum(draft) for path, draft in sorted(drafts.items())}
            # First, so that no file of ours lacks its receipt.
            stamps.write(_HERE, step.rule, step.name, stamps.Receipt(step.stamp, files, step.log))
        for path, draft in drafts.items():
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(draft, path)
    finally:
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)


def _remove_earlier_version(step: Step) -> None:
    """Snakemake knows only of today's outputs, and not of those that had another stamp."""
    for path in stamps.written_by(_HERE, step.rule, step.name):
        Path(path).unlink()
    log = stamps.read(_HERE, step.rule, step.name).log
    if log != step.log and stamps.is_inside(log) and guard.is_log(Path(log), step.rule, step.name):
        Path(log).unlink()
