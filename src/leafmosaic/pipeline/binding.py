"""What the Snakefile calls: it turns Snakemake's `config` into a run, and does the run's jobs."""

import atexit
import contextlib
import json
import os
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.pipeline import layout, stamps, workers
from leafmosaic.pipeline.plan import Plan, Step
from leafmosaic.pipeline.real_data import READERS
from leafmosaic.pipeline.run_folder import RunFolder, request_of

DATA_SETS = tuple(READERS)
TICKET = "planned"
"""The config key by which the command names the plan that it has made."""
_PREPARED = "LEAFMOSAIC_FOLDERS"
"""Tells the Snakemake of a cluster job which folders the main one looks after."""

runs: dict[Path, "Run"] = {}
"""By their folders. The command puts its own here before it starts Snakemake."""

OfJob = Callable[[Any], Any]
"""A function of a job's wildcards."""


class Run:
    """A plan as the rules see it. A cluster job has no `folder` to look after."""

    def __init__(self, plan: Plan, folder: RunFolder | None, config: Mapping[str, Any]) -> None:
        self.plan, self.folder, self.config = plan, folder, json.dumps(config, default=str)
        self.prefix = ""
        """The way from Snakemake's working folder to the run's."""
        self.failures: list[workers.Failure] = []
        self.prints_failures = True
        self.is_sweep = "sweep" in plan.steps
        self._by_log = {step.log: step for step in plan.steps.values()}
        self._beginning = threading.Lock()

    @property
    def papers(self) -> str:
        """A pattern for {paper}, so that a user's own rules may write other figures and tables."""
        fits = (step for step in self.plan.steps.values() if step.rule == "fit")
        return "|".join(sorted({step.wildcards["paper"] for step in fits}))

    def path(self, pattern: str) -> str:
        return self.prefix.replace("{", "{{").replace("}", "}}") + pattern

    def targets(self, wildcards: Any) -> list[str]:
        return self._outputs(self.plan.steps[key] for key in self.plan.targets)

    def outputs_of(self, rule: str, *, read_by: str) -> OfJob:
        """Those outputs of `rule` that a job of the rule `read_by` reads."""

        def inputs(wildcards: Any) -> list[str]:
            before = (self.plan.steps[key] for key in self._step(read_by, wildcards).after)
            return self._outputs(step for step in before if step.rule == rule)

        return inputs

    def request(self, rule: str) -> OfJob:
        return lambda wildcards: self.prefix + request_of(self._step(rule, wildcards))

    def value(self, rule: str, key: str) -> OfJob:
        """A field of a job's step, or one of its parameters."""

        def value(wildcards: Any) -> Any:
            step = self._step(rule, wildcards)
            return step.spec[key] if key in step.spec else getattr(step, key)

        return value

    def _outputs(self, steps: Iterable[Step]) -> list[str]:
        return [self.prefix + path for step in steps for path in step.outputs]

    def _step(self, rule: str, wildcards: Any) -> Step:
        log = layout.log(rule, dict(wildcards.items()))
        if log not in self._by_log:
            raise WorkflowError(f"leafmosaic: this run plans no such job of the rule {rule}")
        return self._by_log[log]

    def begin(self) -> None:
        """A module's `onstart` is not called, so each job asks for this too."""
        with self._beginning, _as_workflow_error():
            if self.folder and not self.folder.has_begun:
                self.folder.begin(self.plan)

    def do(self, log: str) -> workers.Failure | None:
        self.begin()
        step = self._by_log[log]
        for before in (self.plan.steps[key] for key in step.after):
            # A flag such as --allowed-rules can keep Snakemake from redoing a file of a fixed name.
            if before.is_public and not stamps.is_stamped(self.plan.folder, before):
                raise WorkflowError(
                    f"leafmosaic: '{step.key}' needs '{before.key}', which is stale"
                )
        return workers.run(self.plan, step)


