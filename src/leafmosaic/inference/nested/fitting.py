"""Fits nested leaves to photographs, by a search on the statistics of crops.

The slopes of each round come from a few images, with common random numbers.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, Self

import numpy as np

from leafmosaic._shared import catalog, streams
from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.inference.nested.target import Target
from leafmosaic.inference.results import NestedFit
from leafmosaic.inference.simulation.search import Key, Linearised, Search, SearchSettings
from leafmosaic.models.nested.scene import lay
from leafmosaic.statistics import crops as statistics

MODEL = "nested_leaves"
_PIECE = 8
"""Images in one piece of work."""
_NEAR = 0.05
_STEP = "step_"

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], AbstractContextManager[Iterator[Any]]]
"""Like `map`, but in any order, and as a context."""


class FittedKey(Key):
    grey: float | None
    colour: float | None
    """Where the search starts. None leaves the key at 0."""


class NestedSettings(SearchSettings):
    """See config/nested_fit.yaml."""

    crops: statistics.Crops
    round_images: Count
    slope_images: Count
    slope_side: Count
    check_images: Count
    least_error: Positive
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


class _Search(Search):
    def __init__(
        self,
        target: Target,
        settings: NestedSettings,
        seed: int,
        spread: Spread,
        advance: Callable[[int], None],
    ) -> None:
        self.target, self.settings, self.seed = target, settings, seed
        self.spread, self.advance = spread, advance
        kind = "colour" if target.colour else "grey"
        starts = {name: getattr(key, kind) for name, key in settings.keys.items()}
        self.keys = {name: settings.keys[name] for name in starts if starts[name] is not None}
        super().__init__(self.keys, settings)
        self.start = np.array([key.place(starts[name]) for name, key in self.keys.items()])
        self.wanted = target.batches.estimate(statistics.vector)
        least = settings.least_error / math.sqrt(len(target.batches.parts))
        self._errors = np.hypot(np.nan_to_num(self.wanted.error), least)
        self._slopes = np.zeros((len(self._errors), len(self.start)))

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

    def linearised(self, places: Array, turn: int, settled: int) -> Linearised:
        """The slopes are a running mean over the rounds."""
        self._slopes += (self.slopes(places, turn) - self._slopes) / min(turn + 1, settled + 2)
        (found,) = self.features([places], f"round {turn}", self.settings.round_images)
        gaps = (self.wanted.value - found) / self._errors
        used = np.isfinite(gaps) & np.isfinite(self._slopes).all(axis=1)
        slopes = self._slopes[used] / self._errors[used, None]
        return Linearised(slopes, gaps[used], self.settings.longest_step)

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
    search = _Search(target, settings, seed, spread, advance)
    search.match_contrast()
    wanted, (*_, places) = search.wanted, search.descent()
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
