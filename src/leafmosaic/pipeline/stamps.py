"""The receipts under stamps/: what each step last wrote, with its stamp and the files' checksums.

They tell whole files from damaged ones, and ours from a user's.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple

from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.ownership import checksum
from leafmosaic.pipeline import layout
from leafmosaic.pipeline.plan import Step


class Receipt(NamedTuple):
    stamp: str
    files: dict[str, Any]
    log: str = ""


def _paths(folder: Path, rule: str, name: str) -> list[Path]:
    places = [layout.STAMPS, layout.SPARE_STAMPS] if rule in layout.PUBLIC else [layout.STAMPS]
    return [folder / place / f"{f'{rule}/{name}' if name else rule}.json" for place in places]


def read(folder: Path, rule: str, name: str) -> Receipt:
    """A step's receipt, which is empty if it has left none."""
    for path in _paths(folder, rule, name):
        try:
            content = stored.read_json(path)
            return Receipt(content["stamp"], dict(content["files"]), str(content.get("log", "")))
        except (InputError, KeyError, TypeError, ValueError):
            continue
    return Receipt("", {})


def write(folder: Path, rule: str, name: str, receipt: Receipt) -> None:
    for path in _paths(folder, rule, name):
        write_text(path, json.dumps({"format": stored.FORMAT} | receipt._asdict()))


def is_stamped(folder: Path, step: Step) -> bool:
    return read(folder, step.rule, step.name).stamp == step.stamp


def is_current(folder: Path, step: Step) -> bool:
    """Whether a step's files were made as planned, and are whole."""
    stamp, files, _ = read(folder, step.rule, step.name)
    return stamp == step.stamp and all(
        path in files and checksum(folder / path) == files[path] for path in {*step.outputs, *files}
    )


def written_by(folder: Path, rule: str, name: str) -> list[str]:
    """The files that are still as a step wrote them."""
    files = read(folder, rule, name).files
    return [path for path in files if is_inside(path) and checksum(folder / path) == files[path]]


def is_inside(path: str) -> bool:
    """A receipt may have been edited, so it is trusted only within its folder."""
    return not Path(path).is_absolute() and ".." not in Path(path).parts
