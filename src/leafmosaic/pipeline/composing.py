"""Has Hydra compose config/, and sets the user's keys in the result."""

from collections.abc import Mapping
from typing import Any

import hydra
from hydra.core.config_store import ConfigStore
from omegaconf import DictConfig, ListConfig, OmegaConf, open_dict
from omegaconf.errors import OmegaConfBaseException
from pydantic_core import to_jsonable_python

from leafmosaic._shared import catalog
from leafmosaic._shared.code import is_outside
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.parameters import TARGET
from leafmosaic._shared.resources import CONFIG
from leafmosaic.papers import index
from leafmosaic.pipeline import overrides

NAME = "_name_"
_GROUPS = ("scale", "model")
_LABELLED = "data.labelled"


class Composer:
    """Composes once for each choice of groups, so that the points of a sweep are quick.

    All its trees must set the same keys. `items` adds the keys of the papers' figures.
    """

    def __init__(self, *, items: bool = False) -> None:
        self._items = items
        self._composed: dict[tuple[tuple[str, str], ...], DictConfig] = {}

    def tree(self, values: list[tuple[str, Any]]) -> dict[str, Any]:
        """The config with these keys set, as plain data with every ${...} filled in."""
        try:
            chosen = _plain(OmegaConf.create({k: v for k, v in values if k in _GROUPS}))
            choices = tuple((group, str(name)) for group, name in chosen.items())
            sets_other_keys = any(isinstance(value, dict) for _, value in values)
            if choices not in self._composed or sets_other_keys:
                self._composed[choices] = _compose(dict(choices), self._items)
            config = self._composed.pop(choices) if sets_other_keys else self._composed[choices]
            for key, value in values:
                if key not in _GROUPS:
                    _set(config, key, value)
            return _with_absolute_paths(_plain(config))
        except OmegaConfBaseException as error:
            raise InputError(f"{error.full_key}: {str(error).splitlines()[0]}") from None


def _plain(config: DictConfig) -> Any:
    return OmegaConf.to_container(config, resolve=True)


def _group_of_model(name: Any) -> str:
    """A sampler may stand in for a model."""
    return "sampler" if name in catalog.names("sampler") else "model"


def _choice(key: str, name: str) -> list[str]:
    """Hydra's words for choosing `name`.

    A user's file goes to Hydra's store as the catalog reads it, in any encoding and with the
    defaults of its class.
    """
    group = _group_of_model(name) if key == "model" else key
    if not catalog.file_of(group, name).is_relative_to(CONFIG):
        keys = to_jsonable_python(catalog.defaults(group, name))
        ConfigStore.instance().store(name := "users_own", keys, group=group)
    return [f"{key}={name}"] if group == key else [f"~{key}", f"+{group}@{key}={name}"]


def _compose(choices: Mapping[str, str], items: bool) -> DictConfig:
    words = [word for key, name in choices.items() for word in _choice(key, name)]
    with hydra.initialize_config_dir(str(CONFIG), version_base="1.3"):
        config = hydra.compose("config", words, return_hydra_config=True)
    with open_dict(config):
        usual = config.pop("hydra").runtime.choices
        config.model[NAME] = choices.get("model") or usual.model
        for name, keys in catalog.statistic_keys().items():
            if keys.get("_own_"):
                config.measure[name] = to_jsonable_python(keys)
        if items:
            _add_items(config)
    return config


def _at_scale(keys: Mapping[str, Any], scale: str) -> dict[str, Any]:
    usual = {key: value for key, value in keys.items() if key not in catalog.names("scale")}
    if scale not in keys:
        return usual
    merged: Any = OmegaConf.to_container(OmegaConf.merge(usual, keys[scale]))
    return merged


def _add_items(config: DictConfig) -> None:
    """Add what the items' files define: settings and ensembles."""
    scale = config.scale.name
    added: dict[str, dict[str, Any]] = {key: {} for key in ("ensemble", *index.papers())}
    for name, item in index.items().items():
        paper, _, own = name.partition("/")
        added[paper][own] = _at_scale(item.get("settings", {}), scale)
        ensembles = {key: _at_scale(v, scale) for key, v in item.get("ensembles", {}).items()}
        for keys in ensembles.values():
            given = keys.get("model")
            model = dict(given) if isinstance(given, dict) else {"name": given}
            chosen = str(model.pop("name", None))
            usual = catalog.defaults(_group_of_model(chosen), chosen)
            keys["model"] = {NAME: chosen} | usual | model
        for key in ensembles.keys() & added["ensemble"].keys():
            raise InputError(f"config/{name}.yaml defines ensemble.{key} a second time")
        added["ensemble"] |= ensembles
    config.update(added)


def _set(config: DictConfig, key: str, value: Any) -> None:
    """Set a key that exists and is not private. A mapping sets the keys of a group."""
    if key.startswith(f"{_LABELLED}."):  # one path, or a mapping whose keys its reader checks
        parts = OmegaConf.to_container(config.data)["labelled"]  # type: ignore[index,call-overload]
        part = {key.removeprefix(f"{_LABELLED}."): value}
        key, value = _LABELLED, (parts if isinstance(parts, dict) else {}) | part
    node = _node(config, key)
    if overrides.is_path(key) or not isinstance(node, DictConfig):
        OmegaConf.update(config, key, value, merge=False)
    elif isinstance(value, dict):
        for name, inner in value.items():
            _set(config, f"{key}.{name}", inner)
    else:
        raise InputError(f"{key} is a group of keys: set one, as in {key}.{[*node][-1]!s}=...")


def _node(config: DictConfig, key: str) -> Any:
    """What a dotted key holds, or None for an interpolation."""
    node: Any = config
    names = key.split(".")
    for depth, name in enumerate(names):
        is_index = isinstance(node, ListConfig) and name.isdecimal() and int(name) < len(node)
        known = [k for k in map(str, node) if k[:1] != "_"] if isinstance(node, DictConfig) else []
        if not is_index and name not in known:
            hint = _hint(node, ".".join(names[:depth]), name, known)
            raise InputError(f"unknown key '{key}'. {hint}")
        at = int(name) if is_index else name
        node = None if OmegaConf.is_interpolation(node, at) else node[at]
    return node


def _hint(node: Any, where: str, name: str, known: list[str]) -> str:
    if not known:
        return f"{where} has no keys below it."
    if isinstance(node.get("model"), DictConfig) and name in node.model:
        known = [f"model.{name}"]
    prefix = f"{where}." if where else ""
    return suggestion(name, known).replace("mean '", f"mean '{prefix}")


def _with_absolute_paths(tree: dict[str, Any]) -> dict[str, Any]:
    ensembles = tree.get("ensemble", {}).items()
    models = {"model": tree["model"]} | {f"ensemble.{k}.model": v["model"] for k, v in ensembles}
    for key, model in models.items():
        if "colours" in model and not is_outside(model[TARGET]):
            model["colours"] = overrides.absolute(f"{key}.colours", model["colours"])
    return tree | {"data": overrides.absolute("data", tree["data"])}
