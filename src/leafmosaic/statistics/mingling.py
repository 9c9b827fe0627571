"""What the test that a map is a random mosaic counts (Schachter and Ahuja 1979, Sec. 3.2a)."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import Statistic

NEEDLE = 5
OFFSETS = ((0, 5), (3, 4), (4, 3), (5, 0), (4, -3), (3, -4))
"""(dy, dx) of six directions in which a needle of that length joins two pixels exactly."""

_MOST_CLASSES = 32
_NAMED = 7
_RARE = 0.05
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Mingling(Statistic):
    """Counts on every `step`-th row and column of a map of colours or labels, for each step.

    A label below 0 is masked. "unlike" of the "needles" in each direction join two colours, and
    "triples"[i, j, k] counts colours a needle apart along rows and columns.
    """

    needs_labels: ClassVar[bool] = True

    classes: Annotated[tuple[int, ...], Field(min_length=1, max_length=_NAMED)] | None
    """The labels that are a colour each; all others make one more. With None the labels are
    objects, and each takes one of two colours at random."""
    steps: Annotated[tuple[Count, ...], Field(min_length=1)]

    @classmethod
    def suited_to(cls, labels: Array) -> Self:
        """For maps like this one. Labels are classes if they are few and come in many patches."""
        from skimage.measure import label as patches

        names, counts = np.unique(labels[labels >= 0], return_counts=True)
        steps = tuple(2**k for k in range(max((min(labels.shape) // 32).bit_length(), 1)))
        if not 1 < len(names) <= _MOST_CLASSES:
            return cls(classes=None, steps=steps)
        if patches(np.maximum(labels.astype(np.int64) + 1, 0)).max() <= 2 * len(names):
            return cls(classes=None, steps=steps)
        order = np.argsort(-counts, kind="stable")
        named = np.clip(np.count_nonzero(counts >= _RARE * counts.sum()), 1, _NAMED)
        return cls(classes=tuple(map(int, names[order[:named]])), steps=steps)

    @property
    def colours(self) -> int:
        return 2 if self.classes is None else len(self.classes) + 1

    def measure(self, sample: Sample) -> Sums:
        labels = sample.get("labels" if self.classes is None else "colours", sample.get("labels"))
        if labels is None or labels.ndim != 2:
            raise InputError("the test for a random mosaic needs a plane map of labels")
        colours = self._colours(labels)
        counts = [count_needles(colours[::step, ::step], self.colours) for step in self.steps]
        sums = {key: np.array([each[key] for each in counts]) for key in counts[0]}
        known = np.array(np.count_nonzero(colours < self.colours))
        return sums | {"maps": np.array(1), "sides": np.array(labels.shape), "known": known}

    def _colours(self, labels: Array) -> Array:
        """Masked pixels take the colour after the last."""
        if self.classes is None:
            mixed = (labels.astype(np.uint64) + np.uint64(1)) * _GOLDEN
            for shift in (32, 29):
                mixed = (mixed ^ (mixed >> np.uint64(shift))) * _GOLDEN
            colours = (mixed >> np.uint64(63)).astype(np.uint8)
        else:
            colours = np.full(labels.shape, len(self.classes), np.uint8)
            for colour, name in enumerate(self.classes):
                np.putmask(colours, labels == name, colour)
        np.putmask(colours, labels < 0, self.colours)
        return colours


def _ends(colours: Array, offset: Sequence[int]) -> tuple[Array, Array]:
    down, across = offset
    mirrored, across = colours[:, ::-1] if across < 0 else colours, abs(across)
    last = mirrored[down:, across:]
    return mirrored[: last.shape[0], : last.shape[1]], last


def count_needles(colours: Array, count: int) -> Sums:
    """The counts of one map with `count` colours, in which `count` itself marks masked pixels."""
    needles, unlike = np.zeros((2, len(OFFSETS)), np.int64)
    for k, offset in enumerate(OFFSETS):
        first, last = _ends(colours, offset)
        known = np.maximum(first, last) < count
        needles[k], unlike[k] = np.count_nonzero(known), np.count_nonzero(known & (first != last))
    base = count + 1
    triples = np.zeros(base**3, np.int64)
    for lines in (colours.astype(np.int16), colours.T.astype(np.int16)):
        last = lines[2 * NEEDLE :]
        codes = (lines[: len(last)] * base + lines[NEEDLE:][: len(last)]) * base + last
        triples += np.bincount(codes.ravel("K"), minlength=base**3)
    unmasked = triples.reshape(base, base, base)[:count, :count, :count]
    return {"needles": needles, "unlike": unlike, "triples": unmasked}
