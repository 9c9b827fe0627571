"""Writes one item's table."""

from pathlib import Path
from typing import Any

from leafmosaic.io import stored
from leafmosaic.io.tables import write_csv


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    table = stored.load(Path(spec["numbers"]))["table"]
    write_csv(outputs[0], list(table), zip(*table.values(), strict=True))
