"""The models and statistics that config/ names, with their defaults. Hydra is not needed."""

import copy
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from leafmosaic.errors import InputError, suggestion
from leafmosaic.parameters import from_spec
from leafmosaic.resources import CONFIG, read_yaml

if TYPE_CHECKING:
    from leafmosaic.measure.base import Statistic
    from leafmosaic.models.base import Sampler


def names(group: str) -> list[str]:
    """The options of a config group, such as "model"."""
    return sorted(path.stem for path in (CONFIG / group).glob("*.yaml"))


@cache
def _with_defaults(path: Path) -> dict[str, Any]:
    """A file's keys over those of its Hydra defaults list, whose entries are /GROUP/NAME@_here_."""
    own = read_yaml(path)
    merged: dict[str, Any] = {}
    for entry in own.pop("defaults", []):
        if entry != "_self_":
            merged |= _with_defaults(CONFIG / f"{entry.partition('@')[0].lstrip('/')}.yaml")
    return merged | own


def defaults(group: str, name: str) -> dict[str, Any]:
    """The keys of one option of a config group."""
    if name not in names(group):
        raise InputError(f"{group}={name} is not known. {suggestion(str(name), names(group))}")
    return copy.deepcopy(_with_defaults(CONFIG / group / f"{name}.yaml"))


def model(name: str, values: Mapping[str, Any] | None = None) -> "Sampler":
    """The model called `name`, with `values` in place of its defaults."""
    return from_spec(defaults("model", name) | dict(values or {}), "model")


@cache
def statistic_keys() -> dict[str, Any]:
    """The entries of config/measure.yaml, by name."""
    return read_yaml(CONFIG / "measure.yaml")["measure"]


def statistic(name: str, **values: Any) -> "Statistic":
    """The statistic called `name` in config/measure.yaml, with `values` in place of its own."""
    return from_spec(statistic_keys()[name] | values, f"measure.{name}")
