"""Fits nested leaves to photographs, by Gauss-Newton steps on the statistics of crops.

Each round draws new images, so that the noise of no one set is fitted. The slopes come from a few
of them, with common random numbers, and the last rounds average their steps.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import scipy

from leafmosaic._shared import catalog, streams
from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.estimate import add_up
from leafmosaic._shared.parameters import Count, NonNegative, Parameters, Positive
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.inference.nested.target import Target
from leafmosaic.inference.results import NestedFit
from leafmosaic.models.nested.scene import lay
from leafmosaic.statistics import crops as statistics

MODEL = "nested_leaves"
_PIECE = 8
"""Images in one piece of work."""
_NEAR = 0.05
_STEP = "step_"

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], AbstractContextManager[Iterator[Any]]]
"""Like `map`, but in any order, and as a context."""


class FittedKey(Parameters):
    """A fitted key. It moves in units, by addition, or by multiplication if `log`."""

    grey: float | None
    colour: float | None
    """Where the search starts. None leaves the key at 0."""
    unit: Positive
    range: tuple[float, float]
    log: bool = False

    def place(self, value: float) -> float:
        return (math.log(value) if self.log else value) / self.unit

    def value(self, place: float) -> float:
        return float(math.exp(place * self.unit) if self.log else place * self.unit)


class NestedSettings(Parameters):
    """See config/nested_fit.yaml."""

    crops: statistics.Crops
    rounds: Count
    averaged: Count
    round_images: Count
    slope_images: Count
    slope_side: Count
    check_images: Count
    least_error: Positive
    prior: NonNegative
    damping: Positive
    longest_step: Positive
    keys: dict[str, FittedKey]
    fixed: dict[str, Any]

    @classmethod
    def with_defaults(cls, values: Mapping[str, Any]) -> Self:
        return cls.checked(read_yaml(CONFIG / "nested_fit.yaml") | dict(values))

    @property
    def work(self) -> int:
        """How many scenes a fit draws."""
        return self.rounds * (self.round_images + self.slope_images) + self.check_images


def variant_sums(
    models: list[Any], seed: int, ensemble: str, sizes: Mapping[int, Size]
) -> tuple[int, list[Sums]]:
    """The first image's number, and the sums for each model, from common random numbers.

    `sizes` has each image's size by its number. All models take the colours of the first, and
    those that differ only in light or camera share their scenes.
    """
    found: list[list[Sums]] = [[] for _ in models]
    for index, size in sizes.items():
        scenes, stream = {}, partial(streams.stream, seed, index=index)
        colours = models[0].draw_colours(stream(f"{ensemble} colours"))
        for model, sums in zip(models, found, strict=True):
            if (key := (model.layout, model.window(size))) not in scenes:
                scenes[key] = lay(*key, stream(f"{ensemble} scene"))
            image = model.photograph(scenes[key], colours, stream(f"{ensemble} noise"))
            sums.append(statistics.of_crop(image))
    return min(sizes), [add_up(sums) for sums in found]


@dataclass
class _Search:
    target: Target
    settings: NestedSettings
    seed: int
    spread: Spread
    advance: Callable[[int], None]

    def __post_init__(self) -> None:
        kind = "colour" if self.target.colour else "grey"
        starts = {name: getattr(key, kind) for name, key in self.settings.keys.items()}
        self.keys = {name: self.settings.keys[name] for name in starts if starts[name] is not None}
        self.start = np.array([key.place(starts[name]) for name, key in self.keys.items()])
        self.low, self.high = np.array([[*map(k.place, k.range)] for k in self.keys.values()]).T

    def parameters(self, places: Array) -> dict[str, Any]:
        values: dict[str, Any] = dict.fromkeys(self.settings.keys, 0.0)
        for (name, key), place in zip(self.keys.items(), places, strict=True):
            values[name] = float(f"{key.value(place):.3g}")
        steps = [values.pop(name) for name in list(values) if name.startswith(_STEP)]
        return values | {"steps": steps} | self.settings.fixed

    def model(self, places: Array) -> Any:
        return catalog.model(MODEL, self.parameters(places) | {"colours": self.target.colours})

    def at_limits(self, places: Array) -> list[str]:
        """A key that the fit switches off is not among them."""
        is_held = (places > self.high - _NEAR) | (places < self.low + _NEAR) & (self.low != 0)
        return [name for name, held in zip(self.keys, is_held, strict=True) if held]

    def features(self, points: Iterable[Array], ensemble: str, count: int, side: int = 0) -> Array:
        """A row for each point, all from the same random numbers."""
        side = side or self.settings.crops.side
        sizes = [(min(rows, side), min(columns, side)) for rows, columns in self.target.sizes]
        work = partial(variant_sums, [self.model(point) for point in points], self.seed, ensemble)
        shares = [range(at, min(at + _PIECE, count)) for at in range(0, count, _PIECE)]
        pieces = ({k: sizes[k * len(sizes) // count] for k in share} for share in shares)
        done = {}
        with self.spread(work, pieces) as results:
            for first, sums in results:
                done[first] = sums
                self.advance(min(_PIECE, count - first))
        by_model = zip(*(done[first] for first in sorted(done)), strict=True)
        return np.array([statistics.vector(add_up(sums)) for sums in by_model])

    def slopes(self, places: Array, turn: int) -> Array:
        """(feature, key). Rounds take turns to step up and down, which cancels curvature."""
        steps = np.full(len(places), (-1.0) ** turn)
        steps[(places + steps > self.high) | (places + steps < self.low)] *= -1
        points = [places, *(places + np.diag(steps))]
        count, side = self.settings.slope_images, self.settings.slope_side
        here, *moved = self.features(points, f"slopes {turn}", count, side)
        return (np.array(moved) - here).T / steps

    def step(self, places: Array, slopes: Array, gaps: Array) -> Array:
        """The damped least-squares step, within bounds and drawn weakly towards the start."""
        settings, eye = self.settings, np.eye(len(places))
        rows = np.vstack([slopes, settings.prior * eye, settings.damping * eye])
        wanted = np.concatenate([gaps, settings.prior * (self.start - places), 0 * places])
        longest = settings.longest_step
        room = np.clip([self.low - places, self.high - places], -longest, longest)
        return scipy.optimize.lsq_linear(rows, wanted, tuple(room), method="bvls").x

    def match_contrast(self) -> None:
        """Scale the start's steps and noise to the photographs, whose units may be any."""
        wanted = statistics.features(self.target.batches.total)
        count = min(self.settings.round_images, 6 * _PIECE)
        sizes = dict.fromkeys(range(count), self.target.sizes[0])
        _, (sums,) = variant_sums([self.model(self.start)], self.seed, "contrast", sizes)
        found = statistics.features(sums)
        gap = np.mean([wanted[key] - found[key] for key in wanted if key.startswith("spread.")])
        for k, (name, key) in enumerate(self.keys.items()):
            if "step" in name or name == "noise":
                self.start[k] = np.clip(self.start[k] + gap / key.unit, self.low[k], self.high[k])


