"""Measures statistics on any number of samples, in one pass."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.batches import Batches, add_up
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.statistics import slices
from leafmosaic.statistics.base import Statistic, checked_sums
from leafmosaic.statistics.registry import Changes, Request, Wanted
from leafmosaic.statistics.sample_blocks import Cut

_PIXELS_IN_FLIGHT = limits.PIXELS // 8
_SHOWN_SIDE = {1: 2**16, 2: 1024, 3: 1024}


def settings() -> dict[str, Any]:
    return read_yaml(CONFIG / "survey.yaml")


def request(kind: str, wanted: Wanted = None, changes: Changes | None = None) -> Request:
    """The statistics that are `wanted`, or else the usual ones of this kind of data."""
    return Request(kind, wanted, changes or {}, settings()["usual"][kind])


def peek(samples: Iterator[Sample]) -> tuple[Sample, Iterator[Sample]]:
    """The first sample, and all the samples still."""
    waiting = [next(samples)]

    def again() -> Iterator[Sample]:
        yield waiting.pop()  # so that nothing here keeps a large image alive
        yield from samples

    return waiting[0], again()


def example(sample: Sample, key: str) -> Sample:
    """A small copy to show, of the arrays that have the shape of `key`."""
    shape = sample[key].shape
    step = math.ceil(max(shape) / _SHOWN_SIDE[len(shape)])
    shown = (shape[0] // 2,) * (len(shape) == 3) + (slice(None, None, step),) * min(len(shape), 2)
    small = {name: own[shown].copy() for name, own in sample.items() if own.shape == shape}
    return small | {"step": np.array(step), "dimensions": np.array(len(shape))}


class Survey(dict[str, Batches]):
    """The sums of each statistic."""

    span: float = 1
    """How many consecutive samples tell as much as one separate one: see `slices`."""


def survey(
    samples: Iterable[Sample],
    statistics: Mapping[str, Statistic],
    threads: int = 1,
    batches: int | None = None,
) -> Survey:
    """The sums of batches of consecutive samples, in memory that does not grow with their number.

    Neighbouring slices of one scene make fewer and longer batches. A single sample is cut into
    blocks. With `batches=1` no intervals are wanted, and neither is done.
    """
    most = batches or read_yaml(CONFIG / "config.yaml")["batches"]
    likeness, groups, alone = slices.Likeness(), _Groups(2 * most), list[Sample]()

    def watched() -> Iterator[Sample]:
        for count, sample in enumerate(samples):
            likeness.add(sample)
            alone[:] = [] if count else [sample]
            yield sample
            del sample

    for measured in _measured(watched() if most > 1 else samples, statistics, threads):
        groups.add(measured)
    count, span = sum(groups.counts), likeness.span
    slabs = count if span == 1 else int(count / (slices.SLAB * span))
    is_enough = span == 1 or slabs >= slices.FEWEST_SLABS
    cuts = slices.even_cuts(groups.counts, min(slabs, most) if is_enough else 1)
    counts, found = [sum(groups.counts[cut]) for cut in cuts], Survey()
    only = Cut(alone[0]) if alone else None
    for name, statistic in statistics.items():
        parts = [add_up(group.pop(name) for group in groups.sums[cut]) for cut in cuts]
        parts = only.batches(statistic, parts[0]) if only else parts
        found[name] = Batches(statistic, parts, count, counts)
    found.span = span
    return found


class _Groups:
    """Sums of consecutive samples. When the groups get too many, they are joined in pairs."""

    def __init__(self, most: int) -> None:
        self.sums: list[dict[str, Sums]] = []
        self.counts: list[int] = []
        self._most, self._full = most, 1

    def add(self, measured: dict[str, Sums]) -> None:
        if len(self.counts) == self._most and self.counts[-1] == self._full:
            for k in range(self._most // 2):
                self._join(k)
            self._full *= 2
        self.sums.append({name: add_up([sums]) for name, sums in measured.items()})
        self.counts.append(1)
        if len(self.counts) > 1 and self.counts[-2] < self._full:
            self._join(len(self.counts) - 2)

    def _join(self, first: int) -> None:
        later = self.sums.pop(first + 1)
        self.sums[first] = {k: add_up([own, later[k]]) for k, own in self.sums[first].items()}
        self.counts[first] += self.counts.pop(first + 1)


def _measured(
    samples: Iterable[Sample], statistics: Mapping[str, Statistic], threads: int
) -> Iterator[dict[str, Sums]]:
    """In order, so that the sums do not depend on the number of threads."""

    def measure(sample: Sample) -> dict[str, Sums]:
        return {name: checked_sums(name, own, sample) for name, own in statistics.items()}

    if threads == 1:
        yield from map(measure, samples)
        return
    pending: deque[Future[dict[str, Sums]]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for sample in samples:
            pending.append(pool.submit(measure, sample))
            room = _PIXELS_IN_FLIGHT // max(array.size for array in sample.values())
            del sample  # before the next is read
            while len(pending) > min(threads, room):
                yield pending.popleft().result()
        yield from (future.result() for future in pending)
