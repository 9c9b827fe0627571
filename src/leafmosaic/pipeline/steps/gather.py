"""Loads what the steps before a fit have made."""

from pathlib import Path
from typing import Any

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.parameters import from_spec
from leafmosaic.io import stored, sums
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.real_data import open_dataset
from leafmosaic.pipeline.steps.generate import model_of


def gather(spec: dict[str, Any]) -> Ensemble:
    model = model_of(spec) if "model" in spec else None
    ensemble = Ensemble(
        model,
        tuple(spec.get("size", ())),
        spec["count"],
        about=spec.get("about", {}),
        seed=spec.get("seed", 0),
    )
    for name, measured in spec.get("measured", {}).items():
        shards = [sums.load(Path(file)) for file in measured["files"]]
        parts = shards[0] if len(shards) == 1 else [part for shard in shards for part in shard]
        ensemble.measured[name] = Batches(from_spec(measured["statistic"]), parts, ensemble.count)
    if "shown" in spec:
        ensemble.samples = list(stored.load_samples(Path(spec["shown"])))
    elif spec.get("show"):
        dataset = open_dataset(spec["source"]["dataset"], spec["source"]["value"])
        ensemble.samples = [dataset.sample(k) for k in range(spec["show"])]
    return ensemble
