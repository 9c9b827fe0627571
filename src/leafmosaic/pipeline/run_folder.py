"""Readies a run's folder for Snakemake, which goes by the names and dates of files alone."""

import os
import re
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic.io.atomic import PARTIAL, write_text
from leafmosaic.io.locks import Lock
from leafmosaic.io.ownership import checksum, read_prefix
from leafmosaic.pipeline import guard, layout, stamps
from leafmosaic.pipeline.plan import Plan, Step

_DRAFT = re.compile(rf"\.(.*\.)?[0-9a-f]{{12}}{re.escape(PARTIAL)}")


def request_of(step: Step) -> str:
    """The input that carries the stamp of a step whose outputs have fixed names."""
    return f"{layout.REQUESTS}/{re.sub('[ /]', '.', step.key)}.{step.stamp}"


class RunFolder:
    """One run at a time holds its lock, which needs no unlocking after a crash."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, Lock(path / layout.LOCK)
        self._is_held = self.has_begun = False
        self._wanted: list[Step] = []
        self._current: list[Step] = []

    def wait(self) -> None:
        if not self._is_held:
            with self._writing():
                self._lock.wait(f"Waiting for another run in {self.path} to end.")
            self._is_held = True

    def prepare(self, plan: Plan, wanted: Iterable[str]) -> None:
        """Call this before Snakemake looks, in a dry run too. It does not wait for another run."""
        self._wanted = list(plan.leading_to(wanted))
        with self._writing():
            self._is_held = self._is_held or self._lock.take()
            try:
                guard.refuse_foreign_files(self.path, self._wanted)
            except InputError:  # another run may have been replacing that file just then
                guard.refuse_foreign_files(self.path, self._wanted)
            lasting = [step for step in plan.steps.values() if not step.is_temporary]
            self._current = [step for step in lasting if stamps.is_current(self.path, step)]
            current = {step.key for step in self._current}
            if self._is_held:
                self._clear_leftovers(plan)
            for step in lasting:
                if step.is_public:
                    self._request(step, is_current=step.key in current)
                elif self._is_held and step.key not in current:
                    (self.path / step.outputs[0]).unlink(missing_ok=True)  # it is damaged

    def begin(self, plan: Plan) -> None:
        """Call this before the first job."""
        if not self._is_held:
            self.wait()
            guard.refuse_foreign_files(self.path, self._wanted)
            requests = (self.path / request_of(step) for step in self._wanted if step.is_public)
            is_as_seen = all(stamps.is_current(self.path, step) for step in self._current)
            if not (is_as_seen and all(map(Path.exists, requests))):
                raise InputError(f"another run has changed {self.path} meanwhile: run this again")
        with self._writing():
            guard.adopt_unstamped(self.path)
            (self.path / layout.STAMPS).mkdir(exist_ok=True)
            plan.save()
        self.has_begun = True

    def close(self, *, keep_samples: bool) -> None:
        """Samples that outlast a run, as with --notemp, get a receipt if they are to be kept."""
        for name, path in self._samples() if self.has_begun and keep_samples else ():
            files = {path.relative_to(self.path).as_posix(): checksum(path)}
            stamps.write(self.path, "generate", name, stamps.Receipt("kept", files))
        self._lock.release()
        self._is_held = False

    def _request(self, step: Step, *, is_current: bool) -> None:
        """Date a request as newer than the step's files if these are stale, and else as older."""
        request = self.path / request_of(step)
        if not is_current:
            now = time.time()
            for path in filter(Path.exists, (self.path / name for name in step.outputs)):
                if path.stat().st_mtime > now:  # from a machine whose clock is ahead
                    os.utime(path, (now - 2, now - 2))
            # Snakemake passes over a newer input whose content it has seen before.
            write_text(request, f"{step.key} was asked for at {now}\n")
        elif self._is_held or not request.exists():
            request.parent.mkdir(parents=True, exist_ok=True)
            request.touch()
            os.utime(request, (0, 0))

    def _samples(self) -> Iterator[tuple[str, Path]]:
        shards = self.path / layout.SAMPLES
        for path in shards.glob("*/*.samples"):
            yield path.relative_to(shards).with_suffix("").as_posix(), path

    def _clear_leftovers(self, plan: Plan) -> None:
        """Remove drafts, other plans' requests, and samples that are damaged or were not kept."""
        folder = self.path
        drafts = [p for part in ("work", "figures", "tables") for p in (folder / part).rglob(".*")]
        for draft in (p for p in (*folder.glob(".*"), *drafts) if _DRAFT.fullmatch(p.name)):
            if draft.is_dir():
                shutil.rmtree(draft, ignore_errors=True)
            elif draft.parent != folder:  # there it may be that of a running `generate`
                draft.unlink(missing_ok=True)
        steps = plan.steps.values()
        requests = {folder / request_of(step) for step in steps if step.is_public}
        for path in set((folder / layout.REQUESTS).glob("*")) - requests:
            path.unlink(missing_ok=True)
        planned = {folder / step.outputs[0] for step in steps if step.is_temporary}
        for name, path in self._samples():
            if path in planned:
                is_left_over = not stamps.written_by(folder, "generate", name)
            else:
                is_ours = read_prefix(path, 10) == b'{"format":'
                is_left_over = is_ours and not stamps.read(folder, "generate", name).stamp
            if is_left_over:
                path.unlink()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"the plan cannot be saved in {self.path}: {error.strerror}"
            ) from error