def _in_turn(work: Callable[[Any], Any], pieces: Iterable[Any]) -> AbstractContextManager[Any]:
    return nullcontext(map(work, pieces))


def fit(
    target: Target,
    settings: NestedSettings,
    seed: int,
    spread: Spread = _in_turn,
    advance: Callable[[int], None] = lambda _: None,
) -> NestedFit:
    """The result depends on the seed, and not on how the work is spread."""
    wanted = target.batches.estimate(statistics.vector)
    search = _Search(target, settings, seed, spread, advance)
    least = settings.least_error / math.sqrt(len(target.batches.parts))
    errors, known = np.hypot(np.nan_to_num(wanted.error), least), np.isfinite(wanted.value)
    search.match_contrast()
    places, slopes = search.start, np.zeros((len(errors), len(search.start)))
    for turn in range(settings.rounds):
        settled = max(turn - settings.rounds + settings.averaged + 1, 1)
        slopes += (search.slopes(places, turn) - slopes) / min(turn + 1, settled + 2)
        (found,) = search.features([places], f"round {turn}", settings.round_images)
        gaps = (wanted.value - found) / errors
        used = known & np.isfinite(gaps) & np.isfinite(slopes).all(axis=1)
        step = search.step(places, slopes[used] / errors[used, None], gaps[used])
        places = np.clip(places + step / settled, search.low, search.high)
    (found,) = search.features([places], "check", settings.check_images)
    return NestedFit(
        search.parameters(places),
        target.colour,
        statistics.score(wanted.value, found, wanted.error),
        search.at_limits(places),
        list(statistics.features(target.batches.total)),
        wanted,
        found,
        target.read,
    )
