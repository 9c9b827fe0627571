"""Plans the generate and measure steps, which figures and sweeps have in common."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import batch_ranges
from leafmosaic._shared.limits import require_within
from leafmosaic.io import images
from leafmosaic.io.datasets import summaries
from leafmosaic.io.disk import require_room
from leafmosaic.models.base import Sampler
from leafmosaic.pipeline import real_data
from leafmosaic.pipeline.config import Config, Simulation
from leafmosaic.pipeline.plan import Plan, Step, digest, files_digest
from leafmosaic.pipeline.real_data import READERS, open_dataset
from leafmosaic.statistics.base import Statistic

_SHARD_PIXELS = 2**24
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


def _shards(batches: list[range], samples_in_job: float) -> list[list[list[int]]]:
    """Whole batches, as [first, end], grouped into jobs."""
    jobs = math.ceil(batches[-1].stop / samples_in_job)
    groups = batch_ranges(len(batches), jobs)
    return [[[batches[k].start, batches[k].stop] for k in group] for group in groups]


def _file_stamp(path: Path) -> Any:
    """Shipped files go by their content, as a checkout or an installation renews their dates."""
    shipped = path.is_relative_to(summaries.RESOURCES)
    return _content_digest(path) if shipped else images.identity(path)


@cache
def _content_digest(path: Path) -> str:
    return files_digest([path])


class Chains:
    """Adds steps to a plan. A step is named after its parameters, so equal ones are shared."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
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
        in_job = config.shard_size or max(_SHARD_PIXELS / math.prod(ensemble.size), 1)
        shards = _shards(batch_ranges(ensemble.count, config.batches), in_job) if statistics else []
        made = [self._generate(config, ensemble, range(s[0][0], s[-1][1]), labels) for s in shards]
        for name in statistics:
            statistic = config.statistic(name)
            steps = [
                self._measure(
                    name,
                    statistic,
                    step.name,
                    step.wildcards,
                    shard,
                    {"samples": step.outputs[0]},
                    [step],
                )
                for shard, step in zip(shards, made, strict=True)
            ]
            supply.add(name, statistic, steps)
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
        count, source = (
            len(about["images"]),
            {"dataset": dataset, "value": value, "files": identity},
        )
        supply = Supply({"count": count, "about": about, "stored": False, "source": source})
        supply.spec["show"] = min(show, count)
        supply.code += [READERS[dataset]] * (show > 0)
        batches = batch_ranges(count, count if dataset == "textures" else config.batches)
        for name in statistics:
            statistic, steps = config.statistic(name), []
            for shard in _shards(batches, config.shard_size or _SHARD_FILES):
                span, files = f"{shard[0][0]}-{shard[-1][1]}", digest(key, identity)
                where = {"ensemble": dataset, "shard": span, "drawn": files}
                shard_name = f"{dataset}-{files[:10]}/{span}"
                steps.append(self._measure(name, statistic, shard_name, where, shard, source, []))
            supply.add(name, statistic, steps)
        return supply

    def _stored(self, config: Config, dataset: str, statistics: list[str]) -> Supply:
        about = real_data.manifest(dataset)["about"]
        supply = Supply(
            {"count": len(about["images"]), "about": about, "stored": True, "stamps": []}
        )
        for name in statistics:
            statistic, path = config.statistic(name), summaries.path(dataset, name)
            real_data.require_stored(dataset, name, statistic)
            supply.add(name, statistic, [], [str(path)])
            supply.spec["stamps"].append(_file_stamp(path))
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
            files = [] if after else [_file_stamp(path) for path in model.files()]
        except OSError as error:
            raise InputError(f"{error.filename}: {error.strerror}") from error
        where = {"ensemble": ensemble.name, "shard": f"{indices.start}-{indices.stop}"}
        name = f"{ensemble.name}-{digest(spec, files)[:10]}/{where['shard']}"
        spec |= {"first": indices.start, "end": indices.stop, "files": files}
        samples_mb = math.ceil(len(indices) * math.prod(ensemble.size) * (4 + 4 * labels) / 1e6)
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

    def _measure(
        self,
        name: str,
        statistic: Statistic,
        shard_name: str,
        shard: dict[str, str],
        batches: list[list[int]],
        source: dict[str, Any],
        after: list[Step],
    ) -> Step:
        spec = {"statistic": statistic.spec(), "batches": batches}
        step_name = f"{shard_name}.{name}-{digest(spec)[:10]}"
        code = [type(statistic).__module__]
        code += [READERS[source["dataset"]]] if "dataset" in source else []
        pixels = math.prod(after[0].spec["size"]) if after else 0
        return self._plan.add(
            "measure",
            step_name,
            spec | {"source": source},
            after,
            code=code,
            wildcards={key: shard[key] for key in ("ensemble", "shard", "drawn")}
            | {"statistic": name},
            memory_mb=pixels * _BYTES_TO_MEASURE // 10**6,
            samples_mb=sum(step.samples_mb for step in after),
        )


def finished(plan: Plan) -> Plan:
    """The plan, if the disk has room for its samples."""
    shards = [step.samples_mb for step in plan.leading_to(plan.targets) if step.is_temporary]
    if (largest := sum(sorted(shards)[-2:])) > _ALWAYS_TRIED_MB:
        require_room(plan.folder, largest * 10**6, "lower count or size, or raise batches")
    plan.name_outside_code()
    return plan
