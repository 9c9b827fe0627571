"""Plans the generate and measure steps, which figures and sweeps have in common."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from leafmosaic._shared.batches import batch_ranges
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.limits import require_within
from leafmosaic.io import images
from leafmosaic.io.datasets import summaries
from leafmosaic.io.disk import require_room
from leafmosaic.models.base import Sampler
from leafmosaic.pipeline import real_data
from leafmosaic.pipeline.config import Config, Simulation
from leafmosaic.pipeline.plan import Plan, Step, digest
from leafmosaic.pipeline.real_data import READERS, open_dataset
from leafmosaic.statistics.base import Statistic

_SHARD_BYTES = 2**26
_SHARD_FILES = 24
_ENSEMBLE_PIXELS = 10**12
_ALWAYS_TRIED_MB = 500
_BYTES_TO_MEASURE = 32
"""What a cluster is asked for, for each pixel of one sample."""


@dataclass
class Supply:
    """What a fit step gets of one ensemble: see `steps.gather`."""

    spec: dict[str, Any]
    steps: list[Step] = field(default_factory=list)
    code: list[str] = field(default_factory=list)

    def add(
        self, name: str, statistic: Statistic, steps: list[Step], files: Iterable[str] = ()
    ) -> None:
        paths = [*files, *(step.outputs[0] for step in steps)]
        self.spec.setdefault("measured", {})[name] = {"statistic": statistic.spec(), "files": paths}
        self.steps += steps
        self.code.append(type(statistic).__module__)


class _Shard(NamedTuple):
    name: str
    wildcards: dict[str, str]
    batches: list[list[int]]
    source: dict[str, Any]
    drawn_by: list[Step]


def _shards(batches: list[range], samples_in_job: float) -> list[list[list[int]]]:
    """Whole batches, as [first, end], grouped into jobs."""
    jobs = math.ceil(batches[-1].stop / samples_in_job)
    groups = batch_ranges(len(batches), jobs)
    return [[[batches[k].start, batches[k].stop] for k in group] for group in groups]


class Chains:
    """Adds steps to a plan. A step is named after its parameters, so equal ones are shared."""

    def __init__(self, plan: Plan, *, blocks: bool = False) -> None:
        """With `blocks`, an ensemble of one sample gets intervals from its blocks."""
        self._plan, self._blocks = plan, blocks
        self._opened: dict[str, tuple[dict[str, Any], str]] = {}

    def simulated(
        self,
        config: Config,
        ensemble: Simulation,
        statistics: list[str],
        *,
        labels: bool,
        show: int,
    ) -> Supply:
        model = ensemble.sampler
        greys = self._greys(config, model)
        spec = {"model": model.spec(), "size": ensemble.size, "count": ensemble.count}
        spec |= {"seed": config.seed, "greys": [step.outputs[0] for step in greys]}
        supply = Supply(spec, greys, [type(model).__module__])
        pixels = ensemble.count * math.prod(ensemble.size) if statistics else 0
        require_within(pixels, _ENSEMBLE_PIXELS, "pixels in one ensemble", "lower count or size")
        sample_bytes = math.prod(ensemble.size) * model.stored_bytes_per_pixel
        in_job = config.shard_size or max(_SHARD_BYTES / sample_bytes, 1)
        shards = []
        for own in (
            _shards(batch_ranges(ensemble.count, config.batches), in_job) if statistics else ()
        ):
            step = self._generate(config, ensemble, range(own[0][0], own[-1][1]), labels)
            shards.append(
                _Shard(step.name, step.wildcards, own, {"samples": step.outputs[0]}, [step])
            )
        self._add_measures(supply, config, statistics, shards)
        if show:
            supply.steps.append(self._generate(config, ensemble, range(show), labels=True))
            spec["shown"] = supply.steps[-1].outputs[0]
        return supply

    def real(self, config: Config, dataset: str, statistics: list[str], show: int = 0) -> Supply:
        """Measure a data set, or take its stored summaries."""
        value = config.tree["data"][dataset]
        if value is None and dataset in real_data.SUMMARISED:
            return self._stored(config, dataset, statistics)
        key = digest(dataset, value)
        if key not in self._opened:
            opened = open_dataset(dataset, value)
            self._opened[key] = opened.about(), digest(opened.identity())
        about, identity = self._opened[key]
        count = len(about["images"])
        source = {"dataset": dataset, "value": value, "files": identity}
        supply = Supply({"count": count, "about": about, "stored": False, "source": source})
        supply.spec["show"] = min(show, count)
        supply.code += [READERS[dataset]] * (show > 0)
        batches = batch_ranges(count, count if dataset == "textures" else config.batches)
        shards, files = [], digest(key, identity)
        for own in _shards(batches, config.shard_size or _SHARD_FILES) if statistics else ():
            where = {"ensemble": dataset, "shard": f"{own[0][0]}-{own[-1][1]}", "drawn": files}
            shards.append(
                _Shard(f"{dataset}-{files[:10]}/{where['shard']}", where, own, source, [])
            )
        self._add_measures(supply, config, statistics, shards)
        return supply

    def _add_measures(
        self, supply: Supply, config: Config, statistics: list[str], shards: list[_Shard]
    ) -> None:
        for name in statistics:
            statistic = config.statistic(name)
            blocks = self._blocks and supply.spec["count"] == 1
            steps = [self._measure(name, statistic, each, blocks=blocks) for each in shards]
            supply.add(name, statistic, steps)

    def _stored(self, config: Config, dataset: str, statistics: list[str]) -> Supply:
        about = real_data.manifest(dataset)["about"]
        supply = Supply(
            {"count": len(about["images"]), "about": about, "stored": True, "stamps": []}
        )
        for name in statistics:
            statistic, path = config.statistic(name), summaries.path(dataset, name)
            real_data.require_stored(dataset, name, statistic)
            supply.add(name, statistic, [], [str(path)])
            supply.spec["stamps"].append(images.identity(path))
        return supply

    def _greys(self, config: Config, model: Sampler) -> list[Step]:
        """The steps that measure the model's grey law, unless the stored one serves."""
        if config.tree["data"]["natural"] is None or not real_data.uses_natural_greys(model):
            return []
        return self.real(config, "natural", [summaries.GREY_STATISTIC]).steps

    def _generate(self, config: Config, ensemble: Simulation, indices: range, labels: bool) -> Step:
        model, after = ensemble.sampler, self._greys(config, ensemble.sampler)
        spec = {
            "ensemble": ensemble.name,
            "model": model.spec(),
            "size": ensemble.size,
            "seed": config.seed,
            "labels": labels,
            "greys": [step.outputs[0] for step in after],
        }
        spec |= {"camera": ensemble.camera.spec()} if ensemble.camera else {}
        try:
            files = [] if after else [images.identity(path) for path in model.files()]
        except OSError as error:
            raise InputError(f"{error.filename}: {error.strerror}") from error
        where = {"ensemble": ensemble.name, "shard": f"{indices.start}-{indices.stop}"}
        name = f"{ensemble.name}-{digest(spec, files)[:10]}/{where['shard']}"
        spec |= {"first": indices.start, "end": indices.stop, "files": files}
        per_pixel = model.stored_bytes_per_pixel + 4 * (labels and model.has_labels)
        samples_mb = math.ceil(len(indices) * math.prod(ensemble.size) * per_pixel / 1e6)
        code, needs = [type(model).__module__], int(model.memory_bytes(ensemble.size) / 1e6)
        return self._plan.add(
            "generate",
            name,
            spec,
            after,
            code=code,
            wildcards=where,
            memory_mb=needs,
            samples_mb=samples_mb,
        )

    def _measure(self, name: str, statistic: Statistic, shard: _Shard, *, blocks: bool) -> Step:
        spec: dict[str, Any] = {"statistic": statistic.spec(), "batches": shard.batches}
        source = shard.source
        spec |= {"blocks": True} if blocks else {}
        code = [type(statistic).__module__]
        code += [READERS[source["dataset"]]] if "dataset" in source else []
        pixels = sum(math.prod(step.spec["size"]) for step in shard.drawn_by)
        return self._plan.add(
            "measure",
            f"{shard.name}.{name}-{digest(spec)[:10]}",
            spec | {"source": source},
            shard.drawn_by,
            code=code,
            wildcards=shard.wildcards | {"statistic": name},
            memory_mb=pixels * _BYTES_TO_MEASURE // 10**6,
            samples_mb=sum(step.samples_mb for step in shard.drawn_by),
        )


def finished(plan: Plan) -> Plan:
    """The plan, if the disk has room for its samples."""
    shards = [step.samples_mb for step in plan.leading_to(plan.targets) if step.is_temporary]
    if (largest := sum(sorted(shards)[-2:])) > _ALWAYS_TRIED_MB:
        require_room(plan.folder, largest * 10**6, "lower count or size, or raise batches")
    plan.name_outside_code()
    return plan
