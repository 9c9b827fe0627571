"""Loads what the steps before a fit have made."""

from pathlib import Path
from typing import Any

from leafmosaic.fit.batches import Batches
from leafmosaic.io import stored
from leafmosaic.papers.item import Ensemble
from leafmosaic.parameters import from_spec
from leafmosaic.pipeline.readers import open_dataset
from leafmosaic.pipeline.steps.generate import model_of


def gather(spec: dict[str, Any]) -> Ensemble:
    model = model_of(spec) if "model" in spec else None
    ensemble = Ensemble(
        model, tuple(spec.get("size", ())), spec["count"], about=spec.get("about", {})
    )
    for name, measured in spec.get("measured", {}).items():
        parts = [part for file in measured["files"] for part in stored.load(Path(file))["parts"]]
        ensemble.measured[name] = Batches(from_spec(measured["statistic"]), parts, ensemble.count)
    if "shown" in spec:
        ensemble.samples = list(stored.load_samples(Path(spec["shown"])))
    elif spec.get("show"):
        dataset = open_dataset(spec["source"]["dataset"], spec["source"]["value"])
        ensemble.samples = [dataset.sample(k) for k in range(spec["show"])]
    return ensemble
