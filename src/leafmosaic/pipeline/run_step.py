"""Does one step into drafts, which take their names only if its run still has the folder."""

import importlib
import os
import shutil
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic.io import ownership
from leafmosaic.io.atomic import PARTIAL
from leafmosaic.pipeline import guard, run_folder, stamps
from leafmosaic.pipeline.plan import Step


def run_step(step: Step, ticket: str, *, keep_samples: bool) -> None:
    """The current folder is the run's. A step may write further files beside its outputs."""
    here, hidden = Path(), f".{os.urandom(6).hex()}{PARTIAL}"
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
        if not run_folder.holds(here, ticket):
            raise InputError(run_folder.SUPERSEDED)
        public = [Path(path) for path in drafts if not path.startswith("work/")]
        for path in guard.written_by(here, step.rule, step.name) if public else ():
            Path(path).unlink()
        ownership.require_ours(public, lambda _: False)
        if keep_samples or not step.is_temporary:  # first, so that no file of ours lacks its stamp
            files = {path: ownership.checksum(draft) for path, draft in sorted(drafts.items())}
            stamps.write(here, step.rule, step.name, step.stamp, files)
        for path, draft in drafts.items():
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(draft, path)
    finally:
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)
