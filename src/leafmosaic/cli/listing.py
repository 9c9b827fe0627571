"""`leafmosaic list`: what can be reproduced, generated, measured and swept."""

import argparse
import inspect
import json
import re
import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from leafmosaic._shared import catalog
from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.parameters import TARGET
from leafmosaic._shared.resources import CONFIG
from leafmosaic._shared.text import read_text
from leafmosaic.papers import index

Entries = dict[str, list[str]]
"""Paragraphs by name."""

_NARROWEST = 80
_COMMENT = re.compile(r"^ *(\w+):.*  # (.*)", re.MULTILINE)


def run(arguments: argparse.Namespace) -> int:
    if arguments.name:
        print(_details(arguments.name))
        return 0
    sections = {
        "Targets (leafmosaic reproduce TARGET)": _targets(),
        "Models (leafmosaic generate model=NAME model.KEY=VALUE), with their defaults": _models(),
        "Statistics (leafmosaic measure --statistic NAME; sweep statistics=[NAME])": _statistics(),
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


def _described(keys: dict[str, Any]) -> list[str]:
    summary = (locate(keys[TARGET]).__doc__ or "").partition("\n")[0]
    return [summary, " ".join(_assignments(keys).values())]


def _models() -> Entries:
    return {name: _described(catalog.defaults("model", name)) for name in catalog.names("model")}


def _statistics() -> Entries:
    from leafmosaic.statistics.registry import kinds_of

    return {
        name: [*_described(keys), f"Takes: {', '.join(kinds_of(keys))}"]
        for name, keys in catalog.statistic_keys().items()
    }


def _sweeps() -> Entries:
    sweeps = {name: catalog.defaults("sweep", name) for name in catalog.names("sweep")}
    return {
        name: [keys.get("about", "A sweep of your own"), " ".join(keys.get("overrides", []))]
        for name, keys in sweeps.items()
    }


def _details(name: str) -> str:
    """All that has this name: a statistic and a sweep may share one."""
    found = []
    if name in index.papers():
        found.append("\n".join(_lines({k: v for k, v in _targets().items() if k.startswith(name)})))
    elif "/" in name:
        found += [
            _file(CONFIG / f"{item}.yaml", index.heading(item)) for item in index.select([name])
        ]
    for group in (group for group in ("model", "sampler") if name in catalog.names(group)):
        own = read_text(catalog.files(group)[name])
        shared = [read_text(p) for k, p in catalog.files("shared").items() if f"/shared/{k}" in own]
        found.append(
            _keys(f"model={name}", "model", catalog.defaults(group, name), "".join([*shared, own]))
        )
    if keys := catalog.statistic_keys().get(name):
        entry = rf"\n  {re.escape(name)}:.*(?:\n    .*)*"
        own = "".join(re.findall(entry, read_text(CONFIG / "measure.yaml")))
        found.append(_keys(f"statistic {name}", f"measure.{name}", keys, own))
    if name in catalog.names("sweep"):
        found.append(_file(catalog.files("sweep")[name], f"sweep {name}"))
    if not found:
        known = [*_targets(), *catalog.names("model"), *catalog.statistic_keys(), *_sweeps()]
        raise InputError(f"nothing is called '{name}'. {suggestion(name, known)}")
    return "\n\n".join(found)


def _file(path: Path, title: str) -> str:
    return f"{title}\n\n{read_text(path).strip()}"


def _keys(title: str, prefix: str, keys: dict[str, Any], source: str) -> str:
    """Each key with its default, and with the comment that stands beside it in `source`."""
    comments = dict(_COMMENT.findall(source))
    lines = [title, inspect.cleandoc(locate(keys[TARGET]).__doc__ or ""), ""]
    for key, assignment in _assignments(keys).items():
        lines.append(f"  {f'{prefix}.{assignment}':<34}  {comments.get(key, '')}".rstrip())
    if changed := _assignments(keys.get("_measure_") or {}):
        lines += ["", f"For leafmosaic measure: {' '.join(changed.values())}"]
    return "\n".join(lines)


def _assignments(keys: dict[str, Any]) -> dict[str, str]:
    """KEY=VALUE for each key that a user may set."""
    return {key: f"{key}={_typed(value)}" for key, value in keys.items() if key[0] != "_"}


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
