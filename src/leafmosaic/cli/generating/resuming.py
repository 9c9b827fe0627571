"""`--resume`: which keys a folder supplies, and whether its run had the same parameters."""

import argparse
import os
from collections.abc import Iterator
from typing import Any

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError, brief
from leafmosaic.cli.generating.records import content_of
from leafmosaic.io import sidecars
from leafmosaic.io.outputs import Numbered, Output
from leafmosaic.io.sidecars import Record

_NAMED = 4
_FLAGS = {"file_type": "--format", "dtype": "--bits", "range": "--range", "holds": "its content"}


def inherited_words(arguments: argparse.Namespace) -> list[str]:
    """A folder's sidecar supplies the keys that are not given, unless a model or a file is."""
    sidecar = Numbered(arguments.out.expanduser(), "png", 1).sidecar
    stands_alone = any(
        word.startswith("model=") or "=" not in word or os.path.isfile(word)  # noqa: PTH113
        for word in arguments.overrides
    )
    inherits = arguments.resume and not stands_alone and sidecars.read(sidecar)
    return [str(sidecar)] if inherits else []


def require_same(output: Output, earlier: Record, record: Record) -> None:
    """The count may grow, since image k does not depend on it."""
    changes = list(_changes(earlier, record))
    if output.count < earlier["count"]:
        changes.append(f"count was {earlier['count']} and is {output.count}")
    if changes:
        more = f"; and {len(changes) - _NAMED} more" * (len(changes) > _NAMED)
        remedy = (
            "Give no keys but count to go on with it, or --force in place of --resume to replace it"
            if record["holds"] == "image"
            else "Delete it, and --resume makes it again"
        )
        raise InputError(
            f"--resume: {output.path} was made with other parameters: "
            f"{'; '.join(changes[:_NAMED])}{more}. {remedy}"
        )
    if isinstance(output, Numbered) and output.name(0) != output.earlier().name(0):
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
    content = record | {"holds": content_of(record)}
    flat = {key: content.get(key) for key in ("model", "size", "seed", *_FLAGS)}
    return flat | {f"model.{key}": value for key, value in keys.items()}
