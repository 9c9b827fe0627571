"""Plans one point of a sweep: which statistics it measures, and their steps."""

from leafmosaic._shared import catalog
from leafmosaic._shared.code import current_name
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import GENERIC
from leafmosaic.pipeline.chains import Chains
from leafmosaic.pipeline.config import Config
from leafmosaic.pipeline.plan import Plan, Step, digest
from leafmosaic.statistics.base import FIELDS, Statistic
from leafmosaic.statistics.registry import class_of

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


def plan_point(plan: Plan, chains: Chains, config: Config) -> Step:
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
