"""Composes config/ with the user's overrides, and validates the result."""

import contextlib
import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from typing import Annotated, Any

from pydantic import Field

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Size
from leafmosaic._shared.code import is_outside
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.parameters import AS_SHIPPED, TARGET, Count, Parameters, from_spec
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic._shared.streams import GENERIC
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import Sampler
from leafmosaic.models.camera import Camera
from leafmosaic.papers import index
from leafmosaic.pipeline import experiments, overrides, real_data
from leafmosaic.statistics.base import Statistic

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
    camera: Camera | None = None


@dataclass(frozen=True)
class Simulation:
    """An ensemble of simulated samples."""

    name: str
    sampler: Sampler
    size: Size
    count: int
    camera: Camera | None = None


class Config:
    """A composed tree of keys. What is taken from it is validated."""

    def __init__(self, tree: dict[str, Any], given: list[tuple[str, Any]]) -> None:
        self.tree, self.given, self.overridden = tree, given, [key for key, _ in given]
        run = _Run.checked({key: tree[key] for key in _Run.model_fields if key in tree})
        self.seed, self.size, self.count = run.seed, run.size, run.count
        self.batches, self.shard_size = run.batches, run.shard_size
        self.statistics = [run.statistics] if isinstance(run.statistics, str) else run.statistics
        self.scale = _Scale.checked(tree["scale"], "scale")
        self._simulations: dict[tuple[str, int | None], Simulation] = {}
        self._statistics: dict[str, Statistic] = {}
        self.model_name: str = tree["model"][NAME]

    @cached_property
    def model(self) -> Sampler:
        model = from_spec(self.tree["model"], "model")
        if not isinstance(model, Sampler):
            raise InputError(f"model={self.model_name} is not a subclass of leafmosaic.Sampler")
        return model

    def sampler(self) -> Sampler:
        """The model, ready to draw outside the pipeline: with the grey law of `data.natural`."""
        statistic = self.statistic(summaries.GREY_STATISTIC)
        return real_data.with_own_greys(self.model, self.tree["data"]["natural"], statistic)

    def statistic(self, name: str) -> Statistic:
        known = self.tree["measure"]
        if name not in known:
            raise InputError(f"there is no statistic '{name}'. {suggestion(name, known)}")
        if name not in self._statistics:
            self._statistics[name] = from_spec(known[name], f"measure.{name}")
        return self._statistics[name]

    def item(self, name: str) -> Any:
        """The figure or table PAPER/ITEM, with its settings."""
        paper, _, own = name.partition("/")
        return index.item_class(name).checked(self.tree[paper][own], f"{paper}.{own}")

    def simulation(self, name: str, generic_count: int | None = None) -> Simulation:
        if (name, generic_count) not in self._simulations:
            self._simulations[name, generic_count] = self._simulation(name, generic_count)
        return self._simulations[name, generic_count]

    def _simulation(self, name: str, generic_count: int | None) -> Simulation:
        if name == GENERIC:
            count = self.count or generic_count or self.scale.generic_count
            return Simulation(name, self.model, self.model.frame(self.size), count)
        known = self.tree["ensemble"]
        if name not in known:
            raise InputError(f"there is no ensemble '{name}'. {suggestion(name, known)}")
        keys = dict(known[name])
        # Checking all the shipped ensembles would import scipy, a third of the time of planning.
        own = (key.split(".")[:2] in (["ensemble"], ["ensemble", name]) for key in self.overridden)
        context = None if any(own) or catalog.config_dirs() else AS_SHIPPED
        sampler = from_spec(keys.pop("model"), f"ensemble.{name}.model", context)
        extent = _Extent.checked(keys, f"ensemble.{name}")
        try:
            size = sampler.axis_lengths(extent.size) if context else sampler.frame(extent.size)
            return Simulation(name, sampler, size, self.count or extent.count, extent.camera)
        except InputError as error:
            raise InputError(f"ensemble.{name}: {error}") from None


