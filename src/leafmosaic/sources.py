"""Fingerprints of source code, which decide when a step or a compiled kernel is stale."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_SOURCE_ROOT = Path(__file__).resolve().parents[1]
# ruff bans relative imports, so this finds every import of the package, lazy ones too.
_IMPORT = re.compile(r"^\s*from (leafmosaic[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _text(module: str) -> str | None:
    path = _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else None


@cache
def _imports(module: str) -> list[str]:
    found = []
    for parent, names in _IMPORT.findall(_text(module) or ""):
        found += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return [name for name in found if _text(name) is not None]


def closure(modules: Iterable[str], skip: tuple[str, ...] = ()) -> list[str]:
    """The modules and all that they import from this package, but for those under `skip`."""
    seen: set[str] = set()
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in seen and not module.startswith(skip):
            seen.add(module)
            pending += _imports(module)
    return sorted(seen)


@cache
def fingerprint(*modules: str, skip: tuple[str, ...] = ()) -> str:
    """A hash of the text of the `closure` of `modules`."""
    text = "\0".join(_text(module) or "" for module in closure(modules, skip))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
