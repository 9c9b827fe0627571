"""Keeps a run from replacing a user's files in its folder."""

import csv
import io
import re
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import read_text
from leafmosaic.io import ownership, stored
from leafmosaic.pipeline import layout, stamps
from leafmosaic.pipeline.plan import Step

_PLOT_OF_A_QUANTITY = re.compile(r"[\w.]+\.png", re.ASCII)
_OPENINGS = {
    layout.CLAIMS: rb"id,where,quantity,printed,",
    layout.CONCLUSIONS: rb"id,paper,where,statement,",
    layout.RECORD: rb'\{"format": 1, "seed": ',
    layout.REPORT: rb"(?s).*<title>leafmosaic report<",
    layout.SWEEP_PAGE: rb"(?s).*<title>leafmosaic sweep<",
    layout.SWEEP: rb".*quantity,value,low,high\n",
    layout.SWEEP_THEORY: rb".*quantity,value\n",
}
"""How the files of a folder without stamps begin."""


def refuse_foreign_files(folder: Path, steps: Iterable[Step]) -> None:
    """Refuse, by name, any file in the way of these steps that leafmosaic did not write."""
    unstamped = _unstamped_steps(folder)
    is_known = bool(unstamped) or _has_stamps(folder)
    foreign = [] if is_known else [folder / layout.PLAN]
    for step in (step for step in steps if step.is_public):  # no user's name has a stamp in it
        if not is_log(folder / step.log, step.rule, step.name):
            foreign.append(folder / step.log)
        paths = [p for p in step.outputs if not (is_known and p.startswith("work/"))]
        paths += _sweep_plots(folder) if step.rule == "sweep" else []
        if any((folder / path).exists() for path in paths):
            own = folder, step.rule, step.name
            ours = list(_recognised(*own)) if own[1:] in unstamped else stamps.written_by(*own)
            foreign += [folder / path for path in paths if path not in ours]
    ownership.require_ours(foreign, lambda _: False)


def adopt_unstamped(folder: Path) -> None:
    """Mark as ours, and as stale, what seems to be ours in a folder without stamps.

    An edit to such a file would not show, so a copy of it is kept.
    """
    copies = folder / layout.REPLACED / time.strftime("%Y-%m-%d-%H%M%S")
    found = {step: list(_recognised(folder, *step)) for step in _unstamped_steps(folder)}
    for path in (path for paths in found.values() for path in paths):
        (copies / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(folder / path, copies / path)
    for (rule, name), paths in found.items():
        if files := {path: ownership.checksum(folder / path) for path in paths}:
            stamps.write(folder, rule, name, stamps.Receipt("", files))
    if copies.exists():
        print(f"This folder has no stamps, so its results are copied to {copies}.", file=sys.stderr)


def _has_stamps(folder: Path) -> bool:
    return (folder / layout.STAMPS).is_dir() or (folder / layout.SPARE_STAMPS).is_dir()


def _sweep_plots(folder: Path) -> list[str]:
    """A sweep learns the names of its quantities as it runs, so any such name may be taken."""
    names = (path.name for path in (folder / layout.SWEEP_PLOTS).glob("*.png"))
    return [f"{layout.SWEEP_PLOTS}/{name}" for name in names if _PLOT_OF_A_QUANTITY.fullmatch(name)]


def is_log(path: Path, rule: str, name: str) -> bool:
    return ownership.read_prefix(path).startswith(f"{rule} {name}\n".encode())


def _unstamped_steps(folder: Path) -> set[tuple[str, str]]:
    """In a folder without stamps, the steps that its plan, record or logs show to have run."""
    found: set[tuple[str, str]] = set()
    if _has_stamps(folder):
        return found
    if ownership.is_record(folder / layout.PLAN, "targets", "steps"):
        found |= {(s["rule"], s["name"]) for s in stored.read_json(folder / layout.PLAN)["steps"]}
    if ownership.is_record(folder / layout.RECORD, "seed", "commit", "parameters"):
        names = [
            k.replace(".", "/") for k in stored.read_json(folder / layout.RECORD)["parameters"]
        ]
        found |= {("claims", ""), ("page", "")}
        found |= {(rule, name) for rule in ("plot", "tabulate") for name in names}
    for rule in layout.PUBLIC:
        logs = folder / "logs" / rule
        names = [path.relative_to(logs).with_suffix("").as_posix() for path in logs.rglob("*.log")]
        for name in ["", *names]:
            if is_log(folder / layout.log(rule, layout.wildcards_of(name)), rule, name):
                found.add((rule, name))
    if _begins_as_ours(folder, layout.SWEEP) and _begins_as_ours(folder, layout.SWEEP_THEORY):
        found.add(("sweep", ""))
    return found


def _begins_as_ours(folder: Path, path: str) -> bool:
    if path.endswith((".png", ".pdf")):
        return ownership.is_figure(folder / path)
    if path.startswith("figures/"):
        return ownership.read_prefix(folder / path).startswith(b"panel,series,")
    if path.startswith("tables/"):
        return (folder / path).is_file()
    return path in _OPENINGS and bool(
        re.match(_OPENINGS[path], ownership.read_prefix(folder / path))
    )


def _recognised(folder: Path, rule: str, name: str) -> Iterator[str]:
    paths = [path.format(name=name) for path in layout.PUBLIC.get(rule, [])]
    if rule == "sweep" and _begins_as_ours(folder, layout.SWEEP):
        try:
            rows = csv.DictReader(io.StringIO(read_text(folder / layout.SWEEP)))
            paths += {f"{layout.SWEEP_PLOTS}/{row['quantity']}.png" for row in rows}
        except (InputError, csv.Error):
            pass
    return (path for path in paths if stamps.is_inside(path) and _begins_as_ours(folder, path))
