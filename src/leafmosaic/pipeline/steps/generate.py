"""Draws a shard of samples."""

from pathlib import Path
from typing import Any

from leafmosaic._shared.parameters import from_spec
from leafmosaic._shared.streams import GENERIC, stream
from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import Sampler
from leafmosaic.models.drawing import draw


def model_of(spec: dict[str, Any]) -> Sampler:
    """The model, with the grey law of the user's natural images if steps have measured one."""
    model = from_spec(spec["model"])
    if not spec["greys"]:
        return model
    histogram = summaries.histogram_in([Path(path) for path in spec["greys"]])
    return model.model_copy(update={"histogram": histogram})


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    model, size = model_of(spec), tuple(spec["size"])
    if spec["ensemble"] != GENERIC:  # the plan may have taken it on trust
        model.frame(size)
    streams = (stream(spec["seed"], spec["ensemble"], k) for k in range(spec["first"], spec["end"]))
    take = from_spec(spec["camera"]).photograph if "camera" in spec else draw
    stored.save_samples(outputs[0], (take(model, size, r, labels=spec["labels"]) for r in streams))
