"""What `measure` and `fit` share: their account of what was read, their JSON and their files."""

import argparse
import json
import math
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io import ownership, stored
from leafmosaic.io.atomic import atomic, write_text
from leafmosaic.io.disk import require_room
from leafmosaic.io.intake import encoding_line
from leafmosaic.io.tally import Tally
from leafmosaic.io.tally import counted as counted
from leafmosaic.plot import style


def account(read: Tally, notes: Sequence[str] = ()) -> str:
    """What was read and how it was taken, in words, with any further `notes`. No line is twice."""
    counts = (
        f"{counted(read.images, 'image')}, {counted(read.pixels, 'pixel')}, "
        f"{read.masked_pixels:,} masked; {counted(read.skipped_files, 'other file')} skipped"
    )
    lines = dict.fromkeys([counts, encoding := encoding_line(read), *read.notes, *notes])
    return "\n".join(line + taken_for_light(read) * (line == encoding) for line in lines)


def taken_for_light(read: Tally) -> str:
    """Any other way of taking plain values has a note."""
    is_light = 0 < read.values_as_light == read.encodings["values"]
    return "; they count as light" * is_light


def record(read: Tally) -> dict[str, Any]:
    """The keys that every JSON output begins with."""
    counts = asdict(read) | {"encodings": dict(read.encodings)}
    encoding = next(iter(read.encodings)) if len(read.encodings) == 1 else "mixed"
    return {"format": stored.FORMAT, **counts, "encoding": encoding}


def intervals(estimates: Mapping[str, Estimate]) -> dict[str, Any]:
    return {name: [found.low, found.high] for name, found in estimates.items()}


def as_json(tree: Any) -> str:
    """Strict JSON, in which a number that is not defined is null."""

    def plain(node: Any) -> Any:
        if isinstance(node, Estimate):
            node = node.value
        if isinstance(node, np.ndarray | np.generic):
            node = node.tolist()
        if isinstance(node, dict):
            return {key: plain(value) for key, value in node.items()}
        if isinstance(node, list | tuple):
            return [plain(item) for item in node]
        return None if isinstance(node, float) and not math.isfinite(node) else node

    return json.dumps(plain(tree), indent=2, allow_nan=False)


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def check_out(arguments: argparse.Namespace, stem: str, files: Sequence[Path]) -> None:
    """Refuse, before any work, an --out that cannot be written or that would spoil the input."""
    if arguments.out is None:
        return
    require_room(arguments.out, 0, "")
    folder = arguments.out.resolve()
    if any(path.resolve() == folder for path in arguments.images):
        raise InputError(f"--out {arguments.out} is the folder of images: name another")
    for file in files:
        if file.name == f"{stem}.png" and file.parent.resolve() == folder:
            raise InputError(f"--out {arguments.out} would replace {file}: name another folder")
    _require_ours(arguments.out, stem)


def _require_ours(folder: Path, stem: str) -> None:
    """Our figures are known by the record beside them. The first release's has no checksums."""
    own = folder / f"{stem}.json"

    def is_ours(path: Path) -> bool:
        if not ownership.is_record(own, "skipped_files"):
            return False
        if path == own:
            return True
        if isinstance(checksums := stored.read_json(own).get("figures"), dict):
            return (path.name, ownership.checksum(path)) in checksums.items()
        return ownership.is_figure(path)

    ownership.require_ours([own, *_figures(folder, stem)], is_ours)


def _figures(folder: Path, stem: str) -> list[Path]:
    return [folder / f"{stem}.png", folder / f"{stem}.pdf"]


def write(
    folder: Path, stem: str, figure: style.Figure, title: str, note: str, tree: dict[str, Any]
) -> None:
    """Save the figure and the record `tree`, which gains the figure's checksums."""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as drafts:
        style.save(figure, drawn := _figures(Path(scratch), stem), title, note)
        tree["figures"] = {path.name: ownership.checksum(path) for path in drawn}
        _require_ours(folder, stem)  # again, as a file may have come during the work
        for path in drawn:  # they take their names only once the record has been written
            shutil.copyfile(path, drafts.enter_context(atomic(folder / path.name)))
        write_text(folder / f"{stem}.json", as_json(tree) + "\n")
    print(f"Wrote {folder / stem}.png, .pdf and .json", file=sys.stderr)
