"""Runs a plan for the command line, with Snakemake in this process: they live and die together."""

import argparse
import contextlib
import io
import os
import signal
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.resources import ROOT, SNAKEFILE, WORKFLOW
from leafmosaic.pipeline import guard, layout, progress, run_folder, workers
from leafmosaic.pipeline.plan import Plan, Step
from leafmosaic.pipeline.stamps import Freshness

_DESCRIBING = """dryrun touch lint list_target_rules list_rules print_compilation containerize dag
    generate_unit_tests rulegraph filegraph d3dag unlock cleanup_metadata conda_cleanup_envs archive
    conda_create_envs_only list_conda_envs cleanup_shadow container_cleanup_images list_changes
    list_input_changes list_params_changes list_untracked summary detailed_summary export_cwl
    delete_all_output delete_temp_output""".split()  # noqa: SIM905
"""The flags with which Snakemake runs no job."""
_OUR_FOLDERS = ("figures/", "tables/", "work/")
_SHOWN_FAILURES = 5
POINTS_AT_ONCE = 200


def execute(
    make_plan: Callable[[Path], Plan], arguments: argparse.Namespace, conclude: Callable[[], int]
) -> int:
    """Plan and run. If the plan's targets were made, `conclude` reports and gives the status."""
    folder = arguments.out.resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {arguments.out} is a file, not a folder")
    workers.failures.clear()
    try:
        succeeded = _run(make_plan(folder), arguments)
        if succeeded is None:
            return 0
        if succeeded:
            return conclude()
    finally:
        workers.dismiss()
        run_folder.end(folder)
    for failure in workers.failures[:_SHOWN_FAILURES]:
        print(f"leafmosaic: {failure}", file=sys.stderr)
    print("leafmosaic: finished steps are kept, and the same command goes on.", file=sys.stderr)
    return 2 if any(failure.bad_input for failure in workers.failures) else 1


def _run(plan: Plan, arguments: argparse.Namespace) -> bool | None:
    """Whether all targets were made, or None if Snakemake did something else as it was asked."""
    if not arguments.flags and arguments.profile == "local":
        run_folder.begin(plan, plan.targets, keep_samples=False)
        fresh = Freshness(plan)
        if (few := _redrawing(plan, fresh)) is not None:
            return _in_turn(plan, few)
        if arguments.cores > 1:
            workers.prepare()
        if parts := _parts(plan, fresh):
            return _in_parts(plan, parts, arguments)
        return _snakemake(plan, fresh, *_parsed(plan, arguments), bar="Steps")
    try:
        parser, flags = _parsed(plan, arguments)
    except SystemExit:  # it has printed its help or its version
        return None
    wanted, fresh = _wanted(plan, flags, arguments.out), Freshness(plan)
    only_reports = flags.report and not flags.report_after_run
    describes = flags.executor in ("dryrun", "touch") or any(
        vars(flags).get(f) for f in _DESCRIBING
    )
    if only_reports:
        fresh.require_current(wanted)
    if flags.delete_all_output:
        guard.refuse_foreign_files(plan.folder, plan.leading_to(wanted))
    if builds := not (describes or only_reports):
        run_folder.begin(plan, wanted, keep_samples=flags.notemp)
    if not _snakemake(plan, fresh, parser, flags, bar="" if arguments.flags else "Steps"):
        return False
    return True if builds and _is_current(plan, Freshness(plan)) else None


def _redrawing(plan: Plan, fresh: Freshness) -> list[Step] | None:
    """The stale steps in order, if they are none or only draw one figure again.

    Snakemake would take longer to start than they take.
    """
    stale: dict[str, Step] = {}

    def add(keys: list[str]) -> None:
        for step in (plan.steps[key] for key in keys):
            if step.key not in stale and not fresh.is_current(step):
                add(step.after)
                stale[step.key] = step

    add(plan.targets)
    rules = [step.rule for step in stale.values()]
    last = (step for step in stale.values() if not step.is_temporary)
    have_run = all((plan.folder / layout.log(step.rule, step.name)).exists() for step in last)
    is_little = "measure" not in rules and max(rules.count("fit"), rules.count("plot")) <= 1
    return list(stale.values()) if have_run and is_little else None


