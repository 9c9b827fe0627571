"""Turns a user's files, folders and arrays into samples, and keeps count of what was done."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import sources
from leafmosaic.io.frame import SMALLEST, BlankImageError, Frame
from leafmosaic.io.images import frames_of, read_frames

Item = TypeVar("Item")
Images = str | os.PathLike[str] | Array | Iterable[str | os.PathLike[str] | Array]
"""A file, a folder, an image or a stack, or any number of them."""


@dataclass
class Tally:
    """What has been read."""

    images: int = 0
    pixels: int = 0
    masked_pixels: int = 0
    skipped_files: int = 0
    encodings: Counter[str] = field(default_factory=Counter)
    """How many images were taken in each of the ways of `frame.APPLIED`."""
    values_as_light: int = 0
    """How many of the last were all positive. Statistics of light take the rest for logarithms."""
    skipped_images: int = 0
    """Blank images in stacks and folders."""
    notes: list[str] = field(default_factory=list)
    """What was guessed, dropped or transformed."""

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


class Intake:
    """Reads one image at a time. Paths in a list are all looked up before any is read."""

    def __init__(self, images: Images, encoding: str, smallest: int = SMALLEST) -> None:
        self.tally = Tally()
        self._encoding, self._smallest = encoding, smallest
        self._blank = ""
        self._sources: Iterable[sources.Source]
        self._sources = sources.walk(images, sources.IMAGE_SUFFIXES, self.tally)
        self.files: list[Path] = []
        if isinstance(images, list | tuple) or sources.is_path(images):
            self._sources = list(self._sources)
            self.files = [each.content for each in self._sources if isinstance(each.content, Path)]

    def _skipping_blanks(
        self, frames: Iterator[Frame], use: Callable[[Frame], Item]
    ) -> Iterator[Item]:
        self._blank, frame = "", next(frames, None)
        while frame is not None:
            try:
                items = [use(frame)]
            except BlankImageError as error:
                items, self._blank = [], self._blank or str(error)
                self.tally.skipped_images += 1
            frame = next(frames, None)  # now, so that a decoder frees its memory first
            while items:
                yield items.pop()

    def samples(self, advance: Callable[[int], None] = lambda _: None) -> Iterator[Sample]:
        """Grey images, NaN where masked. `advance(1)` is called after each file or array."""
        return self._each(self._sample, advance)

    def pictures(
        self, advance: Callable[[int], None] = lambda _: None
    ) -> Iterator[tuple[Frame, Sample]]:
        """The same, each beside the frame that it came from."""
        return self._each(lambda frame: (frame, self._sample(frame)), advance)

    def _each(self, use: Callable[[Frame], Item], advance: Callable[[int], None]) -> Iterator[Item]:
        for source in self._sources:
            before = self.tally.images
            yield from self._skipping_blanks(_frames(source), use)
            if self._blank and self.tally.images == before and source.was_named:
                raise InputError(self._blank)
            advance(1)
        if not self.tally.images:
            raise InputError(self._blank)

    def _sample(self, frame: Frame) -> Sample:
        sample, tally = frame.sample(self._encoding, self._smallest), self.tally
        tally.images += 1
        tally.pixels += sample["image"].size
        tally.masked_pixels += int(np.count_nonzero(np.isnan(sample["image"])))
        tally.encodings[frame.resolved(self._encoding)] += 1
        tally.values_as_light += "is_light" in sample and frame.resolved(self._encoding) == "values"
        return sample


def _frames(source: sources.Source) -> Iterator[Frame]:
    name, content, _ = source
    if isinstance(content, Path):
        return read_frames(content)
    if hasattr(content, "__array__"):
        return frames_of(content, name)
    raise InputError(f"{name} is a {type(content).__name__}, not a path or an array")
