"""Runs a plan for the command line, with Snakemake in this process: they live and die together."""

import argparse
import contextlib
import os
import signal
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import snakemake.cli

from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.resources import ROOT, SNAKEFILE, WORKFLOW
from leafmosaic.pipeline import binding, layout, progress, stamps, workers
from leafmosaic.pipeline.plan import Plan
from leafmosaic.pipeline.run_folder import RunFolder

_OUR_FLAGS = ("--configfiles", "--directory")
_OUR_FOLDERS = ("figures/", "tables/", "work/")
_SHOWN_FAILURES = 5
POINTS_AT_ONCE = 200


def execute(
    make_plan: Callable[[Path], Plan], arguments: argparse.Namespace, conclude: Callable[[], int]
) -> int:
    """Plan and run. If the plan's targets were made, `conclude` reports and gives the status."""
    folder, status = RunFolder(arguments.out.resolve()), 1
    if folder.path.exists() and not folder.path.is_dir():
        raise InputError(f"--out {arguments.out} is a file, not a folder")
    if not arguments.flags and not (folder.path / layout.STAMPS).exists():
        workers.warm_up(min(arguments.cores, 2))
    plan = make_plan(folder.path)
    flags, wanted = _flags_and_steps(plan, arguments)
    run = binding.runs[folder.path] = binding.Run(plan, folder, {binding.TICKET: plan.ticket})
    try:
        if not flags:  # with them, Snakemake may be asked only to describe the run
            folder.wait()
        folder.prepare(plan, wanted)
        binding.require_current_report(plan, wanted, flags)
        if flags or arguments.profile != "local":
            status = _snakemake(plan, arguments, flags)
        else:
            folder.begin(plan)
            status = _with_a_bar(run, arguments)
        if status:
            if folder.has_begun:
                print(
                    "leafmosaic: finished steps are kept, and the same command goes on.",
                    file=sys.stderr,
                )
            return 2 if any(failure.bad_input for failure in run.failures) else status
        is_made = all(stamps.is_current(plan.folder, plan.steps[key]) for key in plan.targets)
        if not flags and not is_made:
            raise InputError(
                f"{arguments.out} is still out of date: check the clock, and run again"
            )
        return conclude() if is_made and (folder.has_begun or not flags) else 0
    finally:
        workers.dismiss()
        del binding.runs[folder.path]
        folder.close(keep_samples=not status)


def _flags_and_steps(plan: Plan, arguments: argparse.Namespace) -> tuple[list[str], list[str]]:
    """The words after --, and the steps that they want.

    A file's path may start from the run's folder or from here.
    """
    makers, named = plan.makers(), []
    flags: list[str] = []
    for word in arguments.flags:
        flag = word.partition("=")[0]
        if flag[:2] in ("-C", "-d") or (flag[3:] and any(f.startswith(flag) for f in _OUR_FLAGS)):
            raise InputError(
                "give keys, experiment files and --out before --, and not to Snakemake"
            )
        paths = (os.path.relpath(base / word, plan.folder) for base in (plan.folder, Path.cwd()))
        if path := next((path for path in paths if path in makers), None):
            named.append(makers[path].key)
        elif word.startswith(_OUR_FOLDERS) and len(named) == len(flags):
            public = [path for path in makers if not path.startswith("work/")]
            hint = suggestion(word, public)
            raise InputError(f"this run makes no '{word}' in {arguments.out}. {hint}")
        flags.append(path or word)
    return flags, named if 0 < len(named) == len(flags) else plan.targets


def _with_a_bar(run: binding.Run, arguments: argparse.Namespace) -> int:
    run.prints_failures = False
    for title, flags in _parts(run.plan):
        with progress.condensed(title) as printed:
            status = _snakemake(run.plan, arguments, [*flags, *progress.FLAGS])
        if status:
            causes = [f"leafmosaic: {failure}" for failure in run.failures[:_SHOWN_FAILURES]]
            print("\n".join(causes) or printed.getvalue(), file=sys.stderr)
            return status
    return 0


def _parts(plan: Plan) -> Iterator[tuple[str, list[str]]]:
    """A title and flags for each call of Snakemake, whose time grows as its jobs squared."""
    points = plan.steps["sweep"].after if "sweep" in plan.steps else []
    if len(points) <= POINTS_AT_ONCE:
        yield "Steps", []
        return
    files = [plan.steps[key].outputs[0] for key in points]
    missing = [path for path in files if not (plan.folder / path).exists()]
    starts = range(0, len(missing), POINTS_AT_ONCE)
    for part, start in enumerate(starts, 1):
        yield f"Steps of part {part} of {len(starts)}", missing[start : start + POINTS_AT_ONCE]
    yield "Tables", ["--allowed-rules", "all", "sweep"]


def _snakemake(plan: Plan, arguments: argparse.Namespace, flags: list[str]) -> int:
    """The exit status of the command `snakemake`."""
    words: list[Any] = ["--config", f"{binding.TICKET}={plan.ticket}"]
    if not any(flag.startswith("--profile") for flag in flags):
        shipped = WORKFLOW / "profiles" / arguments.profile
        words += ["--profile", shipped if shipped.is_dir() else arguments.profile]
    words += ["--workflow-profile", ROOT / "profiles" / "default" / "config.yaml"]
    words += ["--snakefile", SNAKEFILE, "--cores", arguments.cores, "--directory", plan.folder]
    with contextlib.chdir(Path.cwd()), _passing_on_interrupts():
        try:
            snakemake.cli.main([str(word) for word in (*words, *flags)])
        except SystemExit as end:
            return end.code if isinstance(end.code, int) else int(bool(end.code))
    return 0


@contextlib.contextmanager
def _passing_on_interrupts() -> Iterator[None]:
    """Snakemake takes Ctrl-C for a failed run. Raise it again once that has cleaned up."""
    interrupts = []

    def note(number: int, frame: Any) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    previous, on_term = signal.signal(signal.SIGINT, note), signal.getsignal(signal.SIGTERM)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        signal.signal(signal.SIGTERM, on_term)  # Snakemake leaves its own, which then does nothing
    if interrupts:
        raise KeyboardInterrupt
