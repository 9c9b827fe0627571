"""Composes config/ with the user's overrides, and validates the result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Annotated, Any

import hydra
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException
from pydantic import Field
from yaml import YAMLError

from leafmosaic import catalog
from leafmosaic.arrays import Size
from leafmosaic.errors import InputError, suggestion
from leafmosaic.measure.base import Statistic
from leafmosaic.models.base import Sampler
from leafmosaic.papers import index
from leafmosaic.parameters import Count, Parameters, from_spec
from leafmosaic.pipeline import overrides
from leafmosaic.resources import CONFIG, read_yaml
from leafmosaic.streams import GENERIC

NAME = "_name_"
_GROUPS = ("scale", "model")

SampleCount = Annotated[int, Field(gt=0, le=10**9)]


class _Run(Parameters):
    seed: Annotated[int, Field(ge=0)]
    size: Count | tuple[Count, ...]
    count: SampleCount | None
    batches: Annotated[int, Field(ge=2, le=10**4)]
    shard_size: Count | None
    statistics: list[str] | str | None


class _Scale(Parameters):
    name: str
    generic_count: SampleCount
    sweep_count: SampleCount


class _Extent(Parameters):
    size: Count | tuple[Count, ...]
    count: SampleCount


@dataclass(frozen=True)
class Simulation:
    """An ensemble of simulated samples."""

    name: str
    sampler: Sampler
    size: Size
    count: int


class Config:
    """A composed tree of keys. What is taken from it is validated."""

    def __init__(self, tree: dict[str, Any], overridden: list[str]) -> None:
        self.tree, self.overridden = tree, overridden
        run = _Run.checked({key: tree[key] for key in _Run.model_fields if key in tree})
        self.seed, self.size, self.count = run.seed, run.size, run.count
        self.batches, self.shard_size = run.batches, run.shard_size
        self.statistics = [run.statistics] if isinstance(run.statistics, str) else run.statistics
        self.scale = _Scale.checked(tree["scale"], "scale")
        self.model_name: str = tree["model"][NAME]

    @cached_property
    def model(self) -> Sampler:
        return from_spec(self.tree["model"], "model")

    def sampler(self) -> Sampler:
        """The model, ready to draw outside the pipeline: with the grey law of `data.natural`."""
        from leafmosaic.pipeline import sources

        return sources.with_own_greys(self.model, self)

    def statistic(self, name: str) -> Statistic:
        known = self.tree["measure"]
        if name not in known:
            raise InputError(f"there is no statistic '{name}'. {suggestion(name, known)}")
        return from_spec(known[name], f"measure.{name}")

    def item(self, name: str) -> Any:
        """The figure or table PAPER/ITEM, with its settings."""
        paper, _, own = name.partition("/")
        return index.item_class(name).checked(self.tree[paper][own], f"{paper}.{own}")

    def simulation(self, name: str, generic_count: int | None = None) -> Simulation:
        if name == GENERIC:
            count = self.count or generic_count or self.scale.generic_count
            return Simulation(name, self.model, self.model.frame(self.size), count)
        known = self.tree["ensemble"]
        if name not in known:
            raise InputError(f"there is no ensemble '{name}'. {suggestion(name, known)}")
        keys = dict(known[name])
        sampler = from_spec(keys.pop("model"), f"ensemble.{name}.model")
        extent = _Extent.checked(keys, f"ensemble.{name}")
        try:
            return Simulation(name, sampler, sampler.frame(extent.size), self.count or extent.count)
        except InputError as error:
            raise InputError(f"ensemble.{name}: {error}") from None


def _model_keys(name: Any) -> dict[str, Any]:
    group = "sampler" if name in catalog.names("sampler") else "model"
    return {NAME: name} | catalog.defaults(group, name)


@cache
def _composed(choices: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    """What Hydra composes from a choice of groups. A sampler may stand in for a model."""
    samplers = {g: n for g, n in choices if g == "model" and n in catalog.names("sampler")}
    for group, name in choices:
        if group not in samplers:
            catalog.defaults(group, name)
    words = [f"{group}={name}" for group, name in choices if group not in samplers]
    try:
        with hydra.initialize_config_dir(str(CONFIG), version_base="1.3"):
            composed = hydra.compose("config", words, return_hydra_config=True)
    except (HydraException, UnicodeError, YAMLError) as error:
        for path in sorted(CONFIG.rglob("*.yaml")):  # Hydra does not say which file it was
            read_yaml(path)
            if isinstance(error, UnicodeDecodeError) and error.object in path.read_bytes():
                raise InputError(f"{path}: Hydra reads only UTF-8. Save it as that") from None
        raise InputError(f"the files in {CONFIG} cannot be composed: {error}") from None
    tree: Any = OmegaConf.to_container(composed)
    name = tree.pop("hydra")["runtime"]["choices"]["model"]
    return tree | {
        "model": _model_keys(samplers["model"]) if samplers else tree["model"] | {NAME: name}
    }


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    nested = {k: _merged(base[k], v) for k, v in changes.items() if isinstance(base.get(k), dict)}
    return {**base, **changes, **nested}


def _at_scale(keys: Mapping[str, Any], scale: str) -> dict[str, Any]:
    scales = catalog.names("scale")
    return _merged({k: v for k, v in keys.items() if k not in scales}, keys.get(scale, {}))


def _with_items(tree: dict[str, Any]) -> dict[str, Any]:
    """Add what the items' files define: settings, ensembles and statistics."""
    scale = tree["scale"]["name"]
    tree = tree | {"measure": dict(tree["measure"]), "ensemble": {}}
    for name, item in index.items().items():
        paper, _, own = name.partition("/")
        tree.setdefault(paper, {})[own] = _at_scale(item.get("settings", {}), scale)
        ensembles = {key: _at_scale(v, scale) for key, v in item.get("ensembles", {}).items()}
        for keys in ensembles.values():
            given = keys.get("model")
            model = dict(given) if isinstance(given, dict) else {"name": given}
            keys["model"] = _model_keys(model.pop("name", None)) | model
        for group, new in (("ensemble", ensembles), ("measure", item.get("statistics", {}))):
            for key in new.keys() & tree[group].keys():
                raise InputError(f"config/{name}.yaml defines {group}.{key} a second time")
            tree[group] |= new
    return tree


