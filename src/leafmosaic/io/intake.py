"""Turns a user's files, folders and arrays into samples, and keeps count of what was done."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import levels, palettes, sources
from leafmosaic.io.frame import APPLIED, SMALLEST, BlankImageError, Frame
from leafmosaic.io.images import frames_of, note_pooled_axes, noted, read_frames
from leafmosaic.io.named_values import Ignored, Named, note_fills
from leafmosaic.io.tally import Tally as Tally
from leafmosaic.io.tally import counted

Item = TypeVar("Item")
Images = str | os.PathLike[str] | Array | Iterable[str | os.PathLike[str] | Array]
"""A file, a folder, an image or a stack, or any number of them."""

_MUCH = 0.05


class Intake:
    """Reads one image at a time. Paths in a list are all looked up before any is read."""

    def __init__(
        self,
        images: Images,
        encoding: str,
        smallest: int = SMALLEST,
        ignore: Named = None,
        reading: levels.Reading = levels.Reading.EACH_ALONE,
    ) -> None:
        self.tally = Tally()
        self._images, self._encoding, self._smallest = images, encoding, smallest
        self._ignore, self._ignored = ignore, Ignored(ignore, self.tally)
        self._levels = levels.Levels(self.tally, reading, "image")
        self._blank, self._name, self._unlit = "", "", 0
        self.most_stored_levels = 0
        """A picture of integers with at most this many levels is not taken for light."""
        self._sources: Iterable[sources.Source]
        self._sources = sources.walk(images, sources.IMAGE_SUFFIXES, self.tally)
        self.files: list[Path] = []
        if isinstance(images, list | tuple) or sources.is_path(images):
            self._sources = list(self._sources)
            self.files = [each.content for each in self._sources if isinstance(each.content, Path)]

    def in_one_way(self, use: Callable[["Intake"], Item]) -> Item:
        """`use` an intake like this one, in which all floats are light or all are logarithms."""
        arguments = self._images, self._encoding, self._smallest, self._ignore
        return levels.in_one_way(self._images, lambda reading: use(Intake(*arguments, reading)))

    def _skipping_blanks(
        self, frames: Iterator[Frame], use: Callable[[Frame], Item]
    ) -> Iterator[Item]:
        self._blank, frame = "", next(frames, None)
        while frame is not None:
            try:
                items = [use(self._prepared(frame))]
            except BlankImageError as error:
                items, self._blank = [], self._blank or str(error)
                self.tally.skip_blank(frame.name)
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
            before, self._name = self.tally.images, source.name
            frames = noted(source.name, _frames(source), self.tally, split=False)
            yield from self._skipping_blanks(frames, use)
            if self._blank and self.tally.images == before and source.was_named:
                raise InputError(self._blank)
            advance(1)
        if not self.tally.images:
            raise InputError(self._blank)

    def sample_of(self, frame: Frame) -> Sample:
        """Of a frame that the caller has read."""
        return self._sample(self._prepared(frame))

    def note_colours_kept(self, greys: int) -> None:
        """The caller has used the pictures' colours, and left out so many that have none."""
        self.tally.note("Encoding: sRGB from 0 to 1", "encoding")
        self.tally.note(
            f"The fit leaves out {counted(greys, 'grey image')}" * bool(greys), "colour"
        )
        self.tally.note("", "unlit")

    def _prepared(self, frame: Frame) -> Frame:
        """Without its ignored values, and as it is stored if it is a mask."""
        name, read = self._name, self.tally
        note_pooled_axes(name, frame, read)
        if frame.opaque is not None and not frame.opaque.all():
            read.note_of(name, "has transparent or no-data pixels, which are masked")
        if (ignored := self._ignored.among(frame.numbers, frame.pixels)) is not None:
            shown = ~ignored if frame.opaque is None else frame.opaque & ~ignored
            frame = replace(frame, opaque=shown)
        note_fills(name, frame.pixels, frame.opaque, read)
        if self._encoding in ("auto", "log") and (mask := palettes.as_mask(frame)):
            read.note_of(name, "is a mask that shows 0 as white, and is read as it is stored")
            return mask
        if self._encoding == "auto" and (plain := frame.as_levels(self.most_stored_levels)):
            text = "has only a few levels, which are taken as they are stored. If they are light"
            read.note_of(name, f"{text}, use --encoding srgb or linear")
            return plain
        return frame

    def _sample(self, frame: Frame) -> Sample:
        sample, read = frame.sample(self._encoding, self._smallest), self.tally
        encoding = frame.resolved(self._encoding)
        sample = self._levels.add(frame.name, sample, encoding, guess=True)
        if read.encodings.keys() != {"values"}:
            read.note(encoding_line(read), "encoding")
        if self._encoding == "auto" and encoding in ("linear", "srgb") and frame.tones is None:
            guess = "states no encoding, so that is guessed from its depth. --encoding sets it"
            read.note_of(self._name, guess)
        if encoding == "log" and (frame.white or 1) > 1:
            read.note_of(self._name, "holds integers, which are scaled so that white is 1")
        is_light = encoding in ("linear", "srgb", "profile")
        if frame.pixels.ndim == 3 and encoding != "binary":
            grey = "luminance" if is_light else "the mean of the channels"
            read.note_of(self._name, f"has colour, and its grey is {grey}", "colour")
        if frame.white is None and not np.isfinite(frame.pixels).all():
            read.note_of(self._name, "has values that are not finite, which are masked")
        if is_light:
            self._note_unlit(frame, sample["image"])
        return sample

    def _note_unlit(self, frame: Frame, image: Array) -> None:
        unlit = np.isnan(image) if frame.opaque is None else np.isnan(image) & frame.opaque
        if frame.white is None:
            unlit &= np.isfinite(np.atleast_3d(frame.pixels)).all(axis=2)
        self._unlit += int(np.count_nonzero(unlit))
        if not self._unlit:
            return
        text = f"Black and negative pixels have no logarithm, and are masked: {self._unlit:,}"
        if self._unlit > _MUCH * self.tally.pixels:
            text += (
                ". Much is masked. If zero is a grey level like any other, use --encoding log. "
                "Masks and maps of objects are for measure --kind labels"
            )
        self.tally.note(text, "unlit")


def encoding_line(read: Tally) -> str:
    """How the images were taken, in words."""
    several = len(read.encodings) > 1
    applied = (
        APPLIED[key] + f" ({counted(count, 'image')})" * several
        for key, count in read.encodings.items()
    )
    return f"Encoding: {'; '.join(applied)}"


def _frames(source: sources.Source) -> Iterator[Frame]:
    name, content, _ = source
    if isinstance(content, Path):
        return read_frames(content)
    if hasattr(content, "__array__"):
        return frames_of(content, name)
    raise InputError(f"{name} is a {type(content).__name__}, not a path or an array")
