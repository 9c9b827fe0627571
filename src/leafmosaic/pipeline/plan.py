"""A plan: every step of a run, with all that it needs to know, as plain data."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from leafmosaic._shared import code as outside
from leafmosaic._shared import versions
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.fingerprints import closure, fingerprint
from leafmosaic._shared.resources import CONFIG, REPORT_FILES
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.ownership import sha256
from leafmosaic.pipeline import layout

_DRAWING = ("plot", "sweep")
_LEAST_MEGABYTES = 1000
_READ_BY_STEPS = ("*.yaml", "model/*", "sampler/*", "shared/*")


def digest(*data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Step:
    rule: str
    name: str
    module: str
    """Its `run(spec, outputs)` does the step."""
    spec: dict[str, Any]
    after: list[str]
    """The keys of the steps whose outputs it reads."""
    stamp: str
    """Changes with the spec, the source code, the libraries and the stamp of any step before."""
    wildcards: dict[str, str]
    memory_mb: int = _LEAST_MEGABYTES
    samples_mb: int = 0
    """The room that the samples take which it writes or reads."""

    @property
    def key(self) -> str:
        return f"{self.rule} {self.name}".strip()

    @property
    def outputs(self) -> list[str]:
        return layout.outputs(self.rule, self.wildcards)

    @property
    def log(self) -> str:
        return layout.log(self.rule, self.wildcards)

    @property
    def is_public(self) -> bool:
        return self.rule in layout.PUBLIC

    @property
    def is_temporary(self) -> bool:
        return self.rule == "generate"


@cache
def _environment(rule: str, modules: tuple[str, ...]) -> str:
    """A hash of all but its spec that a step's result rests on."""
    skip = ("leafmosaic.plot",) if rule == "fit" else ()
    libraries = versions.installed(versions.NUMBERS + ("matplotlib",) * (rule in _DRAWING))
    config = _shipped_config() if "leafmosaic._shared.catalog" in closure(modules, skip) else ""
    return digest(fingerprint(*modules, skip=skip), libraries, config)


@cache
def _shipped_config() -> str:
    return files_digest(path for pattern in _READ_BY_STEPS for path in CONFIG.glob(pattern))


def files_digest(paths: Iterable[Path]) -> str:
    return digest([sha256(path) for path in sorted(paths) if path.is_file()])


def report_files() -> str:
    """A hash of the templates, for the steps that fill them."""
    return files_digest(REPORT_FILES.rglob("*"))


@dataclass
class Plan:
    """Paths are relative to `folder`."""

    folder: Path
    targets: list[str] = field(default_factory=list)
    """The keys of the steps that are asked for."""
    steps: dict[str, Step] = field(default_factory=dict)
    ticket: str = field(default_factory=lambda: f"run{os.urandom(8).hex()}")
    """Tells this run from any other in the same folder."""
    outside: dict[str, list[str]] = field(default_factory=dict)
    """The user's code that steps may import, and the folders where Python looks for it."""

    def name_outside_code(self) -> None:
        """Call this once all steps are added, while relative folders still mean what they did."""
        if names := list(filter(outside.is_outside, outside.allowed())):
            self.outside = {"names": names, "path": [str(Path(p).absolute()) for p in sys.path]}

    def add(
        self,
        rule: str,
        name: str,
        spec: dict[str, Any],
        after: Iterable[Step] = (),
        *,
        code: Iterable[str] = (),
        module: str = "",
        wildcards: dict[str, str] | None = None,
        memory_mb: int = 0,
        samples_mb: int = 0,
    ) -> Step:
        """Add a step, which follows `after` and runs the modules of `code` beside its own."""
        module, before = f"leafmosaic.pipeline.steps.{module or rule}", {s.key: s for s in after}
        environment = _environment(rule, (module, *sorted(set(code))))
        stamp = digest(spec, environment, [step.stamp for step in before.values()])
        memory_mb += _LEAST_MEGABYTES
        wildcards = {"drawn": stamp} | (wildcards or layout.wildcards_of(name)) | {"stamp": stamp}
        step = Step(rule, name, module, spec, list(before), stamp, wildcards, memory_mb, samples_mb)
        self.steps[step.key] = step
        return step

    def leading_to(self, keys: Iterable[str]) -> Iterator[Step]:
        """These steps, and all that come before them."""
        pending, seen = list(keys), set()
        while pending:
            if (key := pending.pop()) not in seen:
                seen.add(key)
                pending += self.steps[key].after
                yield self.steps[key]

    def makers(self) -> dict[str, Step]:
        """The step that makes each file."""
        return {path: step for step in self.steps.values() for path in step.outputs}

    def save(self) -> None:
        content = vars(self) | {"steps": [vars(step) for step in self.steps.values()]}
        del content["folder"]
        write_text(self.folder / layout.PLAN, json.dumps({"format": stored.FORMAT} | content))

    @classmethod
    def load(cls, folder: Path, ticket: str) -> "Plan":
        """The saved plan, for a cluster job of the run that has this ticket."""
        content = stored.read_json(folder / layout.PLAN)
        if content.get("ticket") != ticket:
            raise InputError("a later run has taken over the folder, so this job stops")
        steps = {step.key: step for step in (Step(**keys) for keys in content["steps"])}
        return cls(folder, content["targets"], steps, content["ticket"], content["outside"])
