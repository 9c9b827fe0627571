"""Fingerprints of source code, which decide when a step or a compiled kernel is stale."""

import ast
import hashlib
import importlib.util
import os
import re
import sysconfig
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_SOURCE_ROOT = Path(__file__).resolve().parents[2]
# ruff bans relative imports, so this finds every import of the package, lazy ones too.
_IMPORT = re.compile(r"^\s*from (leafmosaic[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_LOADING = re.compile(r"\b(importlib|__import__|runpy|pkgutil|pydoc|hydra|exec\s*\()")
_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))

users_folders: list[Path] = []
"""The --config-dirs."""


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "leafmosaic"


def _file(module: str) -> Path | None:
    if _is_ours(module):
        return _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    try:
        found = importlib.util.find_spec(module)
    except (ImportError, ValueError, AttributeError):
        return None
    return Path(found.origin) if found and found.origin else None


@cache
def _text(module: str) -> str | None:
    path = _file(module)
    return path.read_bytes().decode(errors="backslashreplace") if path and path.is_file() else None


@cache
def _hash(module: str) -> bytes:
    return hashlib.sha256((_text(module) or "").encode()).digest()


@cache
def _imports(module: str) -> list[str]:
    found = [] if _is_ours(module) else _outside_imports(module)
    for parent, names in _IMPORT.findall(_text(module) or ""):
        found += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return [name for name in found if _text(name) is not None]


def _outside_imports(module: str) -> list[str]:
    """A user's module may use any of ours, and any of the user's that is not a library."""
    path, names = _file(module), [module.rpartition(".")[0]]
    if path is None or path.suffix != ".py":
        return []
    package = module if path.name == "__init__.py" else names[0]
    try:
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
    except (SyntaxError, ValueError):  # importing it will say so, if that is ever done
        nodes = []
    for node in nodes:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            parent = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [parent, *(f"{parent}.{alias.name}" for alias in node.names)]

    def is_users(top: str) -> bool:
        return top == module.partition(".")[0] or not str(_file(top)).startswith(_INSTALLED)

    ours = (p.relative_to(_SOURCE_ROOT) for p in (_SOURCE_ROOT / "leafmosaic").rglob("*.py"))
    theirs = [name for name in names if name and is_users(name.partition(".")[0])]
    return theirs + [".".join(each.with_suffix("").parts) for each in ours]


def closure(modules: Iterable[str], skip: tuple[str, ...] = ()) -> list[str]:
    """The modules and all that they import, but for those under `skip`."""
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
    found = closure(modules, skip)
    folders = {_home(module) for module in found if _loads_by_name(module)}
    beside = (_code_in(folder) for folder in sorted(folders))
    return hashlib.sha256(b"".join([*map(_hash, found), *beside])).hexdigest()[:16]


@cache
def _loads_by_name(module: str) -> bool:
    """Whether a user's module may load code that its import statements do not show."""
    return not _is_ours(module) and bool(_LOADING.search(_text(module) or ""))


def _home(module: str) -> Path:
    """The folder of a user's top package, or that in which a lone module lies."""
    return Path(_file(module.partition(".")[0]) or _file(module) or "").parent


@cache
def _code_in(folder: Path) -> bytes:
    """A hash of all Python files in this folder and in the --config-dirs, but for environments."""
    files: list[Path] = []
    for top in dict.fromkeys([*users_folders, *[folder] * (str(folder) not in _INSTALLED)]):
        for parent, below, names in os.walk(top):
            is_environment = "pyvenv.cfg" in names or "conda-meta" in below
            below[:] = [] if is_environment else sorted(n for n in below if not n.startswith("."))
            files += [Path(parent, name) for name in sorted(names) if name.endswith(".py")]
    texts = (path.read_bytes() for path in files if path.is_file())
    return hashlib.sha256(b"\0".join(texts)).digest()
