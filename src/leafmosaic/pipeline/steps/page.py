"""Writes the report: one page that needs no other file."""

import csv
import io
from pathlib import Path
from typing import Any

from leafmosaic._shared.parameters import from_spec
from leafmosaic._shared.resources import CONFIG, PACKAGE
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.papers import article, calibration
from leafmosaic.pipeline import layout
from leafmosaic.plot import pages

_ROOM_FOR_TABLES = 1_100_000


def _lines(path: Path) -> io.StringIO:
    return io.StringIO(path.read_text("utf-8") if path.exists() else "")


def _item(name: str, keys: dict[str, Any], links: dict[str, Any]) -> dict[str, Any]:
    sources = {
        f"config/{name}.yaml": CONFIG / f"{name}.yaml",
        f"src/leafmosaic/papers/{name}.py": PACKAGE / f"papers/{name}.py",
    }
    table = Path(layout.TABLE.format(name=name))
    return stored.read_json(Path(layout.SUMMARY.format(name=name))) | {
        **keys,
        "name": name,
        "paper": name.partition("/")[0],
        "picture": pages.picture(Path(layout.PREVIEW.format(name=name)).read_bytes()),
        "pdf": layout.PDF.format(name=name),
        "plotted": links.get(layout.PLOTTED.format(name=name)),
        "sources": {shown: path.read_text("utf-8") for shown, path in sources.items()},
        "table": list(csv.reader(_lines(table))) if keys["has_table"] else [],
    }


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    paths = [layout.CLAIMS, layout.CONCLUSIONS]
    tables = {path: Path(path).read_bytes() for path in paths}
    for path in (layout.PLOTTED.format(name=name) for name in spec["items"]):
        if (content := Path(path).read_bytes()).count(b"\n") > 1:
            tables[path] = content
    links = pages.downloads(tables, _ROOM_FOR_TABLES)
    judged = csv.DictReader(_lines(Path(layout.CONCLUSIONS)))
    trials = calibration.read(calibration.STORED) if calibration.STORED.exists() else {}
    page = article.page(
        [_item(name, keys, links) for name, keys in spec["items"].items()],
        [
            row
            | {"defined": from_spec(spec["conclusions"][row["id"]])}
            | {"trials": trials.get(row["id"], [])}
            for row in judged
        ],
        spec["papers"],
        worlds=spec["worlds"],
        record=stored.read_json(Path(layout.RECORD)),
        claims_file=links[layout.CLAIMS],
        conclusions_file=links[layout.CONCLUSIONS],
    )
    write_text(outputs[0], page)
