"""A plan as the Snakefile sees it: the paths, inputs and resources of each rule's jobs."""

import json
import os
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.pipeline import guard, run_folder, stamps, workers
from leafmosaic.pipeline.plan import Plan, Step
from leafmosaic.pipeline.stamps import Freshness

PLANNED = "planned"
"""The config key by which the command says that it has saved a plan in the working folder."""
commanded: list[tuple[Plan, Freshness]] = []
"""That plan, for the Snakefile that is read in the command's own process."""

_ABSENT = "work/no file has this name"
"""Snakemake takes an existing file as given if it lacks an input to make it from."""
_read: dict[Path, tuple[str, "Run"]] = {}


class Run:
    """Snakemake is told to redo the steps that their stamps call stale, and to leave the rest."""

    def __init__(self, workflow: Any, plan: Plan, prefix: str, fresh: Freshness | None) -> None:
        self._workflow, self._plan, self._prefix, self._fresh = workflow, plan, prefix, fresh
        self.is_main: bool = workflow.modifier.is_main_snakefile()
        """Whether this is the workflow that was started, and not a module of another."""
        self.folder = plan.folder
        self._had_default = bool(workflow.default_target)

    def path(self, pattern: str) -> str:
        return self._prefix.replace("{", "{{").replace("}", "}}") + pattern

    def targets(self, wildcards: Any) -> list[str]:
        self._freshness()
        return [path for key in self._plan.targets for path in self._files(self._plan.steps[key])]

    def outputs_of(self, earlier: str, *, for_rule: str) -> Callable[[Any], list[str]]:
        """An input function: those outputs of the rule `earlier` that a job reads."""

        def inputs(wildcards: Any) -> list[str]:
            step = self._step(for_rule, wildcards)
            if step is None:
                return [
                    f"a target that this run plans, and not '{wildcards.get('name', for_rule)}'"
                ]
            if self._is_settled(step):
                return [_ABSENT]
            before = (self._plan.steps[key] for key in step.after)
            return [path for each in before if each.rule == earlier for path in self._files(each)]

        return inputs

    def value(self, rule: str, key: str) -> Callable[[Any], Any]:
        """A function that gives a field of a job's step, or a key of its spec."""

        def value(wildcards: Any) -> Any:
            step = self._step(rule, wildcards)
            return 0 if step is None else (step.spec | vars(step))[key]

        return value

    def ensemble(self, wildcards: Any) -> str:
        """On a cluster, a shard and its measurements make one job of this group."""
        return wildcards.name.partition("-")[0]

    def do(self, rule: str, wildcards: Any) -> None:
        step, keep_samples = self._step(rule, wildcards), self._workflow.storage_settings.notemp
        assert step
        self._require_inputs(step)
        failure = workers.run(self._plan, step, keep_samples=keep_samples)
        if failure and failure.cause == run_folder.SUPERSEDED:
            print(f"leafmosaic: {failure.cause}", file=sys.stderr, flush=True)
            os._exit(1)  # Snakemake would remove the job's outputs, which are now another's
        if failure:
            raise WorkflowError(str(failure))

    def _require_inputs(self, step: Step) -> None:
        """A flag such as --allowed-rules can keep Snakemake from redoing a stale step."""
        patience = time.monotonic() + self._workflow.execution_settings.latency_wait
        for before in (self._plan.steps[key] for key in step.after):
            while not before.is_temporary and not stamps.is_stamped(self.folder, before):
                if time.monotonic() > patience:
                    raise WorkflowError(
                        f"leafmosaic: '{step.key}' needs '{before.key}', which is stale"
                    )
                time.sleep(0.5)  # another node's file may take a while to show

    def _step(self, rule: str, wildcards: Any) -> Step | None:
        return self._plan.steps.get(f"{rule} {wildcards.get('name', '')}".strip())

    def _files(self, step: Step) -> list[str]:
        return [self._prefix + path for path in step.outputs]

    def _is_settled(self, step: Step) -> bool:
        """Whether the DAG can end here. If it went on to samples, all their readers would rerun."""
        workflow, fresh, files = self._workflow, self._freshness(), self._files(step)
        if fresh is None:
            return False
        dag, asked = workflow.dag, workflow.dag_settings
        if not fresh.is_current(step):
            if not step.is_temporary or (self.folder / step.outputs[0]).exists():
                dag.forcefiles.update(files)
            return False
        is_target = not dag.targetfiles.isdisjoint(files) or any(
            rule.name.endswith(step.rule) for rule in dag.targetrules
        )
        wants_all = asked.forceall or asked.forcerun or asked.until or asked.omit_from
        return workflow.executor_plugin is not None and not wants_all and not is_target

    def _freshness(self) -> Freshness | None:
        """Snakemake says only as it builds its DAG whether it will run it, so a run begins here."""
        workflow = self._workflow
        if self._fresh is None and workflow.is_main_process and workflow.dag is not None:
            try:
                self._begin()
            except InputError as error:  # raised in an input function, it would get a traceback
                sys.exit(f"leafmosaic: {error}")
            self._fresh = Freshness(self._plan)
        return self._fresh

    def _begin(self) -> None:
        workflow, plan = self._workflow, self._plan
        if Path(self._prefix).resolve() != self.folder:
            raise InputError("put `workdir:` before the module, so that its folder does not move")
        if workflow.executor_plugin is None:  # only the command line says what else is to be done
            if any(flag.startswith("--delete-a") for flag in sys.argv):
                guard.refuse_foreign_files(self.folder, plan.leading_to(plan.targets))
            if self.is_main and any(flag.partition("=")[0] == "--report" for flag in sys.argv):
                Freshness(plan).require_current(plan.targets)
        elif not (workflow.dryrun or workflow.touch):
            run_folder.begin(plan, plan.targets, keep_samples=workflow.storage_settings.notemp)
            workflow.iocache.clear()
            workflow.register_envvars(run_folder.TICKETS)
            if self.is_main:
                workflow.execution_settings.use_threads = True  # a job only waits for a server

    def yield_default_target(self) -> None:
        """In a module, `all` is the default target only until the importer has a rule."""
        default = self._workflow.default_target
        if default and not self.is_main and not self._had_default:
            self._workflow.default_target, self._had_default = _Provisional(default), True


