"""Tells the files of an earlier run from a user's own, by their whole content.

A file is ours if it has the checksum in its sidecar. Where an older sidecar has none, or one of
only the start of a large file, the image is drawn again and compared.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NoReturn

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.errors import InputError
from leafmosaic.cli.generating.job import Job, Levels
from leafmosaic.cli.generating.records import content_of
from leafmosaic.io import ownership, sidecars
from leafmosaic.io.outputs import Canvas, Numbered, Output, Text
from leafmosaic.io.sidecars import Record
from leafmosaic.io.writer import read_back
from leafmosaic.pipeline import experiments
from leafmosaic.pipeline.config import configured

_ONCE_CHECKED_BYTES = 2**28
_ROUNDING = 1e-5
"""How far, as a share of an image's largest value, another processor's floats may lie."""


def require_ours(output: Output, job: Job | None, cores: int) -> Array:
    """Refuse any file in the way that is not ours, and give the checksums of a folder's images.

    `job` draws the earlier images, if they are to be resumed. Otherwise the sidecar's keys do.
    """
    record = sidecars.read(output.sidecar) or {}
    if not isinstance(output, Numbered):
        ownership.require_ours(output.existing(), lambda _: _is_our_file(output, record, job))
        return np.zeros(0, bytes)
    earlier = output.earlier()
    count = max(earlier.count, output.count if job else 0)
    checksums, is_vouched = np.zeros(count, f"S{sidecars.SLOT}"), np.ones(count, bool)

    def is_ours(path: Path) -> bool:
        if not earlier.owns(path.name) or not path.is_file():
            return False
        index = int(path.stem)
        found, recorded = sidecars.image_checksum(path), sidecars.slot(record, index)
        checksums[index], is_vouched[index] = found, bool(recorded)
        if job and recorded not in (found, b""):
            _refuse(path)
        return recorded in (found, b"")

    ownership.require_ours(output.existing(), is_ours)
    if not is_vouched.all():
        stored = partial(_numbered_image, earlier)
        _compare(earlier, record, job, stored, is_vouched[: earlier.count], cores)
    return checksums


def _is_our_file(output: Output, record: Record, job: Job | None) -> bool:
    path, recorded = output.path, str(record.get("checksum", ""))
    if not record or not path.is_file():
        return False
    if recorded.startswith(sidecars.SHA256):
        return recorded == sidecars.file_checksum(path)
    size = path.stat().st_size
    if recorded and (size <= _ONCE_CHECKED_BYTES or not recorded.startswith(f"{size}:")):
        return recorded == ownership.checksum(path)
    if isinstance(output, Text):
        return False
    images = _images(path, record["file_type"], is_stack=True)
    nothing_vouched = np.zeros(record["count"], bool)
    _compare(output, record, job, lambda _: (path, next(images, None)), nothing_vouched, cores=1)
    return next(images, None) is None


def _numbered_image(folder: Numbered, index: int) -> tuple[Path, Array | None]:
    path = folder.path / folder.name(index)
    images = _images(path, folder.format, is_stack=False)
    first = next(images, None)
    return path, first if next(images, None) is None else None


def _images(path: Path, kind: str, *, is_stack: bool) -> Iterator[Array]:
    try:
        yield from read_back(path, kind, is_stack=is_stack)
    except Exception:  # decoders raise every kind of error on other people's files
        _refuse(path)


def _refuse(path: Path) -> NoReturn:
    raise InputError(
        f"{path} is cut short, or differs from the image that its sidecar describes, so it counts "
        "as a file that leafmosaic did not write. Move or delete it, and run the command again"
    )


_Stored = Callable[[int], tuple[Path, Array | None]]


def _compare(
    output: Output, record: Record, job: Job | None, stored: _Stored, skipped: Array, cores: int
) -> None:
    """Run the earlier job, with a writer that only compares."""
    print(f"{output.path} lacks checksums, so it is drawn again and compared.", file=sys.stderr)
    try:
        job = job or Job.of(configured(experiments.read([str(output.sidecar)])))
    except InputError as error:
        raise InputError(
            f"{output.path} cannot be drawn again ({error}), so it cannot be told from files of "
            "your own. Delete it yourself, or write to another place"
        ) from None
    key, ends = content_of(record), record.get("range")
    levels = Levels(ends[0], ends[1], np.iinfo(record["dtype"]).max) if ends else None
    writer = partial(_comparing_canvas, stored, job.size, levels)
    job = replace(job, count=len(skipped), levels=None, writers={key: writer})
    replace(job, finished={key: skipped}).run(1 if job.in_pieces else cores, "Comparing")


@contextmanager
def _comparing_canvas(
    stored: _Stored, size: Size, levels: Levels | None, index: int
) -> Iterator[Canvas]:
    path, image = stored(index)
    if image is None or image.shape[: len(size)] != size:
        _refuse(path)

    def compare(drawn: Array, *corner: int) -> None:
        found = image[tuple(slice(at, at + n) for at, n in zip(corner, drawn.shape, strict=False))]
        slack = _ROUNDING * np.abs(drawn).max() if drawn.dtype.kind == "f" else 0
        low, high = drawn - slack, drawn + slack
        if levels:
            low, high = levels(low)[0], levels(high)[0]
        if found.shape != drawn.shape or not ((low <= found) & (found <= high)).all():
            _refuse(path)

    yield compare
