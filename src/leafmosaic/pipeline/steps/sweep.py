"""Writes a sweep's tables and plots."""

import math
from pathlib import Path
from typing import Any

from leafmosaic.io import stored
from leafmosaic.io.tables import write_csv
from leafmosaic.plot import style
from leafmosaic.plot.sweeps import SweepPoint, draw_sweep


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    keys = spec["keys"]
    points = [(point["at"], stored.load(Path(point["numbers"]))) for point in spec["points"]]
    rows = [[*at, name, *v] for at, numbers in points for name, v in numbers["measured"].items()]
    write_csv(outputs[0], [*keys, "quantity", "value", "low", "high"], rows)
    rows = [[*at, name, v] for at, numbers in points for name, v in numbers["theory"].items()]
    write_csv(outputs[1], [*keys, "quantity", "value"], rows)
    outputs[2].mkdir(parents=True, exist_ok=True)
    for name in dict.fromkeys(name for _, numbers in points for name in numbers["measured"]):
        drawn = [
            SweepPoint(at, numbers["theory"].get(name, math.nan), *numbers["measured"][name])
            for at, numbers in points
            if name in numbers["measured"]
        ]
        if any(math.isfinite(point.value) for point in drawn):
            figure = draw_sweep(name, keys, drawn, spec["ratios"])
            style.save(figure, [outputs[2] / f"{name}.png"], note=spec["note"])
