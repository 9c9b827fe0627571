"""Takes the values of all the samples of a set in one way: as light, or as its logarithms."""

from collections.abc import Callable, Sized
from enum import Enum, auto
from typing import Any, TypeVar

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic.io import precision
from leafmosaic.io.sources import is_path
from leafmosaic.io.tally import Tally, counted

Item = TypeVar("Item")
_MARKS = ("is_light", "is_binary")


class Reading(Enum):
    """How plain values are taken if some samples have negative ones and others have none."""

    EACH_ALONE = auto()
    AS_THE_FIRST = auto()
    LOGARITHMS = auto()


class _NotAllLightError(Exception):
    """A negative value follows samples that were taken for light."""


def in_one_way(data: Any, use: Callable[[Reading], Item]) -> Item:
    """Begin again if a negative value comes late. An iterator cannot, and gets a note instead."""
    if not (is_path(data) or isinstance(data, Sized)):
        return use(Reading.EACH_ALONE)
    try:
        return use(Reading.AS_THE_FIRST)
    except _NotAllLightError:
        pass
    return use(Reading.LOGARITHMS)


def withdraw_notes_on_zeros(read: Tally) -> None:
    """For when no logarithm was taken."""
    for topic in ("binary", "zeros"):
        read.note("", topic)


class Levels:
    """Counts each sample, and gives it what the samples of a set share."""

    def __init__(self, read: Tally, reading: Reading, noun: str) -> None:
        self._read, self._reading, self._noun = read, reading, noun
        self._gauge: Sample | None = None
        self._negative, self._zeros = "", 0

    def add(self, name: str, sample: Sample, encoding: str, *, guess: bool) -> Sample:
        """`encoding` is a key of `frame.APPLIED`. With `guess`, the user has not said which."""
        read, image = self._read, sample["image"]
        read.images += 1
        read.pixels += image.size
        read.masked_pixels += int(np.count_nonzero(np.isnan(image)))
        read.encodings[encoding] += 1
        if encoding == "values":
            sample = self._like_the_rest(name, sample) if guess else sample
            read.values_as_light += "is_light" in sample
            self._note_logarithms()
            self._note_zeros(name, sample, image)
        if self._gauge is None:
            self._gauge = precision.gauge(sample)
        return sample | self._gauge

    def _like_the_rest(self, name: str, sample: Sample) -> Sample:
        if "is_light" not in sample:
            self._negative = self._negative or name
            if self._reading is Reading.AS_THE_FIRST:
                if self._read.values_as_light:
                    raise _NotAllLightError
                self._reading = Reading.LOGARITHMS
        if self._reading is Reading.LOGARITHMS:
            return {key: own for key, own in sample.items() if key not in _MARKS}
        return sample

    def _note_logarithms(self) -> None:
        if not self._negative:
            return
        if light := self._read.values_as_light:
            outcome = (
                f"mix {counted(light, self._noun)} without any, taken for light, with the rest, "
                "taken for its logarithms. Choose with --encoding"
            )
        else:
            outcome = "take exp(values) for the light. " + (
                "If the values are light, use --encoding linear"
                if self._noun == "image"
                else "For increments, give their absolute values"
            )
        subject = "statistics of light, such as tau2,"
        self._read.note(f"{self._negative} has negative values, so {subject} {outcome}", "light")

    def _note_zeros(self, name: str, sample: Sample, image: Array) -> None:
        if "is_binary" in sample:
            text = "is binary, so statistics of logarithms, such as covariance, take it as 0 and 1"
            self._read.note_of(name, text, "binary")
        elif "is_light" in sample and (zeros := image.size - int(np.count_nonzero(image))):
            self._zeros += zeros
            self._read.note(
                f"Zeros count as no light. Statistics of logarithms, such as covariance, leave out "
                f"all {self._zeros:,}. If they mark missing data, use --ignore 0",
                "zeros",
            )
