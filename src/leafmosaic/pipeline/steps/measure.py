"""Measures one statistic on a shard, one sample at a time."""

from itertools import islice
from pathlib import Path
from typing import Any

from leafmosaic.fit.batches import add_up
from leafmosaic.io import stored
from leafmosaic.parameters import from_spec
from leafmosaic.pipeline.readers import open_dataset


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    statistic, source, batches = from_spec(spec["statistic"]), spec["source"], spec["batches"]
    if "dataset" in source:
        dataset = open_dataset(source["dataset"], source["value"])
        samples = (dataset.sample(k) for k in range(batches[0][0], batches[-1][1]))
    else:
        samples = (sample for sample in stored.load_samples(Path(source["samples"])))
    parts = [add_up(map(statistic.measure, islice(samples, end - first))) for first, end in batches]
    stored.save(outputs[0], {"parts": parts}, compress=spec.get("compress", False))
