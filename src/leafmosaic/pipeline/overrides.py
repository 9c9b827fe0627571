"""Reads and writes KEY=VALUE words in Hydra's grammar."""

import json
import math
import os
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import RangeSweep
from hydra.errors import HydraException

from leafmosaic._shared import catalog, limits
from leafmosaic._shared.errors import InputError

POINTS = 10**5
"""The most points that a sweep may have."""


@dataclass(frozen=True)
class Override:
    key: str
    values: list[Any]
    swept: bool = False
    may_sweep: bool = False
    """Its one value is a list in a file, which is swept if the key takes no list."""


def is_path(key: str) -> bool:
    return key.startswith("data.") or key.endswith("model.colours")


def literal(value: Any) -> Any:
    """`value` in a form in which interpolation leaves its text as it is."""
    if isinstance(value, list):
        return [literal(item) for item in value]
    if not isinstance(value, str):
        return value
    return re.sub(r"(\\*)\$\{", lambda found: 2 * found[1] + "\\${", value)


@cache
def _parser() -> OverridesParser:
    return OverridesParser.create()


def parse(word: str) -> Override:
    """A path is taken as it is typed, unless it is quoted or is a list of paths that exist."""
    key, _, text = word.partition("=")
    if is_path(key.lstrip("+")) and text != "null" and not text.startswith(("'", '"', "{")):
        if os.path.lexists(text):
            return Override(key.lstrip("+"), [literal(text)])
        if key.endswith(".colours") and text.startswith("["):
            return _list_of_colours(word)
        choices = text.split(",")
        swept = all(map(os.path.lexists, choices))
        return Override(key.lstrip("+"), literal(choices) if swept else [text], swept)
    return _in_grammar(word)


def _list_of_colours(word: str) -> Override:
    """Hydra's grammar takes no accents or brackets in a path without quotes."""
    key, _, text = word.partition("=")
    paths = [entry.strip().strip("'\"") for entry in text[1:-1].split(",")]
    if all(map(os.path.lexists, paths)):
        return Override(key.lstrip("+"), [literal(paths)])
    return _in_grammar(word)


def _in_grammar(word: str) -> Override:
    try:
        override = _parser().parse_override(word)
        key = override.get_key_element().lstrip("+~")
        if override.is_delete():
            return Override(key, [None])
        if not override.is_sweep_override():
            return Override(key, [override.value()])
        sweep = override.value()
        if isinstance(sweep, RangeSweep):
            return Override(key, _range(word, sweep), swept=True)
        if not override.is_choice_sweep() or not override.is_discrete_sweep():
            raise InputError(f"{word}: a sweep takes a list, choice() or range()")
        texts = override.sweep_string_iterator()
        return Override(
            key, [_parser().parse_override(f"x={t}").value() for t in texts], swept=True
        )
    except HydraException as error:
        reason = str(error).splitlines()[0]
        raise InputError(f"'{word}' is not KEY=VALUE in Hydra's grammar: {reason}") from None


def _range(word: str, sweep: RangeSweep) -> list[Any]:
    """In decimal arithmetic, so that range(0,0.4,0.1) stops before 0.4."""
    ends: Any = (sweep.start, sweep.stop, sweep.step)
    start, stop, step = (Decimal(repr(number)) for number in ends)
    if not all(map(math.isfinite, ends)) or step == 0 or (stop - start) / step <= 0:
        raise InputError(f"{word}: the range is empty or endless")
    count = math.ceil((stop - start) / step)
    limits.require_within(count, POINTS, "points", f"shorten {word}")
    kind = int if all(isinstance(number, int) for number in ends) else float
    return [kind(start + k * step) for k in range(count)]


def absolute(key: str, value: Any) -> Any:
    """Steps run in the output folder, so paths are fixed while their meaning is still clear."""
    if isinstance(value, dict):
        return {name: absolute(f"{key}.{name}", inner) for name, inner in value.items()}
    if value is None or key.endswith(".encoding"):
        return value
    if key.endswith(".colours") and isinstance(value, list):
        return [entry if isinstance(entry, list) else absolute(key, entry) for entry in value]
    if key.endswith(".colours") and value == "builtin":
        return value
    if value == "" or isinstance(value, list):
        raise InputError(f"{key} needs a path, or null")
    path = Path(str(value)).expanduser()
    shipped_table = key.endswith(".classes") and str(value).isidentifier() and not path.is_file()
    return value if shipped_table else str(path.absolute())


def typed(value: Any) -> str:
    """A value as Hydra's grammar reads it back."""
    if isinstance(value, list):
        return f"[{','.join(map(typed, value))}]"
    if isinstance(value, dict):
        return f"{{{','.join(f'{key}:{typed(inner)}' for key, inner in value.items())}}}"
    if isinstance(value, str):
        is_plain = re.fullmatch(r"[A-Za-z_/][\w./-]*", value, re.ASCII)
        return value if is_plain else "'" + value.replace("'", "\\'") + "'"
    return json.dumps(value)


def command(words: Iterable[str], given: Iterable[Override]) -> str:
    """The command with these overrides, for a shell. Of two with one key, the later counts."""
    last = {each.key: ",".join(map(typed, each.values)) for each in given}
    own = [word for folder in catalog.config_dirs() for word in ("--config-dir", str(folder))]
    return shlex.join(
        ["leafmosaic", *words, *(f"{key}={text}" for key, text in last.items()), *own]
    )
