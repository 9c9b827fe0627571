"""A plan: every step of a run, with all that it needs to know, as plain data."""

import hashlib
import json
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.pipeline import layout, workers
from leafmosaic.sources import fingerprint


def digest(*data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Step:
    rule: str
    name: str
    module: str
    """Its `run(spec, outputs)` does the step."""
    spec: dict[str, Any]
    inputs: list[str]
    stamp: str
    """Changes with the spec, the source code, and the stamp of any step before."""

    @property
    def outputs(self) -> list[str]:
        return [pattern.format(name=self.name) for pattern in layout.OUTPUTS[self.rule]]


@dataclass
class Plan:
    """Paths are relative to `folder`. The methods that take a rule serve the Snakefile."""

    folder: Path
    targets: list[str] = field(default_factory=list)
    steps: dict[tuple[str, str], Step] = field(default_factory=dict)

    def add(
        self,
        rule: str,
        name: str,
        spec: dict[str, Any],
        after: Iterable[Step] = (),
        *,
        code: Iterable[str] = (),
        module: str = "",
    ) -> Step:
        """Add a step, which follows `after` and runs the modules of `code` beside its own."""
        module, after = f"leafmosaic.pipeline.steps.{module or rule}", list(after)
        skip = ("leafmosaic.plot",) if rule == "fit" else ()
        sources = fingerprint(module, *sorted(set(code)), skip=skip)
        stamp = digest(spec, sources, [step.stamp for step in after])
        inputs = list(dict.fromkeys(path for step in after for path in step.outputs))
        self.steps[rule, name] = Step(rule, name, module, spec, inputs, stamp)
        return self.steps[rule, name]

    def save(self) -> None:
        steps = [vars(step) for step in self.steps.values()]
        content = {"format": stored.FORMAT, "targets": self.targets, "steps": steps}
        write_text(self.folder / layout.PLAN, json.dumps(content))

    @classmethod
    def load(cls, folder: Path) -> "Plan":
        content = stored.read_json(folder / layout.PLAN)
        steps = {(step["rule"], step["name"]): Step(**step) for step in content["steps"]}
        return cls(folder, content["targets"], steps)

    def _step(self, rule: str, wildcards: Any) -> Step:
        return self.steps[rule, wildcards.get("name", "")]

    def inputs(self, rule: str) -> Callable[[Any], list[str]]:
        return lambda wildcards: self._step(rule, wildcards).inputs

    def stamp(self, rule: str) -> Callable[[Any], str]:
        return lambda wildcards: self._step(rule, wildcards).stamp

    def field(self, rule: str, key: str) -> Callable[[Any], Any]:
        return lambda wildcards: self._step(rule, wildcards).spec[key]

    def run(self, rule: str, wildcards: Any, log: str) -> None:
        step = self._step(rule, wildcards)
        workers.run(asdict(step) | {"outputs": step.outputs, "log": str(self.folder / log)})
