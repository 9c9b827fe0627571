"""Draws one item, and leaves what the claims and the report need of it."""

import json
from pathlib import Path
from typing import Any

from leafmosaic._shared.parameters import from_spec
from leafmosaic.io import stored
from leafmosaic.io.atomic import atomic, write_text
from leafmosaic.io.tables import write_csv
from leafmosaic.plot import pages, plotted, style

_PREVIEW_BYTES = 46_000


@style.applied()
def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    result = stored.load(Path(spec["numbers"]))
    figure = from_spec(spec["item"]).plot(result)
    changed = [f"Changed from the defaults: {', '.join(spec['changes'])}"] * bool(spec["changes"])
    png, pdf, numbers, summary, preview = outputs
    write_csv(numbers, plotted.COLUMNS, plotted.rows(figure))
    picture = style.save(figure, [png, pdf], spec["title"], "\n".join(spec["data"] + changed))
    with atomic(preview) as partial:
        partial.write_bytes(pages.preview(picture, _PREVIEW_BYTES))
    keys = {key: spec[key] for key in ("title", "data", "changes")}
    keys |= {
        "claims": list(result["claims"].values()),
        "placeholder": result.get("placeholder", False),
    }
    write_text(summary, json.dumps({"format": stored.FORMAT, **keys}))
