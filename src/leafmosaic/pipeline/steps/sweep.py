"""Writes a sweep's tables, plots and page."""

import json
import math
from pathlib import Path
from typing import Any

from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.tables import write_csv
from leafmosaic.pipeline import layout
from leafmosaic.plot import pages, style
from leafmosaic.plot.pages import render
from leafmosaic.plot.sweeps import SweepPoint, draw_sweep
from leafmosaic.statistics import doubts

_ROOM_FOR_PLOTS, _ROOM_FOR_TABLES, _ROWS_SHOWN = 2_500_000, 1_000_000, 5000


@style.applied()
def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    table, theory, page, notes = outputs
    keys = spec["keys"]
    points = [(point["at"], stored.load(Path(point["numbers"]))) for point in spec["points"]]
    rows = [
        (at, name, numbers, own["theory"].get(name, math.nan))
        for at, own in points
        for name, numbers in own["measured"].items()
    ]
    lines = ([*at, name, *numbers] for at, name, numbers, _ in rows)
    write_csv(table, [*keys, "quantity", "value", "low", "high"], lines)
    lines = ([*at, name, value] for at, own in points for name, value in own["theory"].items())
    write_csv(theory, [*keys, "quantity", "value"], lines)
    names, plots, undefined = list(dict.fromkeys(row[1] for row in rows)), {}, {}
    for name in names:
        drawn = [SweepPoint(at, known, *numbers) for at, key, numbers, known in rows if key == name]
        if any(math.isfinite(point.value) for point in drawn):
            figure = draw_sweep(name, keys, drawn, spec["ratios"])
            path = table.parent / layout.SWEEP_PLOTS / f"{name}.png"
            picture = style.save(figure, [path], note=spec["note"])
            plots[name] = pages.picture(pages.preview(picture, _ROOM_FOR_PLOTS // len(names)))
        else:
            undefined[name] = next(filter(None, (own["undefined"].get(name) for _, own in points)))
    remarks = list(dict.fromkeys(note for _, own in points for note in own["from"]))
    remarks += doubts.notes({name: why for _, own in points for name, why in own["open"].items()})
    links = pages.downloads({p.name: p.read_bytes() for p in (table, theory)}, _ROOM_FOR_TABLES)
    text = render(
        "sweep.html",
        **{key: spec[key] for key in ("keys", "note", "command")},
        plots=plots,
        undefined=undefined,
        remarks=remarks,
        quantities={name: name for name in names},
        rows=rows[:_ROWS_SHOWN],
        left_out=len(rows[_ROWS_SHOWN:]),
        table_file=links[table.name],
        theory_file=links[theory.name],
    )
    write_text(page, text)
    found = {"format": stored.FORMAT, "defined": list(plots), "undefined": undefined}
    found["notes"] = remarks
    write_text(notes, json.dumps(found))
