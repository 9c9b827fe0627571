"""The sidecar of an output: what it records, and what a replay takes from it beside its keys."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from leafmosaic._shared import versions
from leafmosaic._shared.code import is_outside
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.fingerprints import fingerprint
from leafmosaic.cli.generating.job import Job
from leafmosaic.io import stored
from leafmosaic.io.images import identity
from leafmosaic.io.outputs import FORMATS, Output
from leafmosaic.io.sidecars import Record
from leafmosaic.io.writer import Layout
from leafmosaic.models.base import Sampler

_BITS = {"uint8": 8, "uint16": 16, "float32": 32}


def of_run(job: Job, name: str, given: Sampler, words: Iterable[str]) -> Record:
    """What all outputs share. `given` is the model with its paths as they were named."""
    files = job.model.files()
    namesakes = Counter(path.name for path in files)
    record = {
        "format": stored.FORMAT,
        "leafmosaic": versions.version("leafmosaic"),
        "versions": versions.installed(versions.SAMPLING),
        "model": name,
        "parameters": given.model_dump(mode="json"),
        "size": list(job.size),
        "count": job.count,
        "seed": job.seed,
        "overrides": list(words),
    }
    names = (path.name if namesakes[path.name] == 1 else str(path) for path in files)
    inputs = dict(zip(names, map(identity, files), strict=True))
    if is_outside(module := type(given).__module__):
        inputs[f"module {module}"] = fingerprint(module, skip=("leafmosaic.",))
    return record | {"inputs": inputs}


def about(key: str, output: Output, layout: Layout, job: Job) -> Record:
    """What one output adds."""
    record: Record = {"holds": key, "file_type": output.format}
    if key != "geometry":
        record["dtype"] = np.dtype(layout.dtype).name
    if key == "image":
        record["range"] = [job.levels.low, job.levels.high] if job.levels else None
    return record


def content_of(record: Record) -> str:
    """The key of the output that a sidecar is for. The first release did not record it."""
    return record.get("holds", "image" if "range" in record else "labels")


def take_format(sidecar: Record, arguments: argparse.Namespace) -> None:
    """Write the sidecar's kind of file, unless the flags or the name of --out ask for another."""
    named = arguments.format or FORMATS.get(Path(arguments.out).suffix.lower())
    kind, bits = sidecar.get("file_type"), _BITS.get(str(sidecar.get("dtype")))
    is_image = "range" in sidecar  # that of a label map has none
    if is_image and kind in FORMATS.values() and named in (None, kind):
        arguments.bits = arguments.bits or bits
        if (kind, arguments.bits) != ("png", 32):
            arguments.format = kind
        if arguments.bits != 32:
            arguments.range = arguments.range or sidecar["range"]


def compare(sidecar: Record, record: Record) -> None:
    """Refuse an input file that has changed, and warn of other versions."""
    for name, digest in sidecar.get("inputs", {}).items():
        if record["inputs"].get(name, digest) != digest:
            raise InputError(f"{name} has changed since the sidecar was written")
    colours = record["parameters"].get("colours")
    if colours and sidecar.get("parameters", {}).get("colours") == colours:
        for name in sorted(set(sidecar.get("inputs", {})) ^ set(record["inputs"])):
            change = "joined" if name in record["inputs"] else "left"
            raise InputError(f"{name} has {change} model.colours since the sidecar was written")
    warn_of_versions(sidecar, record)


def warn_of_versions(earlier: Record, record: Record) -> None:
    if changed := versions.differences(earlier.get("versions", {}), record["versions"]):
        print(f"The images may differ from the first run's: {changed}", file=sys.stderr)
