"""Fits the free keys of a user's model, tests it, and says what the data could not tell."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.streams import stream
from leafmosaic.inference.results import Interval
from leafmosaic.inference.simulation.check import Check, Ends
from leafmosaic.inference.simulation.clouds import OwnSettings, searches
from leafmosaic.inference.simulation.own_model import FreeKey, OwnModel
from leafmosaic.inference.simulation.simulator import BLANK, Observed, Simulator

_RECHECKS = 2
_DIGITS = 4
_AT_EDGE = 0.002
"""As a share of a range."""


@dataclass(frozen=True)
class Span(Interval):
    """An interval that is given by its ends, as a user's key may be 0 or negative."""

    ends: tuple[float, float] = (math.nan, math.nan)
    is_open: tuple[bool, bool] = (False, False)
    """Whether the data leave each end unfixed within the range that was searched."""

    @property
    def low(self) -> Array:
        return np.asarray(self.ends[0], float)[()]

    @property
    def high(self) -> Array:
        return np.asarray(self.ends[1], float)[()]

    @property
    def bound(self) -> str | None:
        return (None, "at most", "at least", "not fixed")[self.is_open[0] + 2 * self.is_open[1]]

    def __format__(self, spec: str) -> str:
        value, low, high = (format(x, spec or ".4g") for x in (self.value, self.low, self.high))
        if all(self.is_open):
            return "not fixed"
        if self.bound:
            return f"{self.bound} {high if self.is_open[0] else low}"
        return f"{value} ({low} to {high})"


def _span(key: FreeKey, value: float, ends: Ends, samples: int) -> Span:
    """An open end is infinite, or 0 below a range that has no negative values."""
    is_open = (math.isinf(ends.low), math.isinf(ends.high))
    low, high = (key.value(end) for end in ends)
    if key.whole:
        low, high = float(np.ceil(low)), float(np.floor(high))
    low = 0.0 if is_open[0] and key.range[0] >= 0 else low
    low, high = min(low, value), max(high, value)
    error = np.asarray(math.nan if any(is_open) else (high - low) / 2 / 1.96)
    return Span(np.asarray(value), error, samples=samples, ends=(low, high), is_open=is_open)


def _rounded(key: FreeKey, place: float) -> float:
    """To four digits, or more if the range is narrow."""
    value = key.setting(place)
    if key.whole or value in key.range:
        return value
    further = 0 if key.log else max(0, math.ceil(math.log10(abs(value) / key.unit + 0.1)))
    return min(max(float(f"{value:.{_DIGITS + further}g}"), key.range[0]), key.range[1])


class OwnFit:
    def __init__(
        self,
        model: OwnModel,
        observed: Observed,
        settings: OwnSettings,
        significance: float,
        seed: int,
    ) -> None:
        self.model, self.observed = model, observed
        self._simulator = simulator = Simulator(model, observed, seed)
        checks = []
        for check in _checks(simulator, settings, stream(seed, "own search", 0)):
            checks.append(check)
            if check.p_value >= significance:
                break
        self._check = check = min(checks, key=lambda each: each.excess(significance))
        self.p_value, self.excess = check.p_value, check.excess(significance)
        self.is_rejected = self.p_value < significance
        self.keys = self._allowed_keys()
        self.sampler = model.at(self.keys)
        self.estimates = {
            name: _span(key, self.keys[name], ends, simulator.images)
            for (name, key), ends in zip(model.free.items(), check.intervals(), strict=True)
        }

    def _allowed_keys(self) -> dict[str, float]:
        """The fitted keys, or those that were tested if the model refuses them."""
        simulator, free = self._simulator, self.model.free
        for places in (self._check.places, self._check.centre):
            keys = {name: _rounded(free[name], at) for name, at in zip(free, places, strict=True)}
            if simulator.features([free[name].place(keys[name]) for name in free]) is not None:
                return keys
        return simulator.settings(self._check.centre)

    @property
    def parameters(self) -> dict[str, Any]:
        """A file holds the other keys of a named model."""
        return self.keys if self.model.folders else self.model.values | self.keys

    @property
    def is_rescaled(self) -> bool:
        return bool(self._check.other_units)

    @property
    def is_colour(self) -> bool:
        return self._simulator.is_colour

    def draw(self, size: Size, rng: np.random.Generator) -> Array:
        """A grey sample in the data's units, cut from one at least as large as the data's."""
        drawn = tuple(map(max, size, self.observed.sizes[0]))
        image = self._simulator.grey(self.sampler, drawn, rng).astype(float)
        if self.observed.is_log_contrast:
            image = image - np.nanmean(image)
        gain, shift = self._check.units
        return (gain * image + shift)[: size[0], : size[1]]

    def notes(self) -> Iterator[str]:
        name, simulator, observed = self.model.name, self._simulator, self.observed
        for key, free in self.model.free.items():
            value, (low, high) = self.keys[key], free.range
            searched = f"its range, {low:g} to {high:g}"
            room = min(abs(free.place(value) - free.place(end)) for end in free.range)
            if self.is_rejected and room >= _AT_EDGE:
                continue
            if all(self.estimates[key].is_open) and not self.is_rejected:
                yield f"The data do not fix {key} of {name} anywhere in {searched}."
            elif room < _AT_EDGE:
                yield f"{key} of {name} ends at the edge of {searched}: widen that if you can."
            elif self.estimates[key].bound:
                yield f"The interval of {key} of {name} reaches the edge of {searched}."
        if self.is_rescaled and not self.is_rejected:
            gain, shift = self._check.units
            yield (
                f"No free key gives {name} the data's mean or contrast, so it is compared as "
                f"{gain:.3g} × its values {'-' if shift < 0 else '+'} {abs(shift):.3g}."
            )
        if errors := [text for text in simulator.refusals if not text.endswith(BLANK)]:
            yield (
                f"{len(errors)} of the {simulator.drawn} samples of {name} failed and "
                f"were left out, the first {errors[0].rstrip('.')}."
            )
        if self.is_colour:
            yield f"{name} draws colours, and is compared with the data in grey."
        if max(map(max, observed.sizes)) > observed.side:
            yield f"Only the middle {observed.side} pixels of a side were used to fit {name}."


def _checks(
    simulator: Simulator, settings: OwnSettings, rng: np.random.Generator
) -> Iterator[Check]:
    """The test at the end of each search."""
    for search, places in searches(simulator, settings, rng):
        check = Check(search, places)
        for _ in range(_RECHECKS):
            check = Check(search, check.places) if check.is_premature else check
        yield check