def _in_turn(plan: Plan, steps: list[Step]) -> bool:
    try:
        return not any(workers.run(plan, step, keep_samples=False) for step in steps)
    finally:
        for step in (step for step in steps if step.is_temporary):
            (plan.folder / step.outputs[0]).unlink(missing_ok=True)


def _parts(plan: Plan, fresh: Freshness) -> list[list[str]]:
    """The stale points of a large sweep, in parts: Snakemake's time grows as its jobs squared."""
    last = plan.steps[plan.targets[0]]
    if last.rule != "sweep" or len(last.after) <= POINTS_AT_ONCE:
        return []
    stale = [key for key in last.after if not fresh.is_current(plan.steps[key])]
    return [stale[k : k + POINTS_AT_ONCE] for k in range(0, len(stale) or 1, POINTS_AT_ONCE)]


def _in_parts(plan: Plan, parts: list[list[str]], arguments: argparse.Namespace) -> bool:
    for k, keys in enumerate(filter(None, parts), 1):
        part, title = replace(plan, targets=keys), f"Steps of part {k} of {len(parts)}"
        if not _snakemake(part, Freshness(part), *_parsed(part, arguments), bar=title):
            return False
    return _in_turn(plan, [plan.steps[key] for key in plan.targets])


def _is_current(plan: Plan, fresh: Freshness) -> bool:
    return all(fresh.is_current(plan.steps[key]) for key in plan.targets)


def _parsed(plan: Plan, arguments: argparse.Namespace) -> tuple[Any, Any]:
    from snakemake import cli

    from leafmosaic.pipeline.binding import PLANNED

    words: list[Any] = ["--config", f"{PLANNED}=1"]
    if not any(flag.startswith("--profile") for flag in arguments.flags):
        shipped = WORKFLOW / "profiles" / arguments.profile
        words += ["--profile", shipped if shipped.is_dir() else arguments.profile]
    words += ["--workflow-profile", ROOT / "profiles" / "default" / "config.yaml"]
    words += ["--snakefile", SNAKEFILE, "--cores", arguments.cores, "--directory", plan.folder]
    try:
        with contextlib.redirect_stderr(io.StringIO()) as remarks:
            parser, flags = cli.parse_args([str(word) for word in (*words, *arguments.flags)])
    except SystemExit as end:
        if not end.code:
            raise
        reason = remarks.getvalue().splitlines()[-1].split("rror: ")[-1]
        raise InputError(f"Snakemake refuses its flags: {reason}") from None
    if flags.executor == "local":  # the limit is for a cluster's queue, and its timers cost time
        flags.max_jobs_per_timespan = None
    if flags.config != words[1:2] or flags.configfile or Path(flags.directory) != plan.folder:
        raise InputError("give keys, experiment files and --out before --, and not to Snakemake")
    return parser, flags


def _wanted(plan: Plan, flags: Any, out: Path) -> list[str]:
    """The steps of the targets after --. A file's path may start from the run's folder or here."""
    makers, keys, targets = plan.makers(), [], []
    for target in flags.targets or ():
        paths = (os.path.relpath(base / target, plan.folder) for base in (plan.folder, Path.cwd()))
        if path := next((path for path in paths if path in makers), None):
            keys.append(makers[path].key)
        elif not target.startswith(_OUR_FOLDERS):  # a rule, or the file of one that was added
            keys += plan.targets
        else:
            public = [path for path in makers if not path.startswith("work/")]
            raise InputError(f"this run makes no '{target}' in {out}. {suggestion(target, public)}")
        targets.append(path or target)
    flags.targets = targets
    return keys or plan.targets


def _snakemake(plan: Plan, fresh: Freshness, parser: Any, flags: Any, *, bar: str) -> bool:
    """If `bar` gives a title, a progress bar replaces Snakemake's lines."""
    from snakemake import cli

    from leafmosaic.pipeline import binding

    binding.commanded[:] = [(plan, fresh)]
    output = progress.condensed(bar) if bar else contextlib.nullcontext()
    with contextlib.chdir(Path.cwd()), _passing_on_interrupts(), output:
        return cli.args_to_api(flags, parser)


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
