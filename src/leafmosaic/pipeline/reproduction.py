"""Plans a reproduction: the chains of the items asked for, the claims and the report."""

from pathlib import Path
from typing import Any

from leafmosaic._shared import catalog, versions
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.resources import CONFIG
from leafmosaic._shared.streams import GENERIC
from leafmosaic.papers import calibration, claims, conclusions, index
from leafmosaic.pipeline import overrides, real_data, record, stamps
from leafmosaic.pipeline.chains import Chains, Supply, finished
from leafmosaic.pipeline.config import Config, configured, with_values
from leafmosaic.pipeline.experiments import Experiment
from leafmosaic.pipeline.overrides import Override
from leafmosaic.pipeline.plan import Plan, Step, files_digest, report_files
from leafmosaic.pipeline.real_data import READERS

_GROUPS = ("ensemble", "measure", "data", *index.papers())


def statistics_of(ensemble: str) -> list[str]:
    """All that any item measures on an ensemble."""
    wanted = (item.get("measure", {}).get(ensemble, []) for item in index.items().values())
    return sorted({name for names in wanted for name in names})


def plan_reproduction(config: Config, targets: list[str], folder: Path) -> Plan:
    """The claims and the report cover the targets, and whatever else in `folder` is up to date."""
    if config.model_name != "dead_leaves":
        raise InputError(
            f"model={config.model_name}: here `model` is Lee's dead leaves. The other figures' "
            "models are under ensemble.NAME.model; or use leafmosaic sweep or generate"
        )
    wanted, planner, included = index.select(targets), _Planner(config, Plan(folder)), []
    planner.validate_overrides()
    wanted += conclusions.items_for(target.rstrip("/") for target in targets)
    for name in index.items():
        steps = planner.item(name) if name in wanted else planner.item_if_current(name)
        included += steps
    plan = planner.plan
    plots = [step for step in included if step.rule == "plot"]
    fits = [plan.steps[step.after[0]] for step in plots]
    parameters = record.parameters(config, planner.chains, [step.name for step in plots])
    spec: dict[str, Any] = {"seed": config.seed, "parameters": parameters}
    spec["fits"] = {step.outputs[0]: bool(step.spec["changes"]) for step in fits}
    spec["conclusions"] = {key: each.spec() for key, each in conclusions.defined().items()}
    spec["given"] = [name for name, path in config.tree["data"].items() if path is not None]
    spec["versions"] = versions.installed(versions.ALL)
    verdicts = plan.add("claims", "", spec, fits)
    spec = _page_spec(config, [step.name for step in plots])
    page = plan.add("page", "", spec, [verdicts, *included])
    plan.targets = [step.key for step in (*included, verdicts, page)]
    return finished(plan)


def _page_spec(config: Config, names: list[str]) -> dict[str, Any]:
    items, given = index.items(), [Override(k, [v]) for k, v in dict(config.given).items()]
    if given:
        usual = with_values([])
        needless = [("seed", [usual.seed]), ("scale", [usual.scale.name])]
        given = [each for each in given if (each.key, each.values) not in needless]
    shown = {
        name: {
            "caption": items[name]["caption"],
            "has_table": bool(items[name].get("table")),
            "command": overrides.command(["reproduce", name], given),
        }
        for name in names
    }
    own = (CONFIG / f"{name}.yaml" for name in names)
    return {
        "items": shown,
        "conclusions": {key: each.spec() for key, each in conclusions.defined().items()},
        "worlds": {
            name: catalog.defaults("worlds", name)["about"] for name in calibration.worlds()
        },
        "papers": index.papers(),
        "files": [report_files(), files_digest([calibration.STORED, *own])],
    }


def plan_experiment(experiment: Experiment, folder: Path) -> Plan:
    """Targets among the words replace those of a file."""
    config = configured(experiment, items=True)
    return plan_reproduction(config, experiment.names or experiment.targets, folder)


