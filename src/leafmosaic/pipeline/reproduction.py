"""Plans a reproduction: the chains of the items asked for, the claims and the report."""

from pathlib import Path
from typing import Any

from leafmosaic.errors import InputError
from leafmosaic.io import stored
from leafmosaic.papers import claims, index
from leafmosaic.pipeline import layout, record, sources
from leafmosaic.pipeline.chains import Chains, Supply
from leafmosaic.pipeline.config import Config, with_values
from leafmosaic.pipeline.plan import Plan, Step
from leafmosaic.pipeline.readers import READERS
from leafmosaic.resources import WORKFLOW
from leafmosaic.streams import GENERIC

TEMPLATE = WORKFLOW / "report" / "page.html"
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
    for name in index.items():
        steps = planner.item(name) if name in wanted else planner.item_if_current(name)
        included += steps
    plan = planner.plan
    plots = [step for step in included if step.rule == "plot"]
    summaries = [layout.SUMMARY.format(name=step.name) for step in plots]
    parameters = record.parameters(config, planner.chains, [step.name for step in plots])
    spec = {"summaries": summaries, "seed": config.seed, "parameters": parameters}
    verdicts = plan.add("claims", "", spec, plots)
    captions = {step.name: step.spec["caption"] for step in plots}
    spec = {"captions": captions, "papers": index.papers(), "template": TEMPLATE.read_text("utf-8")}
    page = plan.add("page", "", spec, [verdicts, *included])
    plan.targets = [path for step in (*included, verdicts, page) for path in step.outputs]
    return plan


class _Planner:
    def __init__(self, config: Config, plan: Plan) -> None:
        self.config, self.plan, self.chains = config, plan, Chains(plan)
        self._defaults = with_values([("scale", config.scale.name)], items=True)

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
        changes = record.changes(self.config, self._defaults, self.chains, name)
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
        summary = self.plan.folder / layout.SUMMARY.format(name=name)
        try:
            stamp, steps = stored.read_json(summary)["stamp"], self.item(name)
        except InputError:
            return []
        whole = all((self.plan.folder / path).exists() for step in steps for path in step.outputs)
        return steps if whole and stamp == steps[0].stamp else []

    def _supply(self, ensemble: str, statistics: list[str], show: int) -> Supply:
        config = self.config
        if ensemble in READERS:
            return self.chains.real(config, ensemble, statistics, show)
        labels = any(config.statistic(name).needs_labels for name in statistics_of(ensemble))
        simulation = config.simulation(ensemble)
        return self.chains.simulated(config, simulation, statistics, labels=labels, show=show)

    def _data_notes(self, supplies: dict[str, Supply]) -> list[str]:
        """What a figure says of its data."""
        notes = [_origin(s.spec) for key, s in supplies.items() if key in READERS]
        drawn = [key for key, s in supplies.items() if key not in READERS and s.steps]
        if drawn:
            counts = sorted(
                {supplies[k].spec["count"] for k in drawn if "measured" in supplies[k].spec}
            )
            span = " to ".join(map(str, dict.fromkeys(counts[:1] + counts[-1:])))
            each = f", {span} samples of each measured model" if counts else ""
            notes.append(f"Simulated with seed {self.config.seed}{each}.")
        if any(sources.uses_natural_greys(self.config.simulation(key).sampler) for key in drawn):
            greys = self.chains.real(self.config, "natural", []).spec
            notes[-1] += f" Empirical grey law: {_origin(greys, credit=False)}"
        return notes


def _origin(spec: dict[str, Any], *, credit: bool = True) -> str:
    about, when = spec["about"], "stored summaries" if spec["stored"] else "measured now"
    origin = f"{about['name']}, {spec['count']} images, {when}."
    return f"{origin} Credit: {about['credit'].rstrip('.')}." if credit else origin
