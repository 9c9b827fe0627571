"""What every statistic offers."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Set
from typing import Any, ClassVar, Literal

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Parameters
from leafmosaic.statistics.references import Lists
from leafmosaic.statistics.reports import Axis, Curve, Quantities, Quantity

KINDS = (
    *("image", "labels", "points", "signal", "volume"),  # those that `measure` reads
    "outlined",  # an image with its map of objects
    "mask",  # a binary image
    "graph",  # cells with their neighbours
    "bombs",  # as shapes
    "leaves",  # as shapes
    "scenes",  # an image with its map of classes, from data.labelled
)
FIELDS = frozenset({"image", "signal", "volume"})

_MOST_ENTRIES = 32
_SQUARABLE = (1e-17, 1e16)
_MOST_OFFSET = 2**14
"""Over the range of the values, which float32 then resolves into 512 steps."""


class Statistic(Parameters):
    """Turns a sample into sums, whose shapes depend on the parameters and not on the sample.

    Only `measure` must be defined. By default the mean of each sum is reported.
    """

    kinds: ClassVar[Set[str]] = FIELDS | {"labels", "points"}
    """The kinds of data that it takes."""
    needs_labels: ClassVar[bool] = False
    """Whether a model must draw its samples with labels."""
    sees_only_steps: ClassVar[bool] = False
    """Whether it takes only differences of near values, which a slow drift leaves independent."""

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        if not cls.kinds or not set(cls.kinds) <= set(KINDS):
            raise InputError(f"{cls.__name__}.kinds must be a set from: {', '.join(KINDS)}")

    @abstractmethod
    def measure(self, sample: Sample) -> Sums: ...

    def quantities(self, batches: Batches) -> Quantities:
        """By default, the mean over the samples of each sum that is a number or a short array."""
        short = [key for key, total in batches.total.items() if total.size <= _MOST_ENTRIES]
        return {key: Quantity(batches.mean(key)) for key in short}

    def curves(self, batches: Batches) -> list[Curve]:
        """By default, the mean of each sum that is an array, unless `quantities` is defined."""
        if type(self).quantities is not Statistic.quantities:
            return []
        return [
            Curve(key, batches.mean(key), Axis(f"{key}_index", np.arange(len(own)), "index"), key)
            for key, own in batches.total.items()
            if own.ndim
        ]

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        """What rarer events than these pooled sums have met might add to them."""
        return []

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        """Values for the keys that are "auto", from the first sample of a user's data."""
        return {}

    def reference_values(self, batches: Batches, curves: Lists, reference: Any) -> Lists:
        """Its quantities and curves for one of the `references`, given the `curves` of the data."""
        return {}

    def remarks(self, name: str) -> list[str]:
        """What to know when reading its numbers, if it goes by `name`."""
        return []