class _Planner:
    def __init__(self, config: Config, plan: Plan) -> None:
        self.config, self.plan, self.chains = config, plan, Chains(plan)
        is_default = set(config.overridden) <= {"scale", "seed"}
        usual = [("scale", config.scale.name)]
        self._defaults = None if is_default else with_values(usual, items=True)

    def validate_overrides(self) -> None:
        """Refuse a bad value even where the targets do not use it."""
        config = self.config
        config.simulation(GENERIC)
        for group, *below in (key.split(".") for key in config.overridden):
            for name in below[:1] or (config.tree[group] if group in _GROUPS else ()):
                if group == "ensemble":
                    config.simulation(name)
                elif group == "measure":
                    config.statistic(name)
                elif group == "data":
                    self.chains.real(config, name, [])
                elif group in index.papers():
                    config.item(f"{group}/{name}")

    def item(self, name: str) -> list[Step]:
        """Plan one item, and return its last steps."""
        description, item = index.items()[name], self.config.item(name)
        measure, show = description.get("measure", {}), description.get("show", {})
        supplies = {
            key: self._supply(key, measure.get(key, []), show.get(key, 0)) for key in measure | show
        }
        claims.expand(description.get("claims", {}))
        defaults = self._defaults
        changes = record.changes(self.config, defaults, self.chains, name) if defaults else []
        spec = {
            "item": item.spec(),
            "changes": changes,
            "claims": description.get("claims", {}),
            "data": {key: supply.spec for key, supply in supplies.items()},
        }
        code = [type(item).__module__]
        after = [step for supply in supplies.values() for step in supply.steps]
        used = [module for supply in supplies.values() for module in supply.code]
        fit = self.plan.add("fit", name, spec, after, code=code + used)
        spec = {
            "item": item.spec(),
            "numbers": fit.outputs[0],
            "paper": index.papers()[name.partition("/")[0]]["short"],
            "title": index.heading(name),
            "caption": description["caption"],
            "data": self._data_notes(supplies),
            "changes": changes,
        }
        steps = [self.plan.add("plot", name, spec, [fit], code=code)]
        if description.get("table"):
            steps.append(self.plan.add("tabulate", name, {"numbers": fit.outputs[0]}, [fit]))
        return steps

    def item_if_current(self, name: str) -> list[Step]:
        if not stamps.read(self.plan.folder, "plot", name).stamp:
            return []
        try:
            steps = self.item(name)
        except InputError:
            return []
        return steps if all(stamps.is_current(self.plan.folder, step) for step in steps) else []

    def _supply(self, ensemble: str, statistics: list[str], show: int) -> Supply:
        config = self.config
        if ensemble in READERS:
            return self.chains.real(config, ensemble, statistics, show)
        labels = any(config.statistic(name).needs_labels for name in statistics_of(ensemble))
        simulation = config.simulation(ensemble)
        return self.chains.simulated(config, simulation, statistics, labels=labels, show=show)

    def _data_notes(self, supplies: dict[str, Supply]) -> list[str]:
        """What a figure says of its data."""
        notes = [
            _origin(s.spec) for key, s in supplies.items() if key in READERS and s.spec["count"]
        ]
        drawn = [key for key, s in supplies.items() if key not in READERS and s.steps]
        if drawn:
            counts = sorted(
                {supplies[k].spec["count"] for k in drawn if "measured" in supplies[k].spec}
            )
            span = " to ".join(map(str, dict.fromkeys(counts[:1] + counts[-1:])))
            each = f", {span} samples of each measured model" if counts else ""
            notes.append(f"Simulated with seed {self.config.seed}{each}.")
        if any(real_data.uses_natural_greys(self.config.simulation(key).sampler) for key in drawn):
            greys = self.chains.real(self.config, "natural", []).spec
            notes[-1] += f" Empirical grey law: {_origin(greys, credit=False)}"
        return notes


def _origin(spec: dict[str, Any], *, credit: bool = True) -> str:
    about, when = spec["about"], "stored summaries" if spec["stored"] else "measured now"
    origin = f"{about['name']}, {spec['count']} images, {when}."
    return f"{origin} Credit: {about['credit'].rstrip('.')}." if credit else origin
