"""Tries the intervals of `measure` and `sweep` on many sets of samples of a known model."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches, add_up, batch_ranges
from leafmosaic._shared.streams import stream
from leafmosaic.models.drawing import draw
from leafmosaic.pipeline.config import with_values
from leafmosaic.statistics import measuring, multifractal, registry, sample_blocks

BATCHES = 20


@dataclass
class World:
    """A model, with the statistics that `measure` takes of its pixels and of its labels.

    With neither, they are those of its sweeps.
    """

    model: str
    keys: dict = field(default_factory=dict)
    pixels: tuple = ()
    labels: tuple = ()

    def samples(self, size, count, seed):
        model = self._config().model
        streams = (stream(seed, "coverage", k) for k in range(count))
        return (draw(model, model.frame(size), rng, labels=True) for rng in streams)

    def statistics(self, size):
        first, config = next(self.samples(size, 1, 0)), self._config()
        if not self.pixels and not self.labels:
            return {name: config.statistic(name) for name in config.tree["model"]["_sweep_"]}
        kind, found = ("signal", "image", "volume")[config.model.axes - 1], {}
        for own, names in (("labels", self.labels), (kind, self.pixels)):
            found |= measuring.request(own, names).statistics(first) if names else {}
        return found

    def _config(self):
        keys = [(f"model.{key}", value) for key, value in self.keys.items()]
        return with_values([("model", self.model), *keys])


def intervals(measured):
    """The value, low and high of each quantity, and of tau at each order."""
    rows = registry.report(measured, catalog.statistic_keys(), or_curves=True)
    found = {name: row.quantity.bounded for name, row in rows.items()}
    if boxes := measured.get("boxes"):
        tau = multifractal.tau(boxes)
        found |= {f"tau{q:g}": tau[k] for k, q in enumerate(boxes.statistic.orders) if q != 1}
    return {name: [float(own), float(own.low), float(own.high)] for name, own in found.items()}


@dataclass
class Outcome:
    """Of one quantity, over the sets in which it is defined."""

    sets: int
    given: int
    """Intervals with an end or two."""
    whole: int
    """Intervals with both."""
    missed: int
    width: float
    """The median width of the whole ones, over that which holds 95% of the values."""

    @classmethod
    def of(cls, rows, truth):
        value, low, high = np.array([row for row in rows if np.isfinite(row[0])]).reshape(-1, 3).T
        slack, whole = 1e-6 * abs(truth) + 1e-7, np.isfinite(low) & np.isfinite(high)
        missed = (truth < low - slack) | (truth > high + slack)
        ideal = np.ptp(np.quantile(value, [0.025, 0.975])) if whole.any() else 0
        width = np.median((high - low)[whole]) / ideal if ideal > slack else np.nan
        given = np.isfinite(low) | np.isfinite(high)
        return cls(len(value), int(given.sum()), int(whole.sum()), int(missed.sum()), width)


def _outcomes(trials, truth):
    rows = defaultdict(list)
    for trial in trials:
        for name, row in trial.items():
            rows[name].append(row)
    known = {name: value for name, (value, *_) in truth.items() if np.isfinite(value)}
    return {name: Outcome.of(rows[name], value) for name, value in known.items()}


def _compact(sums):
    return {k: v.astype("i4") if v.dtype == "i8" and v.size > 999 else v for k, v in sums.items()}


def of_sets(world, size, pool, sets, seed):
    """Outcomes for each count of samples in `sets`, which says how many sets have that count.

    Sets are drawn with replacement from a `pool` of samples, so the pool's value is their truth.
    """
    statistics, rng = world.statistics(size), np.random.default_rng(seed)
    sums = [
        {name: _compact(add_up([own.measure(sample)])) for name, own in statistics.items()}
        for sample in world.samples(size, pool, seed)
    ]

    def measured(chosen, batches=BATCHES):
        ranges, found = batch_ranges(len(chosen), batches), {}
        for name, own in statistics.items():
            parts = [add_up(sums[chosen[k]][name] for k in batch) for batch in ranges]
            found[name] = Batches(own, parts, len(chosen))
        return intervals(found)

    truth = measured(range(pool), 1)
    return {
        count: _outcomes((measured(rng.choice(pool, count)) for _ in range(repeats)), truth)
        for count, repeats in sets.items()
    }


def of_single_samples(world, size, pool, sets, seed):
    """Outcomes for the first `sets` samples, each alone. The truth is pooled over `pool`."""
    statistics, totals, trials = world.statistics(size), {}, []
    for k, sample in enumerate(world.samples(size, pool, seed)):
        measured, cut = {}, sample_blocks.Cut(sample)
        for name, own in statistics.items():
            whole = add_up([own.measure(sample)])
            totals[name] = add_up([totals[name], whole]) if k else whole
            if k < sets:
                measured[name] = Batches(own, cut.batches(own, whole), 1)
        trials += [intervals(measured)] if measured else []
    pooled = {name: Batches(own, [totals[name]], pool) for name, own in statistics.items()}
    return _outcomes(trials, intervals(pooled))