class _Provisional(str):
    """Snakemake makes the next rule the default while this is false, and else runs this."""

    def __bool__(self) -> bool:
        return False


def adopt(workflow: Any, config: Mapping[str, Any]) -> Run:
    """`config` has out=DIR, overrides=[WORD, ...], config_dir=DIR and any keys of an experiment."""
    is_main = workflow.modifier.is_main_snakefile()
    if config.get(PLANNED) and workflow.is_main_process:
        workflow.register_envvars(*{run_folder.TICKETS} & os.environ.keys())
        return Run(workflow, commanded[0][0], "", commanded[0][1])
    in_place = config.get(PLANNED) or (is_main and workflow.overwrite_workdir)
    out = Path(str(config.get("out", "." if in_place else "results"))).expanduser()
    folder, asked = out.resolve(), json.dumps(config, default=str)
    try:
        if workflow.modifier.path_modifier.replace_prefix("work", "output") != "work":
            raise InputError("the module takes its folder as config={'out': DIR}, not as a prefix")
        if folder not in _read:
            is_job = not workflow.is_main_process
            plan = run_folder.plan_of_job(folder) if is_job else _planned(config, folder)
            is_inside = (is_main and not workflow.overwrite_workdir) or out == Path()
            _read[folder] = asked, Run(workflow, plan, "" if is_inside else f"{out}/", None)
        if _read[folder][0] != asked:
            raise InputError(f"two modules would write to {out}: give each its own 'out'")
    except InputError as error:
        raise WorkflowError(f"leafmosaic: {error}") from None
    return _read[folder][1]


def _planned(config: Mapping[str, Any], folder: Path) -> Plan:
    from leafmosaic.pipeline.experiments import Experiment
    from leafmosaic.pipeline.reproduction import plan_experiment

    keys, experiment = dict(config), Experiment()
    words, folders = keys.pop("overrides", []), keys.pop("config_dir", [])
    keys.pop("out", None)
    catalog.use_config_dirs(folders if isinstance(folders, list) else [folders])
    experiment.add_keys(keys, "config")
    if isinstance(words, str):
        words = json.loads(words) if words.startswith("[") else [words]
    for word in words:
        experiment.add_word(str(word))
    return plan_experiment(experiment, folder)
