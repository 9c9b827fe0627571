"""Measures statistics on any number of samples, in one pass."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Sample, Sums
from leafmosaic._shared.estimate import Batches, add_up
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.statistics.base import Statistic, checked_sums
from leafmosaic.statistics.registry import Changes, Request, Wanted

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


def survey(
    samples: Iterable[Sample],
    statistics: Mapping[str, Statistic],
    threads: int = 1,
    batches: int | None = None,
) -> dict[str, Batches]:
    """Deal the images to batches in turn, so that memory does not grow with their number."""
    most = batches or read_yaml(CONFIG / "config.yaml")["batches"]
    parts: dict[str, list[Sums]] = {name: [] for name in statistics}
    count = 0
    for measured in _measured(samples, statistics, threads):
        turn = slice(count % most, count % most + 1)
        for name, sums in measured.items():
            parts[name][turn] = [add_up([*parts[name][turn], sums])]
        count += 1
    counts = [len(range(turn, count, most)) for turn in range(min(most, count))]
    return {name: Batches(statistics[name], parts[name], count, counts) for name in statistics}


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
