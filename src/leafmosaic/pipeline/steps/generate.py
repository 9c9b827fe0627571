"""Draws a shard of samples."""

from pathlib import Path
from typing import Any

from leafmosaic.io import stored, summaries
from leafmosaic.parameters import from_spec
from leafmosaic.streams import stream


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    model, size = from_spec(spec["model"]), tuple(spec["size"])
    if spec["greys"]:
        histogram = summaries.histogram_in([Path(path) for path in spec["greys"]])
        model = model.model_copy(update={"histogram": histogram})
    streams = (stream(spec["seed"], spec["ensemble"], k) for k in range(spec["first"], spec["end"]))
    stored.save_samples(outputs[0], (model.sample(size, r, labels=spec["labels"]) for r in streams))
