"""What the words of a command stand for: overrides, experiment files, sidecars and targets."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Parameters
from leafmosaic._shared.resources import read_yaml
from leafmosaic._shared.text import read_text
from leafmosaic.io import stored
from leafmosaic.pipeline import overrides
from leafmosaic.pipeline.overrides import Override

_SUFFIXES = (".yaml", ".yml", ".json")
_ALWAYS_THERE = ("_self_", "config", "measure", {"data": "stored"})
_REPLAYED = ("model", "parameters", "size", "count", "seed")


class _Header(Parameters):
    """The keys of an experiment file that are not config."""

    about: str = ""
    defaults: list[str | dict[str, str]] = []  # noqa: RUF012
    overrides: list[str] = []  # noqa: RUF012
    targets: list[str] | str = []  # noqa: RUF012
    ratio: tuple[str, str] | None = None
    """Two swept keys, against whose ratio each quantity is plotted as well."""


@dataclass
class Experiment:
    """Of two overrides with one key, the later counts."""

    overrides: list[Override] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    """The words that are neither an override nor a file."""
    ratios: list[tuple[str, str]] = field(default_factory=list)
    sidecar: dict[str, Any] = field(default_factory=dict)

    def add_word(self, word: str) -> None:
        if word.lower().endswith(_SUFFIXES) and ("=" not in word or Path(word).is_file()):
            self._add_file(Path(word).expanduser())
        elif "=" in word or word.startswith("~"):
            self.overrides.append(overrides.parse(word))
        else:
            self.names.append(word)

    def _add_file(self, path: Path) -> None:
        content = _read_mapping(path)
        if "format" not in content or path.suffix.lower() != ".json":
            self.add_keys(content, str(path))
            return
        self.sidecar = record = stored.read_json(path)
        if not record.keys() >= set(_REPLAYED) or not isinstance(record["parameters"], dict):
            raise InputError(f"{path} is neither an experiment nor a sidecar of `generate`")
        keys = {key: record[key] for key in _REPLAYED if key != "parameters"}
        keys |= {f"model.{key}": value for key, value in record["parameters"].items()}
        self.overrides += [Override(key, [overrides.literal(v)]) for key, v in keys.items()]

    def add_keys(self, content: Mapping[str, Any], where: str) -> None:
        """Ordinary nested keys, beside those of `_Header`."""
        try:
            header = _Header.checked({k: content[k] for k in _Header.model_fields if k in content})
            for entry in (entry for entry in header.defaults if entry not in _ALWAYS_THERE):
                if isinstance(entry, str):
                    raise InputError(f"defaults cannot include '{entry}': name it in the command")
                groups = {key.split()[-1].lstrip("/"): name for key, name in entry.items()}
                self.overrides += [Override(group, [name]) for group, name in groups.items()]
            nested = {k: v for k, v in content.items() if k not in _Header.model_fields}
            self.overrides += [*_flattened(nested, ""), *map(overrides.parse, header.overrides)]
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        self.targets += [header.targets] if isinstance(header.targets, str) else header.targets
        self.ratios += [header.ratio] if header.ratio else []


def _read_mapping(path: Path) -> dict[str, Any]:
    """YAML does not take all JSON: not the escape of an emoji, for one."""
    with suppress(json.JSONDecodeError):
        if isinstance(content := json.loads(read_text(path), object_pairs_hook=_once), dict):
            return content
    return read_yaml(path)


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):  # for `read_yaml` to name
        raise json.JSONDecodeError("a key is given twice", "", 0)
    return dict(pairs)


def read(words: Iterable[str]) -> Experiment:
    experiment = Experiment()
    for word in words:
        experiment.add_word(word)
    return experiment


def _flattened(keys: Mapping[str, Any], above: str) -> Iterator[Override]:
    """ASCII text is read as on the command line. `model: {name: voronoi}` is `model=voronoi`."""
    for name, value in keys.items():
        key = f"{above}{name}"
        key = key.removesuffix(".name") if key in ("model.name", "scale.name") else key
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{key}.")
        elif isinstance(value, str) and (value.isascii() or overrides.is_path(key)):
            yield overrides.parse(f"{key}={value}")
        else:
            yield Override(key, [value], may_sweep=isinstance(value, list))
