"""Plans a sweep: a chain for each point of a grid of overrides."""

import itertools
import json
import math
import sys
from collections.abc import Hashable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from leafmosaic._shared import catalog, limits
from leafmosaic._shared.code import current_name, locate
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import TARGET
from leafmosaic._shared.streams import GENERIC
from leafmosaic.io.bar import bar
from leafmosaic.pipeline import overrides
from leafmosaic.pipeline.chains import Chains, finished
from leafmosaic.pipeline.composing import Composer
from leafmosaic.pipeline.config import Config, with_values
from leafmosaic.pipeline.experiments import Experiment
from leafmosaic.pipeline.overrides import Override
from leafmosaic.pipeline.plan import Plan, Step, digest, report_files
from leafmosaic.statistics.base import FIELDS, Statistic
from leafmosaic.statistics.registry import class_of

_QUICKLY_PLANNED = 500


def _experiment(words: list[str]) -> Experiment:
    """A word is an override, a YAML file or the name of a sweep."""
    experiment = Experiment()
    for word in words:
        experiment.add_word(word)
        if experiment.names:
            experiment.add_keys(catalog.defaults("sweep", experiment.names.pop()), word)
    if experiment.targets:
        raise InputError("a sweep takes no targets: they are for leafmosaic reproduce")
    return experiment


def _axes(experiment: Experiment) -> dict[str, Override]:
    """A list in a file is swept, unless its key takes a list: then a list of lists is."""
    axes = {override.key: override for override in experiment.overrides}
    for key, axis in axes.items():
        if axis.may_sweep and (values := axis.values[0]):
            takes_list = key in ("size", "statistics") or _takes_list(key, axes)
            is_nested = key == "size" and all(isinstance(value, list) for value in values)
            axes[key] = Override(key, values, swept=True) if is_nested or not takes_list else axis
    return axes


def _takes_list(key: str, axes: dict[str, Override]) -> bool:
    *above, name = key.split(".")
    chosen = axes["model"].values if "model" in axes else [None]
    for model in chosen[0] if isinstance(chosen[0], list) else chosen:
        node = with_values([("model", model)] if model else []).tree
        for part in above:
            node = node[part] if isinstance(node.get(part), dict) else {}
        if field := TARGET in node and locate(node[TARGET]).model_fields.get(name):
            return any(word in str(field.annotation) for word in ("list", "tuple"))
    return False


def _note(config: Config, axes: dict[str, Override], limits_of_theory: set[str]) -> str:
    """What all points have in common, and the limits of their models' theory."""
    ensemble = config.simulation(GENERIC, config.scale.sweep_count)
    fixed = {"model": config.model_name, "size": ensemble.size, "count": ensemble.count}
    fixed |= {"seed": config.seed} | {key: axis.values[0] for key, axis in axes.items()}
    words = [f"{k}={_shown(v)}" for k, v in fixed.items() if k not in axes or not axes[k].swept]
    return " ".join(
        [" ".join(words) + ". Bars are 95% intervals, set side by side.", *sorted(limits_of_theory)]
    )


def _shown(value: Any) -> Any:
    return value if isinstance(value, int | float | str) else json.dumps(value)


