"""Draws one item, and leaves what the claims and the report need of it."""

import json
from pathlib import Path
from typing import Any

from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.parameters import from_spec
from leafmosaic.plot import style


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    result = stored.load(Path(spec["numbers"]))
    figure = from_spec(spec["item"]).plot(result)
    changed = [f"Changed from the defaults: {', '.join(spec['changes'])}"] * bool(spec["changes"])
    style.save(figure, outputs[:2], spec["title"], "\n".join(spec["data"] + changed))
    summary = {key: spec[key] for key in ("stamp", "title", "data", "changes")}
    claims = list(result["claims"].values())
    write_text(outputs[2], json.dumps({"format": stored.FORMAT, **summary, "claims": claims}))
