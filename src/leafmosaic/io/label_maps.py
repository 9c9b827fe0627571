"""Reads maps of objects or classes, and binary masks, by the numbers that their files store."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import palettes
from leafmosaic.io.frame import Frame
from leafmosaic.io.images import frames_of, note_pooled_axes, noted, read_frames
from leafmosaic.io.named_values import Ignored, Named, Value, parsed, where, written
from leafmosaic.io.ownership import read_prefix
from leafmosaic.io.sources import IMAGE_SUFFIXES, Source, as_array, walk
from leafmosaic.io.tally import Tally

_JPEG = b"\xff\xd8\xff"
_BITMAPS = (b"P1", b"P4")
_VOIDS = (255, 65535, 2**31 - 1, 2**32 - 1, 9999)
_VOID_COLOUR = (224, 224, 192)
"""Of the borders in the Pascal VOC data."""
_PAST_COLOURS = 2**48
_MOST_OF_RIM = 0.9
_KEPT_SHARE = 0.5
"""Of the changes between shuffled slices, below which neighbouring slices are much alike."""


class Maps:
    """Each map's "labels", in which the ground is 0, and which pixels are "known" unless all are.

    If another label is the ground, a stored 0 takes that label's number.
    """

    def __init__(
        self,
        data: Any,
        read: Tally,
        ground: Named = None,
        ignore: Named = None,
        *,
        advise: bool = True,
    ) -> None:
        """Without `advise`, no note names --ground or --ignore."""
        self._advise = advise
        self._data, self._read, self._ignored = data, read, Ignored(ignore, read)
        self._ground = None if ground is None else parsed(ground, "ground")
        if self._ground in self._ignored.counts:
            raise InputError(f"--ground and --ignore both name {written(self._ground or 0)}")
        if isinstance(self._ground, float) or abs(np.max(self._ground or 0)) >= 2**63:
            raise InputError(f"--ground {ground}: labels are whole numbers or colours")
        self.renamed: dict[int, int] = {}
        """What the files call those labels of the samples that are not as stored."""
        self._has_ground = 0 in self._ignored.counts and ground is None

    def __iter__(self) -> Iterator[Sample]:
        blank, last = "", None
        for source in walk(self._data, IMAGE_SUFFIXES, self._read):
            before = self._read.images
            for frame in self._frames(source):
                labels, known = self._map(source, frame)
                if not known.any():
                    blank = f"{frame.name} is all masked, so there is nothing to measure"
                    self._read.skip_blank(frame.name)
                    continue
                self._read.images += 1
                self._read.pixels += labels.size
                self._read.masked_pixels += int(np.count_nonzero(~known))
                self._note_volume(frame, labels, last)
                last = labels
                masked = {"labels": np.where(known, labels, 0), "known": known}
                yield {"labels": labels} if known.all() else masked
            if self._read.images == before and source.was_named:
                raise InputError(blank)
        if not self._read.images:
            raise InputError(blank)

    def _note_volume(self, frame: Frame, labels: Array, last: Array | None) -> None:
        has_depth = frame.place is not None and "Z" in frame.place.axes
        if has_depth or (last is not None and _are_neighbours(last, labels)):
            self._read.note(
                "The maps seem to be slices of a volume, or frames of a film. Each is measured "
                "alone, so the counts are of sections in a slice, and not of objects in 3-D"
            )

    def _frames(self, source: Source) -> Iterator[Frame]:
        name, content, _ = source
        if not isinstance(content, Path):
            return frames_of(as_array(content, name), name)
        start = read_prefix(content, len(_JPEG))
        if start == _JPEG:
            raise InputError(
                f"{name} is a JPEG file, which does not keep labels exactly: use PNG or TIFF"
            )
        if start.startswith(_BITMAPS) and self._ground is None and self._advise:
            text = "is a PBM file, whose white is read as 1. If black is the figure, use --ground 1"
            self._read.note_of(name, text)
        return noted(name, read_frames(content), self._read, split=True)

    def _map(self, source: Source, frame: Frame) -> tuple[Array, Array]:
        name, read = source.name, self._read
        if min(frame.pixels.shape[:2]) < 2:
            raise InputError(f"{frame.name} has shape {frame.pixels.shape[:2]}, which is no map")
        note_pooled_axes(name, frame, read)
        ignored = self._ignored.among(frame.numbers, frame.pixels)
        labels, known = _labels(frame, ignored)
        if frame.numbers.ndim == 3:
            read.note_of(name, "has colours, each of which is a label: the number 0xRRGGBB")
        if frame.opaque is not None and not frame.opaque.all():
            is_file = isinstance(source.content, Path)
            if labels.min() == labels.max() and frame.opaque.any() and (labels.any() or is_file):
                read.note_of(name, "has one colour, so what is opaque is taken for the figure")
                labels = frame.opaque.view(np.uint8)
            else:  # files draw the ground as transparent
                is_ground = (labels == 0) if self._ground is None else self._is_ground(frame)
                known &= frame.opaque | (is_ground & is_file)
                but = ", but for those of the ground" * is_file
                read.note_of(name, f"has transparent or no-data pixels, which are masked{but}")
        if self._advise and known.any():
            _note_void(name, frame, labels, known, self._ground, read)
            if self._ground is None:
                self._note_ground(name, frame, labels, known)
        if self._ground is not None:
            labels = self._with_ground_at_zero(frame, labels, known)
        return labels, known

    def _is_ground(self, frame: Frame) -> Array:
        return where(self._ground or 0, frame.numbers, frame.pixels)

    def _with_ground_at_zero(self, frame: Frame, labels: Array, known: Array) -> Array:
        is_ground = self._is_ground(frame) & known
        self._has_ground |= bool(is_ground.any())
        if self._has_ground:
            self._read.note("", "ground")
        elif known.any():
            stores = f"{frame.name} stores {labels[known].min()} to {labels[known].max()}"
            absent = f"--ground {written(self._ground or 0)} is not in the maps"
            self._read.note(f"{absent}, so they are all figure: {stores}", "ground")
        if is_ground.any():
            self.renamed.setdefault(0, int(labels[is_ground][0]))
        if (is_zero := (labels == 0) & known & ~is_ground).any():
            is_number = isinstance(self._ground, int) and frame.numbers.ndim == 2
            free = int(np.max(self._ground or 0)) if is_number else _PAST_COLOURS
            self.renamed[free] = 0
            labels = np.where(is_zero, free, labels.astype(np.int64))
        return np.where(is_ground, 0, labels)

    def _note_ground(self, name: str, frame: Frame, labels: Array, known: Array) -> None:
        """Name --ground if no map has a 0, or if another label looks more like the ground."""
        self._has_ground = self._has_ground or bool((known & (labels == 0)).any())
        if not self._has_ground and self._read.images:
            return  # the note on the first map stands
        if not self._has_ground:
            text = _written(frame, labels, _commonest(labels[known])[0])
            advice = f"If a label is the ground, name it: the commonest is --ground {text}"
            self._read.note(f"No pixel is 0, so all are figure. {advice}", "ground")
            return
        self._read.note("", "ground")
        edges = np.ones(labels.shape, bool)
        edges[1:-1, 1:-1] = False
        label, share = _commonest(labels[edges & known])
        if label and share > _MOST_OF_RIM and 0.5 < np.mean(labels == label) < 1:
            text = _written(frame, labels, label)
            advice = f"0 is taken for the ground: if that is wrong, use --ground {text}"
            self._read.note_of(name, f"is mostly {text}, all round its edge. {advice}", "rim")
        if palettes.is_shown_inverted(frame):
            advice = f"If its black is the ground, use --ground {written((0, 0, 0))}"
            text = f"does not show 0 as black, but the stored 0 is taken for the ground. {advice}"
            self._read.note_of(name, text)


def _labels(frame: Frame, ignored: Array | None) -> tuple[Array, Array]:
    """Whole numbers, and where they are finite and not ignored. A colour is 0xRRGGBB."""
    pixels = frame.numbers
    known = np.ones(pixels.shape[:2], bool) if ignored is None else ~ignored
    if pixels.dtype.kind == "f":
        known &= np.isfinite(np.atleast_3d(pixels)).all(axis=2)
        kept = known if frame.opaque is None else known & frame.opaque
        is_stray = (pixels != np.rint(pixels)) | (abs(pixels) > np.float64(2**53))
        if (strays := pixels[kept][is_stray[kept]]).size:
            raise InputError(
                f"{frame.name} holds {strays[0]:g}, but labels are whole numbers: threshold it, or "
                f"measure it as an image. If it marks missing data, use --ignore {strays[0]:g}"
            )
        pixels = np.where(is_stray, -1, pixels).astype(np.int64)
    if pixels.ndim == 3:
        base = max(frame.white or 255, int(pixels.max())) + 1
        pixels = pixels.astype(np.int64) @ np.array([base**2, base, 1])
    return pixels, known


def _commonest(labels: Array) -> tuple[int, float]:
    names, counts = np.unique(labels, return_counts=True)
    return (int(names[counts.argmax()]), counts.max() / labels.size) if labels.size else (0, 0)


def _written(frame: Frame, labels: Array, label: int) -> str:
    if frame.numbers.ndim == 2:
        return str(label)
    return written(tuple(map(int, frame.pixels[labels == label][0])))


def _note_void(
    name: str, frame: Frame, labels: Array, known: Array, ground: Value | None, read: Tally
) -> None:
    """Name --ignore if a label stands apart from the others, as 255 or -1 does for "unlabelled"."""
    seen = labels if known.all() else labels[known]
    low, high = int(seen.min()), int(seen.max())
    suspects: list[Value] = []
    if frame.numbers.ndim == 3:
        suspects += [_VOID_COLOUR] * bool((where(_VOID_COLOUR, labels, frame.pixels) & known).any())
    elif high in _VOIDS and 0 < seen.max(where=seen < high, initial=low) < high - 1:
        suspects += [high] * bool(((seen > low) & (seen < high)).any())
    if low < 0 <= seen.min(where=seen > low, initial=high):
        suspects.append(low)
    for text in (written(suspect) for suspect in suspects if suspect != ground):
        advice = f"If it marks pixels with no label, use --ignore {text}"
        read.note_of(name, f"holds {text}, which counts as figure. {advice}")


def _are_neighbours(first: Array, second: Array) -> bool:
    """Whether two maps agree far more in place than when one is moved by half its size."""
    if first.shape != second.shape:
        return False
    moved = np.roll(second, [side // 2 + 1 for side in second.shape], (0, 1))
    return bool(np.count_nonzero(first != second) < _KEPT_SHARE * np.count_nonzero(first != moved))
