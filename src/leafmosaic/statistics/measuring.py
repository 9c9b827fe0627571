"""Measures the statistics that config/survey.yaml lists, on any number of images."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from leafmosaic._shared import catalog, limits
from leafmosaic._shared.arrays import Sample, Size, Sums
from leafmosaic._shared.batches import Batches, add_up
from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import from_spec
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic._shared.streams import GENERIC, stream
from leafmosaic.statistics.base import Statistic

_PIXELS_IN_FLIGHT = limits.PIXELS // 8
_SHOWN_SIDE = {1: 2**16, 2: 1024, 3: 1024}

Names = str | Iterable[str] | None
Changes = Mapping[str, Mapping[str, Any]]
"""Keys and their values, for each statistic."""


def settings() -> dict[str, Any]:
    return read_yaml(CONFIG / "survey.yaml")


def known_statistics() -> dict[str, dict[str, Any]]:
    """The keys of every statistic that can be asked for by name."""
    shared = catalog.statistic_keys()
    more = {
        name: shared.get(keys.get("_like_"), {}) | keys
        for name, keys in settings()["statistics"].items()
    }
    return more | shared


def chosen_statistics(
    kind: str, names: Names = None, changes: Changes | None = None, fitted: Changes | None = None
) -> dict[str, Statistic]:
    """The statistics named, or the usual ones of a kind of data.

    The user's `changes` to their keys prevail over those `fitted` to the data.
    """
    kinds, known, changes = settings()["kinds"], known_statistics(), changes or {}
    takes = {other: [*lists["usual"], *lists["also"]] for other, lists in kinds.items()}
    listed = {name for own in takes.values() for name in own}
    offered = [*takes[kind], *(name for name in known if name not in listed)]
    names = [names] if isinstance(names, str) else list(names or kinds[kind]["usual"])
    for name in (*names, *changes):
        if name not in known:
            raise InputError(f"unknown statistic '{name}'. {suggestion(str(name), offered)}")
        if name not in offered:
            others = " or ".join(other for other, own in takes.items() if name in own)
            raise InputError(f"{name} is a statistic of the kind {others}, not {kind}")
        if name not in names:
            raise InputError(f"{name} has settings, but is not among the statistics asked for")
    fitted = fitted or {}
    return {
        name: from_spec(
            {**known[name], **fitted.get(name, {}), **changes.get(name, {})}, f"measure.{name}"
        )
        for name in names
    }


def model_samples(name: str, contrast: float) -> list[Sample]:
    """Samples of a model as log-contrast, scaled to the standard deviation `contrast`."""
    chosen = settings()
    model = catalog.model(name, chosen["models"][name])
    size = model.frame(chosen["size"])
    samples = (model.sample(size, stream(0, GENERIC, k)) for k in range(chosen["count"]))
    logs = np.array([np.log(s["image"]) if "is_light" in s else s["image"] for s in samples])
    logs -= logs.mean(axis=(1, 2), keepdims=True)
    return [{"image": image} for image in logs * (contrast / logs.std())]


def peek(samples: Iterator[Sample], key: str) -> tuple[Size, Sample, Iterator[Sample]]:
    """The shape of the first sample's `key`, a small copy to show, and all the samples still."""
    waiting = [next(samples)]
    shape = waiting[0][key].shape
    step = math.ceil(max(shape) / _SHOWN_SIDE[len(shape)])
    shown = (shape[0] // 2,) * (len(shape) == 3) + (slice(None, None, step),) * min(len(shape), 2)
    example = {name: a[shown].copy() for name, a in waiting[0].items() if a.shape == shape}
    example |= {"step": np.array(step), "dimensions": np.array(len(shape))}

    def again() -> Iterator[Sample]:
        yield waiting.pop()  # so that nothing here keeps a large image alive
        yield from samples

    return shape, example, again()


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
    return {name: Batches(statistics[name], parts[name], count) for name in statistics}


def _measured(
    samples: Iterable[Sample], statistics: Mapping[str, Statistic], threads: int
) -> Iterator[dict[str, Sums]]:
    """In order, so that the sums do not depend on the number of threads."""

    def measure(sample: Sample) -> dict[str, Sums]:
        return {name: _sums(name, statistic, sample) for name, statistic in statistics.items()}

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


def _sums(name: str, statistic: Statistic, sample: Sample) -> Sums:
    try:
        return statistic.measure(sample)
    except KeyError as error:
        has = ", ".join(sample)
        raise InputError(f"{name} needs {error} of a sample, and these data have {has}") from error


def quantities(measured: Mapping[str, Batches]) -> dict[str, Estimate]:
    """The numbers that each statistic reports, by the names that sweeps use.

    Those of a variant, and those whose names are taken, begin with their statistic's name.
    """
    found: dict[str, Estimate] = {}
    known = known_statistics()
    for name, batches in measured.items():
        if function := known[name].get("_quantities_"):
            own = locate(function)(batches)
            prefix = f"{name}." * ("_like_" in known[name] or not found.keys().isdisjoint(own))
            found |= {prefix + key: estimate for key, estimate in own.items()}
    return found
