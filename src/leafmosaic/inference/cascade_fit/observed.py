"""The data of a cascade's fit, and samples of a model that are cut, masked and dried like them."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sample, Size, Sums
from leafmosaic._shared.batches import add_up
from leafmosaic.inference.cascade_fit.increments import Increments, NothingToFitError
from leafmosaic.inference.cascade_fit.measured import DryLoss, Measured
from leafmosaic.inference.cascade_fit.settings import CascadeSettings
from leafmosaic.statistics.multifractal import Boxes, exponents

_LEAST_VALUES = 256
_LEAST_WET = 0.03
"""A piece with a smaller share of wet and unmasked pixels is not compared."""
_LONGEST_DRAWN = {1: 16, 2: 2, 3: 1}
"""In sides of a piece. Larger pulses are slow to draw, and add little to the features' scatter."""


@dataclass(frozen=True)
class Observed:
    images: Sequence[Array]
    """Light with 0 where it is dry, or else logarithms. NaN is masked."""
    is_light: bool
    settings: CascadeSettings

    @classmethod
    def of(cls, samples: Sequence[Sample], settings: CascadeSettings) -> "Observed":
        is_light = all("is_light" in sample for sample in samples)
        return cls([sample["image"] for sample in samples], is_light, settings)

    @property
    def dimensions(self) -> int:
        return self.images[0].ndim

    @cached_property
    def mean(self) -> float:
        return sum(np.nansum(image, dtype=float) for image in self.images) / self._known

    @cached_property
    def dry(self) -> float:
        return self.is_light * sum(int((image == 0).sum()) for image in self.images) / self._known

    @cached_property
    def _known(self) -> int:
        return sum(int(np.isfinite(image).sum()) for image in self.images)

    @cached_property
    def pieces(self) -> list[Array]:
        """Spread evenly over the images, if there are more than the fit needs."""
        longest = self.settings.piece[self.dimensions - 1]
        every = [piece for image in self.images for piece in _cut(image, longest)]
        every = [piece for piece in every if np.isfinite(self.logs(piece)).mean() > _LEAST_WET]
        pixels = sum(piece.size for piece in every)
        if pixels < _LEAST_VALUES:
            raise NothingToFitError(
                f"a cascade is fitted to at least {_LEAST_VALUES} values, "
                f"of which more than {_LEAST_WET:.0%} must be neither masked nor 0"
            )
        count = max(1, min(len(every), len(every) * self.settings.pixels // pixels, 256))
        return [every[k * len(every) // count] for k in range(count)]

    def logs(self, values: Array) -> Array:
        """NaN where masked or dry. A constant is taken off, so that float32 loses nothing."""
        if not self.is_light:
            return (values - np.fmax.reduce(values, axis=None)).astype(np.float32)
        with np.errstate(all="ignore"):
            logs = np.log(np.where(values > 0, values, np.nan))
        return (logs - np.fmax.reduce(logs, axis=None)).astype(np.float32)

    @cached_property
    def increments(self) -> Increments:
        return Increments([self.logs(piece) for piece in self.pieces])

    @cached_property
    def measured(self) -> Measured:
        return self.measure(self.pieces)

    def measure(self, pieces: Iterable[Array]) -> Measured:
        rows = [(*self.increments.measure(self.logs(p)), self._shore(p)) for p in pieces]
        return Measured(*map(np.array, zip(*rows, strict=True)))

    def _shore(self, values: Array) -> float:
        return float(np.nanmean(np.abs(np.diff(np.sign(values))))) if self.dry else 0.0

    @cached_property
    def boxes(self) -> Boxes:
        """As `measure` has them, with the one order that is needed."""
        usual: Any = catalog.statistic("boxes", orders=[2])
        held = [side for side in usual.scales if side <= min(self.images[0].shape)]
        sides = np.array(usual.scales)[usual.fitted].tolist()
        if held[-1] < sides[-1]:
            sides = held[-len(sides) :]
        return usual.model_copy(update={"scales": tuple(sides), "fit_range": (sides[0], sides[-1])})

    def box_sums(self, values: Array) -> Sums:
        marks = {"is_light": np.array(True)} if self.is_light else {}
        return self.boxes.measure({"image": values} | marks)

    def tau2(self, sums: Iterable[Sums]) -> float:
        with np.errstate(all="ignore"):
            return float(exponents(self.boxes, add_up(sums))[0])

    @cached_property
    def own_box_sums(self) -> list[Sums]:
        return [self.box_sums(image) for image in self.images]

    def rounds(self, count: int) -> int:
        """How many samples of each piece make at least `count`."""
        return math.ceil(count / len(self.pieces))

    def draw(self, keys: dict[str, Any], rounds: int, rng: np.random.Generator) -> Iterable[Array]:
        """Samples with the shape and the mask of each piece in turn."""
        longest = _LONGEST_DRAWN[self.dimensions] * self.increments.side
        own = {"outer": min(keys["outer"], longest), "log_contrast": not self.is_light}
        model = catalog.model("cascade", keys | own)
        for piece in self.pieces * rounds:
            yield np.where(np.isnan(piece), np.nan, model.sample(piece.shape, rng)["image"])

    def simulate(
        self, keys: dict[str, Any], rounds: int, rng: np.random.Generator
    ) -> tuple[Measured, DryLoss | None]:
        """The measurements of such samples, and what the loss of the dry pixels does to them.

        Each is as dry as its piece, whose share is mostly the chance of a few large pulses.
        """
        whole, found = [], []
        for piece, sample in zip(itertools.cycle(self.pieces), self.draw(keys, rounds, rng)):
            if self.dry:
                whole.append(self.increments.measure(self.logs(sample)))
                sample = _dried(sample, int((piece == 0).sum()))
            found.append(self.measure([sample]))
        wet = Measured(*map(np.concatenate, zip(*found, strict=True)))
        if not whole:
            return wet, None
        sums, counts = map(np.array, zip(*whole, strict=True))
        return wet, DryLoss.between(Measured(sums, counts, wet.shores), wet, self.increments)


def _dried(light: Array, count: int) -> Array:
    """With 0 for its least values. Those that tie stay together, so the count may be missed."""
    if not count:
        return light
    level = np.partition(light, count - 1, axis=None)[count - 1]
    choices = light < level * (1 - 1e-5), light <= level * (1 + 1e-5)
    return np.where(min(choices, key=lambda dry: abs(int(dry.sum()) - count)), 0, light)


def _cut(image: Array, longest: int) -> list[Array]:
    parts = [image]
    for axis, side in enumerate(image.shape):
        parts = [p for part in parts for p in np.array_split(part, math.ceil(side / longest), axis)]
    return parts


def typical_shape(images: Sequence[Array]) -> Size:
    return sorted(images, key=np.size)[len(images) // 2].shape