def _model_keys(name: Any) -> dict[str, Any]:
    """A sampler may stand in for a model."""
    group = "sampler" if name in catalog.names("sampler") else "model"
    return {NAME: name} | catalog.defaults(group, name)


def _composed(choices: Mapping[str, str]) -> dict[str, Any]:
    """config.yaml with a choice of each group, as Hydra composes it."""
    tree = dict(_primary())
    for entry in (entry for entry in tree.pop("defaults") if isinstance(entry, dict)):
        for group, usual in entry.items():
            name = choices.get(group, usual)
            tree[group] = _model_keys(name) if group == "model" else catalog.defaults(group, name)
    return tree | {"measure": catalog.statistic_keys()}


@cache
def _primary() -> dict[str, Any]:
    return read_yaml(CONFIG / "config.yaml")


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
    choices = {key: str(_resolved({key: value})[key]) for key, value in values if key in _GROUPS}
    tree = _with_items(_composed(choices)) if items else _composed(choices)
    for key, value in values:
        tree = tree if key in _GROUPS else overrides.assign(tree, key, value)
    tree = _resolved(tree)
    for key in _paths(tree):
        path = reduce(operator.getitem, key.split("."), tree)
        tree = overrides.assign(tree, key, overrides.absolute(key, path))
    return Config(tree, values)


def _paths(tree: dict[str, Any]) -> list[str]:
    """The keys that are set to paths."""
    ensembles = tree.get("ensemble", {}).items()
    models = {"model": tree["model"]} | {f"ensemble.{k}.model": v["model"] for k, v in ensembles}
    ours = {key: keys for key, keys in models.items() if not is_outside(keys[TARGET])}
    coloured = [f"{key}.colours" for key, keys in ours.items() if keys.get("colours") is not None]
    return [*coloured, *(f"data.{name}" for name, path in tree["data"].items() if path is not None)]


def _with_numbers(node: Any, tree: dict[str, Any]) -> Any:
    """Fill in each plain ${KEY} that names a number, as config/ has them. OmegaConf takes 0.2 s."""
    if isinstance(node, dict):
        return {key: _with_numbers(value, tree) for key, value in node.items()}
    if isinstance(node, str) and re.fullmatch(r"\$\{\w+(\.\w+)*\}", node):
        with contextlib.suppress(KeyError, TypeError):
            value = reduce(operator.getitem, node[2:-1].split("."), tree)
            return value if isinstance(value, int | float) else node
    return node


def _resolved(tree: dict[str, Any]) -> dict[str, Any]:
    """The tree with every ${...} filled in, as Hydra does it."""
    tree = _with_numbers(tree, tree) if "${" in str(tree) else tree
    if not (references := re.findall(r"\$\{[^}]*", str(tree))):
        return tree
    named = set(re.findall(r"\w+", " ".join(references)))
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    def involved(keys: dict[str, Any]) -> dict[str, Any]:
        """OmegaConf would take half a second over the whole tree."""
        return {key: v for key, v in keys.items() if key in named or "${" in str(v)}

    part = {key: involved(v) if isinstance(v, dict) else v for key, v in involved(tree).items()}
    try:
        resolved: Any = OmegaConf.to_container(OmegaConf.create(part), resolve=True)
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {str(error).splitlines()[0]}") from None
    return tree | {k: tree[k] | v if isinstance(tree[k], dict) else v for k, v in resolved.items()}


def configured(experiment: experiments.Experiment, *, items: bool = False) -> Config:
    """The config of an experiment that sweeps nothing."""
    for override in experiment.overrides:
        if override.swept:
            raise InputError(
                f"{override.key} has several values: write a list as [A,B], or use leafmosaic sweep"
            )
    return with_values([(each.key, each.values[0]) for each in experiment.overrides], items=items)


def compose(words: Iterable[str], *, items: bool = False) -> Config:
    """The config that KEY=VALUE words and experiment files give."""
    experiment = experiments.read(words)
    for word in experiment.names:
        raise InputError(f"'{word}' is neither KEY=VALUE nor a YAML file")
    return configured(experiment, items=items)
