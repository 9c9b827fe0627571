"""Measures one statistic on a shard, one sample at a time."""

from itertools import islice
from pathlib import Path
from typing import Any

from leafmosaic._shared.arrays import Sums
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.parameters import from_spec
from leafmosaic.io import stored, sums
from leafmosaic.pipeline.real_data import open_dataset
from leafmosaic.statistics.base import checked_sums
from leafmosaic.statistics.sample_blocks import Cut


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    sums.save(outputs[0], parts(spec))


def parts(spec: dict[str, Any]) -> list[Sums]:
    """The sums of each batch."""
    statistic, source, batches = from_spec(spec["statistic"]), spec["source"], spec["batches"]
    if "dataset" in source:
        dataset = open_dataset(source["dataset"], source["value"])
        samples = (dataset.sample(k) for k in range(batches[0][0], batches[-1][1]))
    else:
        samples = (sample for sample in stored.load_samples(Path(source["samples"])))
    name = type(statistic).__name__
    if spec.get("blocks"):
        only = next(samples)
        return Cut(only).batches(statistic, add_up([checked_sums(name, statistic, only)]))
    measured = (checked_sums(name, statistic, sample) for sample in samples)
    return [add_up(islice(measured, end - first)) for first, end in batches]