class ImageStatistic(Statistic):
    """A statistic of pixel values: as they are, as log-contrast, or as light.

    A sample holds light if it says "is_light", and otherwise the logarithm of light. Pixels with
    no light have no logarithm and are masked, but as light they count: "black" marks them.
    """

    has_covariance_theory: ClassVar[bool] = False
    """Whether a model's covariance gives its quantities, so long as `domain` is not light."""

    domain: Literal["values", "log", "light"]

    def pixels(self, sample: Sample) -> Array:
        """The grey image in `domain`: contiguous float32, NaN where masked.

        It is float64 for a user's data whose offset would swamp them in float32.
        """
        image = sample["image"]
        if image.ndim == 3 and image.shape[-1] == 3:
            image = image.mean(axis=-1)
        image = np.ascontiguousarray(image, dtype=float if _is_wide(sample) else np.float32)
        if not self._converts(sample):
            return image
        if self.domain == "log":
            return logarithms(sample | {"image": image})
        light = np.exp(image)
        if "black" in sample:
            light[sample["black"]] = 0
        return light

    def _converts(self, sample: Sample) -> bool:
        return self.domain != "values" and (self.domain == "light") != ("is_light" in sample)

    def centred(self, sample: Sample, *, squared: bool = False) -> Array:
        """The `pixels` as float32, less any large offset, for a statistic that ignores offsets.

        If they are to be `squared` in float32, values that would overflow or vanish are refused.
        """
        if squared:
            self.require_squares(sample)
        if not _is_wide(sample):
            return self.pixels(sample)
        level = sample["span"][0]
        if not self._converts(sample):
            image = sample["image"] - level
        elif self.domain == "log":
            image = np.log1p((sample["image"] - level) / level)
        else:
            image = self.pixels(sample)
        return np.ascontiguousarray(image - np.nanmean(image), dtype=np.float32)

    def require_squares(self, sample: Sample) -> None:
        if not self._converts(sample):
            _require_squares(self, sample)

    def gauged(self, sample: Sample, *, centred: bool = False) -> tuple[Array, Sums]:
        """Float32 pixels from the origin and in the unit of their set, and sums for `gauge_of`.

        `centred` pixels have an origin of their own.
        """
        pixels = self.centred(sample) if centred else self.pixels(sample)
        if "gauge" not in sample:
            return pixels.astype(np.float32, copy=False), {}
        origin, unit = sample["gauge"].tolist()
        if self._converts(sample):
            is_narrow = self.domain == "log" and origin > 0
            origin, unit = (math.log(origin), unit / origin) if is_narrow else (0, 1)
        elif not centred:
            pixels = sample["image"]  # perhaps wider still
        with np.errstate(over="ignore"):
            pixels = np.ascontiguousarray((pixels - origin * (not centred)) / unit, np.float32)
        return pixels, {"gauge": np.array([1, origin, unit])}


def _is_wide(sample: Sample) -> bool:
    return "span" in sample and sample["image"].itemsize > 4


def _require_squares(statistic: Statistic, sample: Sample) -> None:
    spread = float(np.ptp(sample.get("span", 0)))
    if spread and not _SQUARABLE[0] < spread < _SQUARABLE[1]:
        raise InputError(
            f"the values vary by {spread:.2g}, and the statistic {type(statistic).__name__} needs "
            f"a range of {_SQUARABLE[0]:g} to {_SQUARABLE[1]:g}: rescale them"
        )


def require_float32(statistic: Statistic, sample: Sample) -> None:
    """For a statistic that takes values as they are, and squares them in single precision."""
    _require_squares(statistic, sample)
    if _is_wide(sample) and abs(sample["span"][0]) > _MOST_OFFSET * np.ptp(sample["span"]):
        raise InputError(
            f"the values vary too little about {sample['span'][0]:.6g} for the statistic "
            f"{type(statistic).__name__}: subtract that offset first"
        )


def gauge_of(sums: Sums) -> tuple[float, float]:
    """The origin and the unit of the `gauged` pixels."""
    count, origin, unit = sums.get("gauge", (1, 0, 1))
    return origin / count, unit / count


def logarithms(sample: Sample) -> Array:
    """Of a sample's light. Zeros have none, so a sample that "is_binary" gives 0 and 1 instead."""
    image = sample["image"]
    if "is_light" not in sample:
        return image
    if "is_binary" in sample:
        return np.sign(image)
    with np.errstate(divide="ignore"):
        logs = np.log(image)
    logs[image == 0] = np.nan
    return logs


def checked_sums(name: str, statistic: Statistic, sample: Sample) -> Sums:
    """The statistic's `measure`, with the usual mistakes of a user's class named."""
    try:
        sums = statistic.measure(sample)
    except KeyError as error:
        has = ", ".join(sample)
        raise InputError(f"{name} needs {error} of a sample, and these data have {has}") from error
    if not isinstance(sums, Mapping):
        raise InputError(f"{name}: measure must return a dict of sums, not {sums!r:.40}")
    return sums
