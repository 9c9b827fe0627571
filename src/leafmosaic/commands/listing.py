"""`leafmosaic list`: what can be reproduced, generated and swept."""

import argparse
import json
import shutil
import textwrap
from collections.abc import Iterator
from typing import Any

from leafmosaic import catalog
from leafmosaic.papers import index
from leafmosaic.parameters import TARGET, locate

Entries = dict[str, list[str]]
"""Paragraphs by name."""

_NARROWEST = 80


def run(arguments: argparse.Namespace) -> int:
    sections = {
        "Targets (leafmosaic reproduce TARGET)": _targets(),
        "Models (leafmosaic generate model=NAME model.KEY=VALUE), with their defaults": _models(),
        "Sweeps (leafmosaic sweep NAME)": _sweeps(),
    }
    print("\n\n".join("\n".join([title, *_lines(entries)]) for title, entries in sections.items()))
    return 0


def _targets() -> Entries:
    entries = {}
    for paper, about in index.papers().items():
        entries[paper] = [f"All of {about['short']}"]
        entries |= {name: [index.items()[name]["title"]] for name in index.select([paper])}
    return entries


def _models() -> Entries:
    entries = {}
    for name in catalog.names("model"):
        keys = catalog.defaults("model", name)
        summary = (locate(keys[TARGET]).__doc__ or "").partition("\n")[0]
        words = (f"{key}={_typed(value)}" for key, value in keys.items() if key[0] != "_")
        entries[name] = [summary, " ".join(words)]
    return entries


def _sweeps() -> Entries:
    sweeps = {name: catalog.defaults("sweep", name) for name in catalog.names("sweep")}
    return {name: [keys["about"], " ".join(keys["overrides"])] for name, keys in sweeps.items()}


def _typed(value: Any) -> str:
    """A value as it is typed in an override."""
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def _lines(entries: Entries) -> Iterator[str]:
    margin = max(map(len, entries), default=0) + 4
    width = max(shutil.get_terminal_size().columns, _NARROWEST) - margin
    for name, paragraphs in entries.items():
        for paragraph in paragraphs:
            for line in textwrap.wrap(paragraph, width, break_on_hyphens=False):
                yield f"  {name}".ljust(margin) + line
                name = ""
