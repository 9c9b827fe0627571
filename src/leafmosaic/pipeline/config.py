"""Validates the composed config, and builds the models, statistics and figures that it names."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Size
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.parameters import AS_SHIPPED, Count, Parameters, from_spec
from leafmosaic._shared.streams import GENERIC
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import Sampler
from leafmosaic.models.camera import Camera
from leafmosaic.papers import index
from leafmosaic.pipeline import experiments, real_data
from leafmosaic.pipeline.composing import NAME, Composer
from leafmosaic.statistics.base import Statistic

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


def with_values(values: Iterable[tuple[str, Any]], *, items: bool = False) -> Config:
    """The config with these keys set. `items` adds the keys of the papers' figures."""
    values = list(values)
    return Config(Composer(items=items).tree(values), values)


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
