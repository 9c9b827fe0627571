"""Joins a plan to Snakemake, whichever of the two starts first."""

import contextlib
import io
import json
import signal
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from leafmosaic.errors import InputError
from leafmosaic.pipeline import lock, progress, workers
from leafmosaic.pipeline.plan import Plan
from leafmosaic.resources import ROOT, WORKFLOW

_PLANNED = "planned"


def adopt(workflow: Any, config: dict[str, Any]) -> Plan:
    """The plan for the Snakefile. Plain Snakemake takes --config overrides='["seed=1"]' out=DIR."""
    if config.get(_PLANNED):
        return Plan.load(Path.cwd())
    folder = Path(config.get("out", "." if workflow.overwrite_workdir else "results")).resolve()
    if workflow.remote_exec:
        return Plan.load(folder)

    from leafmosaic.pipeline.config import compose
    from leafmosaic.pipeline.reproduction import plan_reproduction

    words = config.get("overrides", [])
    try:
        for key in config.keys() - {"overrides", "out"}:
            raise InputError(f"--config takes out=DIR and overrides='[\"{key}=...\"]', not {key}=")
        composed = compose(json.loads(words) if isinstance(words, str) else words, items=True)
        plan = plan_reproduction(composed, [], folder)
        _begin(plan)
    except InputError as error:
        raise workers.WorkflowError(str(error)) from None
    return plan


def _begin(plan: Plan) -> None:
    try:
        lock.acquire(plan.folder)
        plan.save()
    except OSError as error:
        raise InputError(f"the plan cannot be saved in {plan.folder}: {error.strerror}") from error


def execute(make_plan: Callable[[Path], Plan], arguments: Any) -> int:
    """Plan, and run Snakemake in this process, so that the two live and die together."""
    folder = arguments.out.resolve()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {arguments.out} is a file, not a folder")
    plan = make_plan(folder)
    workers.failures.clear()
    try:
        _begin(plan)
        succeeded = _snakemake(folder, arguments)
    finally:
        workers.dismiss()
        lock.release(folder)
    if succeeded:
        return 0
    for failure in workers.failures[:5]:
        print(f"leafmosaic: {failure}", file=sys.stderr)
    print("leafmosaic: finished steps are kept, and the same command goes on.", file=sys.stderr)
    return 2 if any(failure.bad_input for failure in workers.failures) else 1


def _snakemake(folder: Path, arguments: Any) -> bool:
    from snakemake import cli

    words = ["--snakefile", ROOT / "Snakefile", "--directory", folder, "--cores", arguments.cores]
    words += ["--workflow-profile", ROOT / "profiles" / "default" / "config.yaml"]
    if not any(flag.startswith("--profile") for flag in arguments.flags):
        shipped = WORKFLOW / "profiles" / arguments.profile
        words += ["--profile", shipped if shipped.is_dir() else arguments.profile]
    words += ["--config", f"{_PLANNED}=1", *arguments.flags]
    try:
        with contextlib.redirect_stderr(io.StringIO()) as remarks:
            parser, parsed = cli.parse_args([str(word) for word in words])
    except SystemExit as end:
        if not end.code:  # it has printed its help or its version
            return True
        reason = remarks.getvalue().splitlines()[-1].split("rror: ")[-1]
        raise InputError(f"Snakemake refuses its flags: {reason}") from None
    output = contextlib.nullcontext() if arguments.flags else progress.condensed()
    with contextlib.chdir(Path.cwd()), _passing_on_interrupts(), output:
        return cli.args_to_api(parsed, parser)


@contextlib.contextmanager
def _passing_on_interrupts() -> Iterator[None]:
    """Snakemake takes Ctrl-C for a failed run. Raise it again once that has cleaned up."""
    interrupts = []

    def note(number: int, frame: Any) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if interrupts:
        raise KeyboardInterrupt


def builds(flags: list[str]) -> bool:
    """Whether Snakemake, given these flags, does the work and does not just describe it."""
    describing = (
        "-n",
        "--dry",
        "--dag",
        "--rulegraph",
        "--filegraph",
        "--summary",
        "--list",
        "--lint",
    )
    return not any(flag.startswith(describing) for flag in flags)
