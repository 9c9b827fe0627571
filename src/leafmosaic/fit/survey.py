"""Measures the statistics that config/survey.yaml lists, on any number of images."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from leafmosaic import catalog, limits
from leafmosaic.arrays import Sample, Sums
from leafmosaic.estimate import Estimate
from leafmosaic.fit.batches import Batches, add_up
from leafmosaic.measure.base import Statistic
from leafmosaic.parameters import locate
from leafmosaic.resources import CONFIG, read_yaml
from leafmosaic.streams import GENERIC, stream

_PIXELS_IN_FLIGHT = limits.PIXELS // 8


def settings() -> dict[str, Any]:
    return read_yaml(CONFIG / "survey.yaml")


def usual_statistics() -> dict[str, Statistic]:
    return {name: catalog.statistic(name) for name in settings()["statistics"]}


def model_samples(name: str, contrast: float) -> list[Sample]:
    """Samples of a model as log-contrast, scaled to the standard deviation `contrast`."""
    chosen = settings()
    model = catalog.model(name, chosen["models"][name])
    size = model.frame(chosen["size"])
    samples = (model.sample(size, stream(0, GENERIC, k)) for k in range(chosen["count"]))
    logs = np.array([np.log(s["image"]) if "is_light" in s else s["image"] for s in samples])
    logs -= logs.mean(axis=(1, 2), keepdims=True)
    return [{"image": image} for image in logs * (contrast / logs.std())]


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
        return {name: statistic.measure(sample) for name, statistic in statistics.items()}

    if threads == 1:
        yield from map(measure, samples)
        return
    pending: deque[Future[dict[str, Sums]]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for sample in samples:
            pending.append(pool.submit(measure, sample))
            while len(pending) > min(threads, _PIXELS_IN_FLIGHT // sample["image"].size):
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def quantities(measured: Mapping[str, Batches]) -> dict[str, Estimate]:
    """The numbers that each statistic reports, by the names that sweeps use."""
    found: dict[str, Estimate] = {}
    for name, batches in measured.items():
        if function := catalog.statistic_keys()[name].get("_quantities_"):
            found |= locate(function)(batches)
    return found
