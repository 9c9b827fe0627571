"""Puts slices together: the pages of a file along its axis of depth, or the files of a folder."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import palettes
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.formats.tiff_axes import UNREAD
from leafmosaic.io.frame import MOST_CHANNELS, SMALLEST, Frame, Place
from leafmosaic.io.images import noted, only_frame, read_frames
from leafmosaic.io.sources import IMAGE_SUFFIXES, Source, walk
from leafmosaic.io.tally import Tally

_NUMBER = re.compile(r"([0-9]+)")
_STACKS = (".npy", ".tif", ".tiff", ".btf", ".stk")


def sources(data: Any, read: Tally) -> Iterator[Iterable[Source]]:
    """For each file, array or run of slices, the arrays that it holds."""

    def folder(source: Source) -> object:
        return source.content.parent if isinstance(source.content, Path) else object()

    for _, neighbours in groupby(walk(data, IMAGE_SUFFIXES, read), folder):
        slices, has_volume = [], False
        for source in neighbours:
            if isinstance(source.content, Path) and _is_slice(source):
                slices.append(source)
            else:
                has_volume = True
                yield _of_file(source, read) if isinstance(source.content, Path) else [source]
        if has_volume:
            _skip(slices, "is an image beside volumes", read)
        elif slices:
            yield _of_slices(slices, read)


def _is_slice(source: Source) -> bool:
    path = source.content
    if not source.was_named and path.suffix.lower() not in _STACKS:
        return True  # unopened, as it may be a preview
    if is_npy(path) or path.suffix.lower() == ".npy":
        shape = memory_map(path).shape
        return len(shape) == 2 or (len(shape) == 3 and shape[-1] <= MOST_CHANNELS)
    with closing(read_frames(path)) as frames:
        return next(frames).planes is None and next(frames, None) is None


def _skip(files: Iterable[Source], reason: str, read: Tally) -> None:
    for source in files:
        if source.was_named:
            raise InputError(f"{source.name} {reason}, but a volume is 3-D: leave it out")
        read.skipped_files += 1
        read.note_of(source.name, f"{reason}, and is skipped")


def _of_file(source: Source, read: Tally) -> Iterator[Source]:
    """A volume for each channel, time and series. Each is given as soon as it is whole."""
    name, path, was_named = source
    if is_npy(path):
        yield Source(name, memory_map(path), was_named)
        return
    waiting: dict[str, list[Frame]] = defaultdict(list)
    held = 0
    for frame in noted(name, read_frames(path), read, split=True):
        own, depth = _volume_of(name, frame.place, read) if frame.place else (name, 0)
        waiting[own].append(frame)
        held += frame.pixels.size
        limits.require_within(held, limits.PIXELS, "voxels", f"crop or reduce {name}")
        if len(waiting[own]) == depth:
            held -= sum(each.pixels.size for each in waiting[own])
            yield Source(own, _stacked(own, waiting.pop(own), read), was_named)
    for own in list(waiting):
        yield Source(own, _stacked(own, waiting.pop(own), read), was_named)


def _volume_of(name: str, place: Place, read: Tally) -> tuple[str, int]:
    """The name of the volume that a slice belongs to, and how many slices that has."""
    depth = _depth_axis(place)
    fixed = [f"{place.axes[k]}={at}" for k, at in enumerate(place.at) if k != depth]
    fixed = [f"series {place.series}"] * bool(place.series) + fixed
    if place.series:
        read.note_of(name, "has several series, which are taken as volumes of their own")
    if len(place.shape) > 1:
        count = math.prod(place.shape) // place.shape[depth]
        read.note_of(
            name,
            f"has {place.described}, so it is read as {count} volumes of {place.shape[depth]} "
            "slices, which are pooled. To measure one, save it alone",
            "axes",
        )
    elif place.axes == UNREAD:
        read.note_of(name, "has axes that cannot be read, so all its pages are taken as slices")
    elif place.axes == "T":
        read.note_of(name, "is a series in time, which is taken for depth")
    return f"{name}[{', '.join(fixed)}]" if fixed else name, (*place.shape, 1)[depth]


def _depth_axis(place: Place) -> int:
    """Z, or else the last long axis. Files that were not told their axes call the last one C."""
    long = [k for k, length in enumerate(place.shape) if length >= SMALLEST]
    z = place.axes.find("Z")
    if z >= 0 and (z in long or not long or place.axes[long[-1]] != "C"):
        return z
    return long[-1] if long else 0


def _of_slices(files: list[Source], read: Tally) -> Iterator[Source]:
    """Files whose names differ only in their numbers make a volume."""
    runs: dict[tuple[str, ...], list[Source]] = defaultdict(list)
    for source in files:
        runs[tuple(_NUMBER.split(source.content.name.lower())[::2])].append(source)
    whole = [run for run in runs.values() if len(run) >= SMALLEST]
    for run in (run for run in runs.values() if whole and len(run) < SMALLEST):
        _skip(run, "is a single image, named unlike the slices beside it", read)
    for run in whole or [files]:
        paths = _in_order([source.content for source in run])
        if len(paths) == 1:
            raise InputError(
                f"{paths[0]} is a single image, but a volume is 3-D: give a stack, or a folder of "
                f"at least {SMALLEST} slices"
            )
        name = f"{paths[0]} to {paths[-1].name}"
        read.note_of(name, f"is read as one volume of {len(paths):,} slices", "slices")
        _check_numbers(name, paths, read)
        frames: list[Frame] = []
        for path in paths:
            frames += noted(str(path), [only_frame(path)], read, split=False)
            voxels = frames[0].pixels.size * len(paths)
            limits.require_within(voxels, limits.PIXELS, "voxels", f"crop or reduce {name}")
        yield Source(name, _stacked(name, frames, read), any(s.was_named for s in run))


def _in_order(paths: list[Path]) -> list[Path]:
    """z2 comes before z10, unless the caller has chosen an order other than that of the letters."""

    def natural(path: Path) -> list[Any]:
        parts = _NUMBER.split(path.name.lower())
        return [int(part) if k % 2 else part for k, part in enumerate(parts)]

    ordered = sorted(paths, key=natural)
    names = [path.name for path in paths]
    bare = [re.sub(r"[\W_]", "", name).lower() for name in names]  # as most shells compare them
    return ordered if names == sorted(names) or bare == sorted(bare) else paths


def _check_numbers(name: str, paths: list[Path], read: Tally) -> None:
    numbers = [[int(part) for part in _NUMBER.findall(path.name)] for path in paths]
    if len({len(own) for own in numbers}) > 1:
        return
    varying = [own for own in zip(*numbers, strict=True) if len(set(own)) > 1]
    if len(varying) > 1 and all(len(set(own)) < len(paths) for own in varying):
        raise InputError(
            f"{name} are numbered in several ways, as by depth and channel, so their order is not "
            "clear: name the files of one volume, or give each volume a folder"
        )
    if len(varying) == 1 and len({b - a for a, b in pairwise(varying[0])}) > 1:
        read.note_of(name, "is not evenly numbered, so slices may be missing")


def _stacked(name: str, frames: list[Frame], read: Tally) -> Array:
    """The greys that are shown, but the stored numbers of a mask or under a table of colours."""
    first = next((frame for frame in frames if frame.pixels.any()), frames[0])
    for frame in frames:
        if frame.pixels.shape[:2] != first.pixels.shape[:2]:
            raise InputError(f"{frame.name} differs in size from {first.name}")
        if frame.numbers.ndim > 2:
            raise InputError(f"{frame.name} has colour, and the slices of a volume must be grey")
        if (own := frame.pixels.dtype.name) != first.pixels.dtype.name and frame.pixels.any():
            raise InputError(
                f"{frame.name} holds {own}, but {first.name} {first.pixels.dtype.name}"
            )
    layers, coloured = [f.pixels for f in frames], [f for f in frames if f.pixels.ndim > 2]
    if all(f.numbers is not f.pixels for f in frames) and (table := _common_table(frames)):
        greys = [table[number][0] for number in sorted(table)]
        if coloured or (len(table) == 2 and 0 in table and greys[0] > greys[1]):
            layers, coloured = [frame.numbers for frame in frames], []
            read.note_of(name, "is read as the numbers that it stores, and not as it is shown")
    if coloured:
        raise InputError(f"{coloured[0].name} has colour, and the slices of a volume must be grey")
    if all(frame.opaque is None for frame in frames):
        return np.stack(layers)
    shown = [np.ones(layers[0].shape, bool) if f.opaque is None else f.opaque for f in frames]
    return np.ma.array(np.stack(layers), mask=~np.stack(shown))


def _common_table(frames: Sequence[Frame]) -> dict[int, list[int]]:
    """The colour that shows each stored number. It is empty if the slices disagree."""
    table: dict[int, list[int]] = {}
    for frame in frames:
        for number, colour in palettes.table(frame).items():
            if table.setdefault(number, colour) != colour:
                return {}
    return table
