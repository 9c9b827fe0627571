"""The models and statistics that config/ and a user's --config-dir name. Hydra is not needed."""

import copy
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from leafmosaic._shared import code, fingerprints
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.parameters import TARGET, from_spec
from leafmosaic._shared.resources import CONFIG, read_yaml

if TYPE_CHECKING:
    from leafmosaic.models.base import Sampler
    from leafmosaic.statistics.base import Statistic

_OPEN_GROUPS = ("model", "sampler", "shared", "measure", "sweep", "scale")
_CODE_KEYS = (TARGET, "_theory_", "_quantities_")
_OWN_MODEL = {"_sweep_": ["contrast", "derivative", "variogram"]}
_OWN_STATISTIC = {"_own_": True}
_folders = fingerprints.users_folders


def use_config_dirs(folders: Iterable[str | Path]) -> None:
    """Add the files of these folders to the shipped config, and let them name outside code."""
    _folders[:] = [Path(folder).expanduser().absolute() for folder in folders]
    for cached in (files, _with_defaults, statistic_keys):
        cached.cache_clear()
    code.forget()
    for folder in _folders:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder} is not a folder")
        if not any((folder / name).exists() for name in (*_OPEN_GROUPS, "measure.yaml")):
            raise InputError(f"--config-dir {folder} has none of model/, measure/ and sweep/")
    code.allow([], map(str, _folders))
    if _folders:  # Python knows cached bytecode by size and date, and would miss a quick edit
        sys.dont_write_bytecode = True


def config_dirs() -> list[Path]:
    return list(_folders)


@cache
def files(group: str) -> dict[str, Path]:
    """The file of each option of a config group, such as "model"."""
    found = {path.stem: path for path in (CONFIG / group).glob("*.yaml")}
    for folder in _folders if group in _OPEN_GROUPS else ():
        for path in (folder / group).glob("[!.]*"):
            if path.suffix.lower() in (".yaml", ".yml"):
                first = found.setdefault(path.stem, path)
                if first != path and read_yaml(first) != read_yaml(path):
                    raise InputError(f"{path} has the name of {first}: give it another")
    return dict(sorted(found.items()))


def names(group: str) -> list[str]:
    return list(files(group))


def file_of(group: str, name: str) -> Path:
    if name not in names(group):
        raise InputError(f"{group}={name} is not known. {suggestion(str(name), names(group))}")
    return files(group)[name]


@cache
def _with_defaults(path: Path, within: tuple[Path, ...] = ()) -> dict[str, Any]:
    """A file's keys over those of its Hydra defaults list: NAME, or /GROUP/NAME@_here_."""
    own = read_yaml(path)
    entries = own.pop("defaults", [])
    merged: dict[str, Any] = {}
    if path in within or not isinstance(entries, list) or not all(map(_is_text, entries)):
        raise InputError(f"{path}: defaults must list other files, as NAME or /GROUP/NAME@_here_")
    for entry in entries if "_self_" in entries else [*entries, "_self_"]:
        group, _, name = entry.partition("@")[0].removesuffix(".yaml").strip("/").rpartition("/")
        if entry == "_self_":
            merged |= own
        else:
            merged |= _with_defaults(file_of(group or path.parent.name, name), (*within, path))
    return merged


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _users_own(keys: Any, usual: dict[str, Any], path: Path) -> dict[str, Any]:
    """A user's model or statistic, with its class's own defaults and our usual ones."""
    if not isinstance(keys, dict) or not _is_text(keys.get(TARGET)):
        raise InputError(f"{path} needs a line '{TARGET}: MODULE.CLASS'")
    code.allow(str(keys[key]) for key in _CODE_KEYS if keys.get(key))
    if not code.is_outside(keys[TARGET]):
        return usual | keys
    fields = getattr(code.locate(keys[TARGET]), "model_fields", {})
    optional = {name: field for name, field in fields.items() if not field.is_required()}
    return usual | {k: f.get_default(call_default_factory=True) for k, f in optional.items()} | keys


def defaults(group: str, name: str) -> dict[str, Any]:
    """The keys of one option of a config group."""
    path = file_of(group, name)
    keys = copy.deepcopy(_with_defaults(path))
    is_own_model = group in ("model", "sampler") and not path.is_relative_to(CONFIG)
    return _users_own(keys, _OWN_MODEL, path) if is_own_model else keys


def model(name: str, values: Mapping[str, Any] | None = None) -> "Sampler":
    """The model called `name`, with `values` in place of its defaults."""
    return from_spec(defaults("model", name) | dict(values or {}), "model")


@cache
def statistic_keys() -> dict[str, Any]:
    """The entries of measure.yaml by name, and a user's files measure/NAME.yaml."""
    known = read_yaml(CONFIG / "measure.yaml")["measure"]
    added = [(name, _with_defaults(path), path) for name, path in files("measure").items()]
    for path in filter(Path.is_file, (folder / "measure.yaml" for folder in _folders)):
        content = read_yaml(path)
        added += [(name, keys, path) for name, keys in content.get("measure", content).items()]
    for name, keys, path in added:
        if not known.get(name, {}).keys() & {"_reserved_", "_own_"}:
            known[name] = _users_own(keys, _OWN_STATISTIC, path)
        elif not _is_copy(keys, known[name]):
            raise InputError(f"{path}: there is a statistic '{name}' already: give it another name")
    return known


def _is_copy(keys: Any, entry: dict[str, Any]) -> bool:
    """Whether a user's keys repeat an entry, perhaps as an earlier release spelt it."""
    if not isinstance(keys, dict) or code.is_outside(keys.get("_quantities_", entry[TARGET])):
        return False
    ours, theirs = ({k: v for k, v in own.items() if k[0] != "_"} for own in (entry, keys))
    return ours == theirs and code.current_name(str(keys.get(TARGET))) == entry[TARGET]


def statistic(name: str, **values: Any) -> "Statistic":
    """The statistic called `name`, with `values` in place of its defaults."""
    return from_spec(statistic_keys()[name] | values, f"measure.{name}")