def _do(log: Path) -> bool:
    """Do the job that has this log, and say whether it succeeded."""
    for run in runs.values():
        if log.is_relative_to(logs := Path(run.prefix, "logs")):
            try:
                failure = run.do(f"logs/{log.relative_to(logs).as_posix()}")
            except (WorkflowError, OSError) as error:
                print(error, file=sys.stderr)
                return False
            if failure:
                run.failures.append(failure)
            if failure and run.prints_failures:
                print(f"leafmosaic: {failure}", file=sys.stderr)
            return not failure
    print("leafmosaic: give the module config={'out': DIR}, and no prefix", file=sys.stderr)
    return False


@cache
def _listen() -> None:
    workers.listen(_do)
    threading.Thread(target=_cancel_timers_at_exit, daemon=True).start()


def _cancel_timers_at_exit() -> None:
    """Python would wait for those that --max-jobs-per-timespan leaves, before any `atexit`."""
    threading.main_thread().join()
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


@contextlib.contextmanager
def _as_workflow_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise WorkflowError(f"leafmosaic: {error}") from None


def out_folder(config: Mapping[str, Any]) -> Path:
    return Path(str(config.get("out", "." if TICKET in config else "results"))).expanduser()


def bind(config: Mapping[str, Any], started_in: Path, *, is_module: bool) -> Run:
    """`config` has out=DIR, overrides=[WORD, ...], config_dir=DIR and any keys of an experiment."""
    # With --directory, Snakemake stays there in spite of `workdir:`.
    has_moved = Path.cwd() != started_in
    out = out_folder(config) if is_module or ("out" in config and not has_moved) else Path()
    folder = out.resolve()
    with _as_workflow_error(), contextlib.chdir(started_in):
        if folder not in runs:
            runs[folder] = _new_run(config, folder, is_module)
        if runs[folder].config != json.dumps(config, default=str):
            raise InputError(f"two modules would write to {out}: give each its own 'out'")
    runs[folder].prefix = "" if folder == Path.cwd() else f"{out}/"
    _listen()
    return runs[folder]


def _new_run(config: Mapping[str, Any], path: Path, is_module: bool) -> Run:
    if TICKET in config:
        return Run(Plan.load(path, config[TICKET]), None, config)
    plan, prepared = _planned(config, path), json.loads(os.environ.get(_PREPARED, "[]"))
    if str(path) in prepared:
        return Run(plan, None, config)
    folder = RunFolder(path)
    atexit.register(folder.close, keep_samples=True)
    folder.prepare(plan, plan.targets)
    require_current_report(plan, plan.targets, [] if is_module else sys.argv)
    os.environ[_PREPARED] = json.dumps([*prepared, str(path)])
    return Run(plan, folder, config)


def _planned(config: Mapping[str, Any], folder: Path) -> Plan:
    from leafmosaic.pipeline.experiments import Experiment
    from leafmosaic.pipeline.reproduction import plan_experiment

    keys, experiment = dict(config), Experiment()
    words, folders = keys.pop("overrides", []), keys.pop("config_dir", [])
    keys.pop("out", None)
    catalog.use_config_dirs(folders if isinstance(folders, list) else [folders])
    experiment.add_keys(keys, "config")
    if isinstance(words, str):
        words = json.loads(words) if words.startswith("[") else [words]
    for word in words:
        experiment.add_word(str(word))
    return plan_experiment(experiment, folder)


def require_current_report(plan: Plan, wanted: list[str], flags: list[str]) -> None:
    """Snakemake's --report runs nothing, and would show old figures under today's captions."""
    names = {flag.partition("=")[0] for flag in flags}
    only_reports = "--report" in names and "--report-after-run" not in names
    if only_reports and not all(stamps.is_current(plan.folder, plan.steps[k]) for k in wanted):
        raise InputError(f"{plan.folder} is not up to date: run it before you report it")


def as_rst(text: str) -> str:
    """Plain text as a paragraph of reStructuredText, in which it stays as it is."""
    return re.sub(r"([^\w\s]|_)", r"\\\1", " ".join(text.split()))
