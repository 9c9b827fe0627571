"""Writes the report: one page that needs no other file."""

import base64
import csv
import io
import json
import math
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2
from PIL import Image

from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.papers.claims import VERDICTS
from leafmosaic.pipeline import layout


def _number(value: Any) -> str:
    """Four figures, or a whole number. Text is left as it is."""
    try:
        number = float(value)
    except ValueError:
        return str(value)
    if not math.isfinite(number):
        return "–"
    return f"{number:.0f}" if abs(number) >= 1e4 else f"{number:.4g}"


def _item(name: str, caption: str) -> dict[str, Any]:
    picture = Path(layout.PNG.format(name=name)).read_bytes()
    table = Path(layout.TABLE.format(name=name))
    return stored.read_json(Path(layout.SUMMARY.format(name=name))) | {
        "name": name,
        "paper": name.partition("/")[0],
        "caption": caption,
        "picture": base64.b64encode(picture).decode(),
        "pixels": Image.open(io.BytesIO(picture)).size,
        "table": list(csv.reader(io.StringIO(table.read_text("utf-8")))) if table.exists() else [],
    }


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    items = [_item(name, caption) for name, caption in spec["captions"].items()]
    counts = Counter(row["verdict"] for item in items for row in item["claims"])
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"number": _number, "json": json.dumps}
    page = environment.from_string(spec["template"]).render(
        items=items,
        changes=list(dict.fromkeys(change for item in items for change in item["changes"])),
        papers=spec["papers"],
        counts={verdict: counts[verdict] for verdict in VERDICTS},
        data=sorted({note for item in items for note in item["data"] if "Simulated" not in note}),
        record=stored.read_json(Path(layout.RECORD)),
    )
    write_text(outputs[0], page)
