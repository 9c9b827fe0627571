"""`--resume`: what an earlier run with the same parameters has finished."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError, brief
from leafmosaic.cli.generating.destinations import Outputs
from leafmosaic.cli.generating.records import Record, warn_of_versions
from leafmosaic.io.outputs import Numbered, Output, read_record
from leafmosaic.io.writer import Layout

_NAMED = 4
_FLAGS = {"file_type": "--format", "dtype": "--bits", "range": "--range", "holds": "its content"}


def own_words(arguments: argparse.Namespace) -> list[str]:
    """Without any keys, a folder is resumed from its own sidecar."""
    sidecar = Numbered(arguments.out.expanduser(), "png", 1).record
    return [str(sidecar)] if arguments.resume and read_record(sidecar) else []


def require_folder(outputs: Outputs) -> None:
    if not isinstance(image := outputs["image"], Numbered):
        raise InputError(f"--resume needs a folder, and --out {image.path} is a single file")


def finished(
    outputs: Outputs, layouts: dict[str, Layout], records: dict[str, Record]
) -> dict[str, Array]:
    """Which images each output has, if it has any. A single file has all of them or none."""
    found = {}
    for key, output in outputs.items():
        earlier = read_record(output.record)
        if earlier is None or not output.path.exists():
            continue
        _require_same(output, earlier, records[key])
        if key == "image":
            warn_of_versions(earlier, records[key])
        if isinstance(output, Numbered):
            found[key] = output.finished(layouts[key])
            output.clear_drafts()
        elif earlier["count"] == output.count and output.path.stat().st_size:
            found[key] = np.ones(output.count, bool)
    return found


def _require_same(output: Output, earlier: Record, record: Record) -> None:
    """The count may grow, since image k does not depend on it."""
    changes = list(_changes(earlier, record))
    if output.count < earlier["count"]:
        changes.append(f"count was {earlier['count']} and is {output.count}")
    if changes:
        more = f"; and {len(changes) - _NAMED} more" * (len(changes) > _NAMED)
        raise InputError(
            f"--resume: {output.path} was made with other parameters: "
            f"{'; '.join(changes[:_NAMED])}{more}"
        )
    if isinstance(output, Numbered) and output.name(0) != replace(
        output, count=earlier["count"]
    ).name(0):
        raise InputError(
            f"--resume: count={output.count} needs longer names than {output.path} has"
        )


def _changes(earlier: Record, record: Record) -> Iterator[str]:
    before, now = _flat(earlier), _flat(record)
    digests = [list(each.get("inputs", {}).values()) for each in (earlier, record)]
    if before["model"] != now["model"]:
        now = {"model": now["model"]}
    elif any(digests) and digests[0] == digests[1]:
        now.pop("model.colours", None)  # the same photographs may have been moved
    changed = [key for key, value in now.items() if before.get(key, value) != value]
    for key in changed:
        yield f"{_FLAGS.get(key, key)} was {brief(before[key])} and is {brief(now[key])}"
    if not changed and digests[0] != digests[1]:
        names = sorted(
            {name for name, _ in earlier.get("inputs", {}).items() ^ record["inputs"].items()}
        )
        yield f"the input {names[0]} differs" if names else "the inputs are in another order"


def _flat(record: Record) -> dict[str, Any]:
    """A key that the record's version lacked had its default."""
    name = record.get("model")
    defaults = catalog.defaults("model", name) if name in catalog.names("model") else {}
    keys = {k: v for k, v in defaults.items() if k[0] != "_"} | record.get("parameters", {})
    content = {"holds": "image" if "range" in record else "labels"} | record
    flat = {key: content.get(key) for key in ("model", "size", "seed", *_FLAGS)}
    return flat | {f"model.{key}": value for key, value in keys.items()}