def plan_sweep(words: list[str], folder: Path) -> Plan:
    """Every point is validated here. Of two words with one key, the later counts."""
    experiment = _experiment(words)
    axes = _axes(experiment)
    choices = [_distinct(axis.values) for axis in axes.values()]
    count = math.prod(map(len, choices))
    limits.require_within(count, overrides.POINTS, "points", "sweep fewer")
    keys, plan = [key for key, axis in axes.items() if axis.swept], Plan(folder)
    chains, composer = Chains(plan, blocks=True), Composer()
    fits, points, limits_of_theory = [], [], set()
    if is_slow := count > _QUICKLY_PLANNED:
        print(f"This sweep has {count:,} points, and each is checked first.", file=sys.stderr)
    with bar("Planning", count) if is_slow else nullcontext(int) as advance:
        for values in itertools.product(*choices):
            point = dict(given := list(zip(axes, values, strict=True)))
            try:
                config = Config(composer.tree(given), given)
                fits.append(_plan_point(plan, chains, config))
            except InputError as error:
                where = " ".join(f"{key}={_shown(point[key])}" for key in keys)
                raise InputError(f"at {where}: {error}" if where else str(error)) from None
            points.append({"at": [_shown(point[k]) for k in keys], "numbers": fits[-1].outputs[0]})
            limits_of_theory.add(config.tree["model"].get("_theory_note_", ""))
            advance(1)
    note = _note(config, axes, limits_of_theory)
    ratios = [ratio for ratio in experiment.ratios if set(ratio) <= set(keys)]
    spec = {"keys": keys, "points": points, "ratios": ratios, "note": note}
    spec |= {"command": overrides.command(["sweep"], axes.values()), "page": report_files()}
    plan.targets = [plan.add("sweep", "", spec, fits).key]
    return finished(plan)


def _distinct(values: list[Any]) -> list[Any]:
    kept: dict[Any, Any] = {}
    for value in values:
        kept.setdefault(value if isinstance(value, Hashable) else json.dumps(value), value)
    return list(kept.values())


_OF_LABELS = {"labels", "outlined"}


def _statistics(config: Config) -> dict[str, Statistic]:
    """Those asked for, or else the model's own; and any whose keys were set."""
    usual = config.tree["model"].get("_sweep_", [])
    changed = [key.split(".")[1] for key in config.overridden if key.startswith("measure.")]
    found = {name: config.statistic(name) for name in [*(config.statistics or usual), *changed]}
    if not found:
        raise InputError(f"set statistics=[NAME,...] for model={config.model_name}")
    for name in (name for name in found if name not in usual):
        own, given = class_of(config.tree["measure"][name]), _kinds_given(config)
        lacks_labels = own.kinds is Statistic.kinds and own.needs_labels and "labels" not in given
        if lacks_labels or given.isdisjoint(own.kinds):
            takes = "labels" if lacks_labels else " or ".join(sorted(own.kinds))
            raise InputError(
                f"statistic {name} cannot measure model={config.model_name}: it takes {takes}"
            )
    return found


def _kinds_given(config: Config) -> set[str]:
    """A model gives pixels, and perhaps labels. Any other kind shows in its usual statistics."""
    usual = (config.tree["measure"][name] for name in config.tree["model"].get("_sweep_", []))
    given = {kind for entry in usual for kind in class_of(entry).kinds} - FIELDS - _OF_LABELS
    if config.model_name in catalog.names("model"):
        given.add(("signal", "image", "volume")[config.model.axes - 1])
        given |= _OF_LABELS if config.model.has_labels else set()
    return given


def _wants_labels(statistic: type[Statistic]) -> bool:
    kinds = statistic.kinds
    return statistic.needs_labels or (FIELDS.isdisjoint(kinds) and not _OF_LABELS.isdisjoint(kinds))


def _plan_point(plan: Plan, chains: Chains, config: Config) -> Step:
    statistics, theory = _statistics(config), config.tree["model"].get("_theory_")
    ensemble = config.simulation(GENERIC, config.scale.sweep_count)
    labels = any(_wants_labels(type(statistic)) for statistic in statistics.values())
    supply = chains.simulated(config, ensemble, list(statistics), labels=labels, show=0)
    entries = {
        name: {key: value for key, value in config.tree["measure"][name].items() if key[0] == "_"}
        for name in statistics
    }
    spec = {"data": supply.spec, "entries": entries, "theory": theory}
    functions = filter(None, [*(entry.get("_quantities_") for entry in entries.values()), theory])
    code = [*supply.code, *(current_name(str(name)).rpartition(".")[0] for name in functions)]
    return plan.add("fit", f"sweep/{digest(spec)}", spec, supply.steps, code=code, module="point")
