"""Schachter and Ahuja's test that a map is a Poisson line mosaic (1979, Sec. 3.2a).

Each of its three conditions gives a few contrasts that are 0 for such a mosaic.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Self

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, stacked
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic.geometry.lines import poisson_lines
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.needles import offset_ends
from leafmosaic.statistics.reports import Quantities, Quantity
from leafmosaic.theory.transects import memory_of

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

    kinds = frozenset({"labels"})
    needs_labels = True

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
        sums = stacked([count_needles(colours[::n, ::n], self.colours) for n in self.steps])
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

    def quantities(self, batches: Batches) -> Quantities:
        meaning = "W(d), the chance that the ends of a needle lie in one cell"
        same = {n: at_step(batches, k).estimate(_same_cell) for k, n in enumerate(self.steps)}
        return {f"same_cell_{NEEDLE * n}": Quantity(w, meaning=meaning) for n, w in same.items()}


class MapMingling(Mingling):
    """The same for a user's map, which may have masked pixels. It reports `random_mosaic` alone."""

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        return cls.suited_to(negative_if_masked(first)).model_dump()

    def measure(self, sample: Sample) -> Sums:
        return super().measure({"labels": negative_if_masked(sample)})

    def quantities(self, batches: Batches) -> Quantities:
        return {}


def negative_if_masked(sample: Sample) -> Array:
    labels = sample["labels"].astype(np.int64)
    labels[labels < 0] += 2**62
    return np.where(sample.get("known", True), labels, -1)


def count_needles(colours: Array, count: int) -> Sums:
    """The counts of one map with `count` colours, in which `count` itself marks masked pixels."""
    needles, unlike = np.zeros((2, len(OFFSETS)), np.int64)
    for k, offset in enumerate(OFFSETS):
        first, last = offset_ends(colours, *offset)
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


LEVEL = 0.05

_ENOUGH_BATCHES = 10
_SIMULATIONS = 40
_MOST_LINES, _MOST_PIXELS = 100, 256**2
_TOO_RARE = 0.02
"""A colour with a smaller share has too few patches for a normal error, and is left out."""
_FEWEST_CHANGES = 8
"""Along a side of the map."""

_TURNS = np.arctan2(*np.transpose(OFFSETS))
_WAVES = [wave(k * _TURNS) for k in (2, 4) for wave in (np.cos, np.sin)]
_HARMONICS = np.linalg.pinv(np.column_stack([np.ones(len(OFFSETS)), *_WAVES]))[1:]


def _pairs(sums: Sums) -> Array:
    pairs = sums["triples"].sum(axis=2) + sums["triples"].sum(axis=0)
    return pairs / pairs.sum()


def _shares(sums: Sums) -> Array:
    return (_pairs(sums) + _pairs(sums).T).sum(axis=0) / 2


def _same_cell(sums: Sums) -> float:
    """W at the needle's length, by Eq. 1."""
    return 1 - (1 - np.trace(_pairs(sums))) / (1 - _shares(sums) @ _shares(sums))


def direction(sums: Sums) -> Array:
    """The terms in cos 2t, sin 2t, cos 4t and sin 4t of the chance that a needle changes colour.

    They are relative to the mean chance. The angle t runs from x towards y.
    """
    chances = sums["unlike"] / sums["needles"]
    return _HARMONICS @ chances / chances.mean()


def mingling(sums: Sums) -> Array:
    """[i, j]: the share of the changes that go from i to j, less what the colours' shares give."""
    apart = 1 - np.eye(len(_shares(sums)))
    seen, expected = _pairs(sums) * apart, np.outer(_shares(sums), _shares(sums)) * apart
    return seen / seen.sum() - expected / expected.sum()


def markov(sums: Sums) -> Array:
    """The memory of each colour against all the others: see `memory_of`."""
    own = np.eye(len(sums["triples"]))
    sides = np.stack([own, 1 - own], axis=-1)
    return memory_of(np.einsum("ijk,nia,njb,nkc->nabc", sums["triples"], sides, sides, sides))


@dataclass(frozen=True)
class Condition:
    contrasts: Estimate
    p: float
    """The least of the contrasts' two-sided p-values, times their number."""


