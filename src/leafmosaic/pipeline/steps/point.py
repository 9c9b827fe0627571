"""Works out the quantities at one point of a sweep, and their theory."""

from pathlib import Path
from typing import Any

from leafmosaic.estimate import Estimate
from leafmosaic.io import stored
from leafmosaic.parameters import locate
from leafmosaic.pipeline.steps.gather import gather


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    ensemble, theory = gather(spec["data"]), {}
    measured: dict[str, Estimate] = {}
    for name, function in spec["quantities"].items():
        measured |= locate(function)(ensemble[name])
    if spec["theory"]:
        statistics = {name: batches.statistic for name, batches in ensemble.measured.items()}
        theory = locate(spec["theory"])(ensemble.model, ensemble.size, statistics)
    numbers = {name: [float(e.value), float(e.low), float(e.high)] for name, e in measured.items()}
    known = {name: float(value) for name, value in theory.items() if name in measured}
    stored.save(outputs[0], {"measured": numbers, "theory": known})
