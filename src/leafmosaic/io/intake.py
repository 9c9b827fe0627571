"""Turns a user's files, folders and arrays into samples, and keeps count of what was done."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic.arrays import Array, Sample
from leafmosaic.errors import InputError
from leafmosaic.io.images import Frame, find_images, frames_of, read_frames

Source = str | os.PathLike[str] | Array
Images = Source | Iterable[Source]
"""A file, a folder, an image or a stack, or any number of them."""


@dataclass
class Tally:
    """What has been read."""

    images: int = 0
    pixels: int = 0
    masked_pixels: int = 0
    skipped_files: int = 0
    encodings: Counter[str] = field(default_factory=Counter)
    """How many images were taken as "srgb", "linear", "log" or plain "values"."""
    values_as_light: int = 0
    """How many of the last were all positive. Statistics of light take the rest for logarithms."""


class Intake:
    """Reads one image at a time. Paths in a list are all looked up before any is read."""

    def __init__(self, images: Images, encoding: str, smallest: int = 1) -> None:
        self.tally = Tally()
        self._encoding, self._smallest = encoding, smallest
        if isinstance(images, str | os.PathLike) or hasattr(images, "__array__"):
            images = [images]  # type: ignore[list-item]
        if not isinstance(images, Iterable):
            raise InputError(f"images must be paths or arrays, not {type(images).__name__}")
        self.files: list[Path] = []
        self._sources: Iterable[Any] = images
        if isinstance(images, list | tuple) and all(map(_is_path, images)):
            self._sources = self.files = self._found(images)

    def _found(self, paths: Iterable[Any]) -> list[Path]:
        files, skipped = find_images(paths)
        self.tally.skipped_files += skipped
        return files

    def _frames(self, source: Any, name: str) -> Iterator[Frame]:
        if _is_path(source):
            for file in self._found([source]):
                yield from read_frames(file)
        elif hasattr(source, "__array__"):
            yield from frames_of(source, name)
        else:
            raise InputError(f"{name} is a {type(source).__name__}, not a path or an array")

    def samples(self, advance: Callable[[int], None] = lambda _: None) -> Iterator[Sample]:
        """Grey images, NaN where masked. `advance(1)` is called after each file or array."""
        for index, source in enumerate(self._sources):
            yield from map(self._sample, self._frames(source, f"array {index}"))
            advance(1)
        if not self.tally.images:
            raise InputError("images is empty: give at least one")

    def _sample(self, frame: Frame) -> Sample:
        rows, columns = frame.pixels.shape[:2]
        if min(rows, columns) < self._smallest:
            raise InputError(
                f"{frame.name} is too small: {rows} x {columns} pixels, "
                f"and at least {self._smallest} x {self._smallest} are needed"
            )
        sample, tally = frame.sample(self._encoding), self.tally
        tally.images += 1
        tally.pixels += rows * columns
        tally.masked_pixels += int(np.count_nonzero(np.isnan(sample["image"])))
        tally.encodings[frame.resolved(self._encoding)] += 1
        tally.values_as_light += "is_light" in sample
        return sample


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)