@dataclass(frozen=True)
class MosaicTest:
    """`conditions` has "direction", "markov" and, with three colours or more, "mingling"."""

    conditions: dict[str, Condition] = field(default_factory=dict)
    needle: float = math.nan
    """Its length in pixels."""
    intensity: float = math.nan
    """Of the Poisson lines that change colour as often."""
    obstacle: str = ""
    """Why the maps cannot be tested, if so."""

    @property
    def p(self) -> float:
        each = [condition.p for condition in self.conditions.values()]
        return min(min(each) * len(each), 1.0) if each else math.nan

    @property
    def failed(self) -> list[str]:
        """The conditions that reject the mosaic, at `LEVEL` for all together."""
        return [k for k, c in self.conditions.items() if c.p * len(self.conditions) < LEVEL]

    def __str__(self) -> str:
        if self.obstacle:
            return f"not tested: {self.obstacle}"
        verdict = f"rejected by {' and '.join(self.failed)}" if self.failed else "not rejected"
        return f"{verdict} (p = {self.p:.2g})"


def at_step(batches: Batches, index: int) -> Batches:
    """The counts of one of the statistic's `steps`, which the contrasts take."""
    keys = ("needles", "unlike", "triples")
    return replace(batches, parts=[{k: part[k][index] for k in keys} for part in batches.parts])


def random_mosaic(batches: Batches) -> MosaicTest:
    """Test the maps that `Mingling` has counted. One map is enough.

    The needle is that at which two points share a cell about half of the time. Errors come from
    the batches if they are many, and otherwise from simulations of the fitted mosaic: its lines
    run right across a map, so the tiles of one are not independent.
    """
    steps, total = batches.statistic.steps, batches.total
    with np.errstate(all="ignore"):
        same = np.array([_same_cell(at_step(batches, k).total) for k in range(len(steps))])
        index = int(np.nan_to_num(np.abs(same - 0.5), nan=np.inf).argmin())
        counts, needle = at_step(batches, index), NEEDLE * steps[index]
        shares = _shares(counts.total)
    common = np.flatnonzero(shares >= _TOO_RARE)
    if len(common) < 2:
        return MosaicTest(obstacle="the maps are too small, or nearly all of one colour")
    if abs(same[index]) < 0.05:
        return MosaicTest(obstacle=f"the patches are too small for a needle of {needle} pixels")
    rate = -math.log(np.clip(same[index], 0.05, 0.999)) / (2 * needle)
    sides = total["sides"] / total["maps"]
    sides = sides * math.sqrt(total["known"] / total["maps"] / sides.prod())
    if 2 * rate * sides.mean() * total["maps"] < _FEWEST_CHANGES:
        return MosaicTest(obstacle="the patches are too few")
    contrasts: dict[str, Callable[[Sums], Array]] = {
        "direction": direction,
        "markov": lambda sums: markov(sums)[common if len(shares) > 2 else common[:1]],
    }
    if len(common) > 2:
        apart = ~np.eye(len(common), dtype=bool)
        contrasts["mingling"] = lambda sums: mingling(sums)[np.ix_(common, common)][apart]
    estimates = {name: counts.estimate(contrast) for name, contrast in contrasts.items()}
    if len(batches.parts) < _ENOUGH_BATCHES:
        maps, shrunk = _simulate(sides / steps[index], rate * steps[index], shares)
        for name, contrast in contrasts.items():
            with np.errstate(all="ignore"):
                squares = np.nan_to_num([contrast(sums) for sums in maps], nan=1) ** 2
            error = np.sqrt(squares.mean(axis=0) * shrunk / total["maps"])
            estimates[name] = replace(estimates[name], error=error, freedom=_SIMULATIONS)
    return MosaicTest({name: _judged(e) for name, e in estimates.items()}, needle, rate)


def _simulate(sides: Array, rate: float, shares: Array) -> tuple[list[Sums], float]:
    """The counts of Poisson line mosaics, and the factor by which their sides were cut.

    No variance falls more slowly than the number of lines grows, so it is safe to take that factor.
    """
    lines = math.pi * rate * math.hypot(*sides)
    shrunk = min(_MOST_LINES / lines, math.sqrt(_MOST_PIXELS / sides.prod()), 1)
    size = tuple(math.ceil(side * shrunk) for side in sides)
    rng, maps = np.random.default_rng(0), []
    for _ in range(_SIMULATIONS):
        labels = poisson_lines((size[1], size[0]), rate, rng).labels(size)
        colours = rng.choice(len(shares), labels.max() + 1, p=shares).astype(np.uint8)
        maps.append(count_needles(colours[labels], len(shares)))
    return maps, shrunk


def _judged(contrasts: Estimate) -> Condition:
    with np.errstate(all="ignore"):
        largest = np.nan_to_num(np.abs(contrasts.value / contrasts.error)).max()
    p = 2 * scipy.special.stdtr(contrasts.freedom, -largest) * contrasts.value.size
    return Condition(contrasts, min(float(p), 1.0))
