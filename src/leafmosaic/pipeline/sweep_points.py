"""Plans one point of a sweep: which statistics it measures, and their steps."""

from leafmosaic._shared import catalog
from leafmosaic._shared.code import is_outside
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.streams import GENERIC
from leafmosaic.pipeline.chains import Chains
from leafmosaic.pipeline.config import Config
from leafmosaic.pipeline.plan import Plan, Step, digest
from leafmosaic.statistics.base import ImageStatistic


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
    takes_images = isinstance(statistic, ImageStatistic) or is_outside(type(statistic).__module__)
    usable = config.model.has_labels if statistic.needs_labels else takes_images
    return usable and config.model_name in catalog.names("model")


def plan_point(plan: Plan, chains: Chains, config: Config) -> Step:
    keys, ensemble = config.tree["model"], config.simulation(GENERIC, config.scale.sweep_count)
    names = _statistics(config)
    labels = any(config.statistic(name).needs_labels for name in names)
    supply = chains.simulated(config, ensemble, names, labels=labels, show=0)
    quantities = {name: config.tree["measure"][name]["_quantities_"] for name in names}
    spec = {"data": supply.spec, "quantities": quantities, "theory": keys.get("_theory_")}
    functions = filter(None, [*quantities.values(), spec["theory"]])
    code = [*supply.code, *(str(function).rpartition(".")[0] for function in functions)]
    return plan.add("fit", f"sweep/{digest(spec)}", spec, supply.steps, code=code, module="point")
