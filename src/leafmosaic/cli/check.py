"""leafmosaic check"""

import argparse
import math
import sys
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from leafmosaic._shared import catalog, versions
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.resources import IN_CHECKOUT, ROOT
from leafmosaic.io import ownership
from leafmosaic.io.atomic import atomic
from leafmosaic.papers import index
from leafmosaic.pipeline import layout, record, regression

_SHOWN_PARAMETERS = 8
_SHOWN_MISSING = 20


def run(arguments: argparse.Namespace) -> int:
    current = regression.load(arguments.folder)
    scale = current.parameters.get("scale")
    if scale not in catalog.names("scale"):
        raise InputError(f"{arguments.folder} is not comparable: scale {scale} has no reference")
    folder = (arguments.reference or ROOT / "results" / "reference") / scale
    if arguments.update:
        _update(arguments, current, folder)
        return 0
    if not folder.is_dir():
        raise InputError(f"there is no reference in {folder}: check --update makes one")
    reference = regression.load(folder)
    others = [
        f"{key} is {after}, and {before} in the reference"
        for key, before, after in record.differences(reference.parameters, current.parameters)
    ]
    if others:
        more = [f"and {len(others) - _SHOWN_PARAMETERS} more"] * (len(others) > _SHOWN_PARAMETERS)
        heading = f"{arguments.folder} is not comparable, as it has other parameters:"
        raise InputError("\n  ".join([heading, *others[:_SHOWN_PARAMETERS], *more]))
    if changed := versions.differences(reference.versions, current.versions):
        print(f"Versions that differ from the reference's: {changed}.", file=sys.stderr)
    if changed := versions.differences(current.versions, versions.installed(versions.NUMBERS)):
        print(f"Installed since the run, so run it again to test them: {changed}.", file=sys.stderr)
    if reference.intervals != current.intervals:
        print(
            "The reference's intervals come from another method, so only values are held to it. "
            "After check --update, intervals and verdicts are guarded again.",
            file=sys.stderr,
        )
    changes = regression.compare(reference, current)
    missing = [change for change in changes if change.after is None]
    left_out = missing[_SHOWN_MISSING:]
    if changes:
        _print([change for change in changes if change not in left_out])
    if left_out:
        print(f"{len(left_out)} more are missing: the run may be of some targets only.")
    failed = sum(change.fails for change in changes)
    how = "same seed: tight" if current.seed == reference.seed else "another seed: statistical"
    outcome = (
        f"{failed} of {len(reference.rows)} claims moved or are missing"
        if failed
        else "All claims agree"
    )
    print(f"{outcome} (scale {scale}, {how} tolerance).")
    return 1 if failed else 0


def _update(arguments: argparse.Namespace, current: regression.Run, folder: Path) -> None:
    if arguments.reference is None:
        if not IN_CHECKOUT:
            raise InputError("an installation's reference is not rewritten: give --reference DIR")
        for name in index.items():
            if name.replace("/", ".") not in current.parameters:
                raise InputError(
                    f"{arguments.folder} lacks {name}, and the reference is a whole run"
                )
    is_ours = ownership.is_record(folder / layout.RECORD, "seed", "parameters")
    ownership.require_ours([folder / layout.RECORD], lambda _: is_ours)
    ownership.require_ours(
        [folder / layout.CLAIMS],
        lambda path: is_ours and b"id,where," in ownership.read_prefix(path),
    )
    ownership.require_ours(
        [folder / layout.CONCLUSIONS],
        lambda path: ownership.read_prefix(path).startswith(b"id,paper,"),
    )
    names = (layout.CLAIMS, layout.RECORD, layout.CONCLUSIONS)
    for name in (name for name in names if (arguments.folder / name).exists()):
        with atomic(folder / name) as partial:
            partial.write_bytes((arguments.folder / name).read_bytes())
    print(f"Wrote {len(current.rows)} claims to {folder}")


def _shown(row: regression.Row | None) -> str:
    if row is None:
        return ""
    number = f"{row.value:.6g} ± {row.margin:.2g} " if math.isfinite(row.value) else ""
    return number + row.verdict


def _print(changes: list[regression.Change]) -> None:
    table = Table("claim", "change", "reference", "this run", "allowed", box=None)
    for change in changes:
        allowed = f"{change.allowed:.2g}" if math.isfinite(change.allowed) else ""
        cells = change.identifier, change.what, _shown(change.before), _shown(change.after), allowed
        table.add_row(*map(Text, cells), style="" if change.fails else "dim")
    Console(width=200).print(table)
