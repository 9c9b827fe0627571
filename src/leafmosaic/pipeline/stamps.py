"""Whether an output is current. The answer lies in the run's folder, and not in .snakemake/.

Each step leaves a file under stamps/ with its stamp and the checksum of each file that it wrote.
"""

import json
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.ownership import checksum
from leafmosaic.pipeline import layout
from leafmosaic.pipeline.plan import Plan, Step


def read(folder: Path, rule: str, name: str) -> tuple[str, dict[str, Any]]:
    """The stamp and the checksums that a step left, or none."""
    try:
        content = stored.read_json(folder / layout.stamp(rule, name))
        return content["stamp"], dict(content["files"])
    except (InputError, KeyError, TypeError, ValueError):
        return "", {}


def is_stamped(folder: Path, step: Step) -> bool:
    return read(folder, step.rule, step.name)[0] == step.stamp


def write(folder: Path, rule: str, name: str, stamp: str, files: dict[str, Any]) -> None:
    content = {"format": stored.FORMAT, "stamp": stamp, "files": files}
    write_text(folder / layout.stamp(rule, name), json.dumps(content))


class Freshness:
    """Looks at each step of a plan once."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._known: dict[str, bool] = {}

    def is_current(self, step: Step) -> bool:
        """Its files are whole and made as planned, and so are all but samples before them."""
        if step.key not in self._known:
            self._known[step.key] = self._is_whole(step) and all(map(self._serves, step.after))
        return self._known[step.key]

    def require_current(self, keys: list[str]) -> None:
        if not all(self.is_current(self._plan.steps[key]) for key in keys):
            raise InputError(f"{self._plan.folder} is not up to date: run it before you report it")

    def _serves(self, key: str) -> bool:
        step = self._plan.steps[key]
        return all(map(self._serves, step.after)) if step.is_temporary else self.is_current(step)

    def _is_whole(self, step: Step) -> bool:
        folder = self._plan.folder
        stamp, files = read(folder, step.rule, step.name)
        return stamp == step.stamp and all(
            path in files and checksum(folder / path) == files[path]
            for path in {*step.outputs, *files}
        )