def with_values(values: Iterable[tuple[str, Any]], *, items: bool = False) -> Config:
    """The config with these keys set. `items` adds the keys of the papers' figures."""
    values = list(values)
    choices = {key: str(value) for key, value in values if key in _GROUPS}
    tree = _composed(tuple(sorted(choices.items())))
    tree = _with_items(tree) if items else tree
    for key, value in values:
        tree = tree if key in _GROUPS else overrides.assign(tree, key, value)
    for key, value in values:
        if "${" in str(value) and not overrides.is_path(key):
            tree = overrides.assign(tree, key, _resolved(tree, key, value))
    return Config(tree, [key for key, _ in values])


def _resolved(tree: dict[str, Any], key: str, value: Any) -> Any:
    try:
        node = OmegaConf.create(tree | {"data": None, "value": [value]})["value"]
        return list(OmegaConf.to_container(node, resolve=True) or [])[0]  # noqa: RUF015
    except OmegaConfBaseException as error:
        raise InputError(f"{key}={value}: {str(error).splitlines()[0]}") from None


def compose(words: Iterable[str], *, items: bool = False) -> Config:
    """The config that KEY=VALUE words give."""
    parsed = [overrides.parse(word) for word in words]
    for override in parsed:
        if override.swept:
            raise InputError(
                f"{override.key} has several values: write a list as [A,B], or use leafmosaic sweep"
            )
    return with_values([(override.key, override.values[0]) for override in parsed], items=items)
