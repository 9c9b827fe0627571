"""Gathers the claims, and records what made them."""

import json
import subprocess
from importlib import metadata
from pathlib import Path
from typing import Any

from leafmosaic._shared import jackknife
from leafmosaic._shared.parameters import from_spec
from leafmosaic._shared.resources import IN_CHECKOUT, ROOT
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.tables import write_csv
from leafmosaic.papers import conclusions
from leafmosaic.papers.claims import COLUMNS


def _commit() -> str:
    if not IN_CHECKOUT:  # pip records the commit of an installation from git
        origin = json.loads(
            metadata.distribution("leafmosaic").read_text("direct_url.json") or "{}"
        )
        return origin.get("vcs_info", {}).get("commit_id", "unknown")
    command = ["git", "describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"]
    try:
        return subprocess.check_output(command, cwd=ROOT, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    fits = {path: stored.load(Path(path))["claims"] for path in spec["fits"]}
    rows = {key: row for own in fits.values() for key, row in own.items()}
    write_csv(outputs[0], COLUMNS, ([row[column] for column in COLUMNS] for row in rows.values()))
    changed = {key for path, is_changed in spec["fits"].items() if is_changed for key in fits[path]}
    judged = [
        conclusions.judge(key, from_spec(keys), rows, is_default=changed.isdisjoint(keys["claims"]))
        for key, keys in spec["conclusions"].items()
        if rows.keys() & keys["claims"]
    ]
    write_csv(outputs[2], conclusions.COLUMNS, (row.values() for row in judged))
    head = {
        "format": stored.FORMAT,
        "seed": spec["seed"],
        "commit": _commit(),
        "versions": spec["versions"],
        "given": spec["given"],
        "intervals": jackknife.METHOD,
    }
    # One line for each group of parameters keeps the reference's diffs readable.
    lines = (f"  {json.dumps(key)}: {json.dumps(keys)}" for key, keys in spec["parameters"].items())
    parameters = ",\n".join(lines)
    write_text(outputs[1], f'{json.dumps(head)[:-1]}, "parameters": {{\n{parameters}\n}}}}\n')
