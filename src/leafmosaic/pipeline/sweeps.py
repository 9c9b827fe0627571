"""Plans a sweep: a chain for each point of a grid of overrides."""

import itertools
import json
import math
from pathlib import Path
from typing import Any

from leafmosaic import catalog, limits
from leafmosaic.errors import InputError, suggestion
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.parameters import Parameters
from leafmosaic.pipeline import overrides
from leafmosaic.pipeline.chains import Chains
from leafmosaic.pipeline.config import Config, with_values
from leafmosaic.pipeline.plan import Plan, Step, digest
from leafmosaic.resources import read_yaml
from leafmosaic.streams import GENERIC


class _Named(Parameters):
    about: str = ""
    overrides: list[str]
    ratio: tuple[str, str] | None = None
    """Two swept keys, against whose ratio each quantity is plotted as well."""


def _expanded(word: str) -> _Named:
    """What a word stands for: an override, a named sweep or a YAML file."""
    is_file = word.lower().endswith((".yaml", ".yml")) and ("=" not in word or Path(word).is_file())
    if is_file:
        return _Named.checked(read_yaml(Path(word)), word)
    if "=" in word or word.startswith("~"):
        return _Named(overrides=[word])
    return _Named.checked(catalog.defaults("sweep", word), word)


def _note(configs: list[Config], axes: dict[str, overrides.Override]) -> str:
    """What all points have in common, and the limits of their models' theory."""
    ensemble = configs[0].simulation(GENERIC, configs[0].scale.sweep_count)
    fixed = {"model": configs[0].model_name, "size": ensemble.size, "count": ensemble.count}
    fixed |= {"seed": configs[0].seed} | {key: axis.values[0] for key, axis in axes.items()}
    words = [f"{k}={_shown(v)}" for k, v in fixed.items() if k not in axes or not axes[k].swept]
    limits_of_theory = {config.tree["model"].get("_theory_note_", "") for config in configs}
    return " ".join(
        [" ".join(words) + ". Bars are 95% intervals, set side by side.", *sorted(limits_of_theory)]
    )


def _shown(value: Any) -> Any:
    return value if isinstance(value, int | float | str) else json.dumps(value)


def plan_sweep(words: list[str], folder: Path) -> Plan:
    """Every point is validated here. Of two words with one key, the later counts."""
    named = [_expanded(word) for word in words]
    parsed = (overrides.parse(part) for each in named for part in each.overrides)
    axes = {override.key: override for override in parsed}
    choices = [
        [value for k, value in enumerate(axis.values) if value not in axis.values[:k]]
        for axis in axes.values()
    ]
    limits.require_within(math.prod(map(len, choices)), overrides.POINTS, "points", "sweep fewer")
    keys, plan = [key for key, axis in axes.items() if axis.swept], Plan(folder)
    chains, configs, fits, points = Chains(plan), [], [], []
    for values in itertools.product(*choices):
        point = dict(zip(axes, values, strict=True))
        try:
            configs.append(with_values(point.items()))
            fits.append(_plan_point(plan, chains, configs[-1]))
        except InputError as error:
            where = " ".join(f"{key}={_shown(point[key])}" for key in keys)
            raise InputError(f"at {where}: {error}" if where else str(error)) from None
        points.append({"at": [_shown(point[key]) for key in keys], "numbers": fits[-1].outputs[0]})
    ratios = [each.ratio for each in named if each.ratio and set(each.ratio) <= set(keys)]
    spec = {"keys": keys, "points": points, "ratios": ratios, "note": _note(configs, axes)}
    plan.targets = plan.add("sweep", "", spec, fits).outputs
    return plan


def _statistics(config: Config) -> list[str]:
    """Those asked for, or else the model's own; and any whose keys were set."""
    known = [name for name, keys in config.tree["measure"].items() if "_quantities_" in keys]
    changed = [key.split(".")[1] for key in config.overridden if key.startswith("measure.")]
    names = [*(config.statistics or config.tree["model"].get("_sweep_", [])), *changed]
    if not names:
        raise InputError(f"set statistics=[NAME,...] for model={config.model_name}")
    for name in names:
        if name not in known:
            raise InputError(f"a sweep cannot report statistic '{name}'. {suggestion(name, known)}")
        if not _can_measure(config, name):
            raise InputError(f"statistic {name} cannot measure model={config.model_name}")
    return list(dict.fromkeys(names))


def _can_measure(config: Config, name: str) -> bool:
    """Any model gives images, and some labels. Points and graphs have statistics of their own."""
    if name in config.tree["model"].get("_sweep_", []):
        return True
    statistic = config.statistic(name)
    usable = (
        config.model.has_labels if statistic.needs_labels else isinstance(statistic, ImageStatistic)
    )
    return usable and config.model_name in catalog.names("model")


def _plan_point(plan: Plan, chains: Chains, config: Config) -> Step:
    keys, ensemble = config.tree["model"], config.simulation(GENERIC, config.scale.sweep_count)
    names = _statistics(config)
    labels = any(config.statistic(name).needs_labels for name in names)
    supply = chains.simulated(config, ensemble, names, labels=labels, show=0)
    quantities = {name: config.tree["measure"][name]["_quantities_"] for name in names}
    spec = {"data": supply.spec, "quantities": quantities, "theory": keys.get("_theory_")}
    functions = filter(None, [*quantities.values(), spec["theory"]])
    code = [*supply.code, *(str(function).rpartition(".")[0] for function in functions)]
    return plan.add("fit", f"sweep/{digest(spec)}", spec, supply.steps, code=code, module="point")
