"""The key `colours`, and the colours that it gives to one image."""

import os
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.models.base import Draw, Sampler
from leafmosaic.models.colours import law, photographs
from leafmosaic.models.colours.given import Given, from_numbers

BUILTIN = "builtin"

Source = str | tuple[str, ...] | Given
_Model = TypeVar("_Model", bound=Sampler)


class _Found(tuple[str, ...]):
    """Absolute paths of photographs, which need not be looked for again."""

    @cached_property
    def paths(self) -> list[Path]:
        return [Path(name) for name in self]


def _validated(value: Any) -> Source | None:
    if value is None or isinstance(value, Given):
        return value
    if isinstance(value, str | os.PathLike):
        return _name(value)
    if isinstance(value, np.ndarray) and value.dtype.kind in "UO":
        value = value.tolist()
    if isinstance(value, list | tuple):
        if not value:
            raise ValueError("the list is empty")
        are_names = [isinstance(item, str | os.PathLike) for item in value]
        if all(are_names):
            return tuple(map(_name, value))
        if any(are_names):
            raise ValueError("a list holds either paths or numbers, not both")
    return from_numbers(value)


def _name(path: Any) -> str:
    if path == "":
        raise ValueError("the path is empty")
    return os.fsdecode(path)


def _as_json(source: Source | None) -> Any:
    if not isinstance(source, Given):
        return list(source) if isinstance(source, tuple) else source
    if len(source.tables) > 1:
        raise ValueError("several arrays cannot be stored: save them as files")
    return source.tables[0].tolist()


_VALIDATOR = PlainValidator(_validated)
Colours = Annotated[Source | None, _VALIDATOR, PlainSerializer(_as_json)]
"""The type of a model's key: `builtin`, a photograph, a folder, a list of them, or numbers."""


def _among(rows: Array) -> Draw:
    return lambda rng, count: rows[rng.integers(len(rows), size=count)]


def for_image(source: Source, rng: np.random.Generator) -> Draw:
    """Choose the colours of one image, which are drawn as float32 rows of RGB from 0 to 1.

    A single photograph takes nothing from `rng`.
    """
    if source == BUILTIN:
        return law.draw_law(rng)
    if isinstance(source, Given):
        if len(source.tables) == 1:
            return _among(source.tables[0])
        kept = source.tables[rng.integers(len(source.tables))]
    else:
        paths = files(source)
        if len(paths) == 1:
            return _among(photographs.all_colours(paths[0]))
        kept = photographs.kept_colours(paths[rng.integers(len(paths))])
    return _among(photographs.widened(kept))


def files(source: Source | None) -> list[Path]:
    """The photographs that the colours come from."""
    if source is None or source == BUILTIN or isinstance(source, Given):
        return []
    if isinstance(source, _Found):
        return source.paths
    return photographs.find([source] if isinstance(source, str) else source)


def pinned(model: _Model) -> _Model:
    """The model with the photographs that its folders hold now, whatever is put there later."""
    field = type(model).model_fields.get("colours")
    paths = files(dict(model)["colours"]) if field and _VALIDATOR in field.metadata else []
    found = _Found(str(path.absolute()) for path in paths)
    return model.model_copy(update={"colours": found}) if found else model


def check(source: Source | None) -> None:
    """Refuse a missing file, an empty folder, or a single photograph that cannot be read."""
    path = Path(source).expanduser() if isinstance(source, str) and source != BUILTIN else None
    if path and not path.suffix and not os.path.lexists(path):
        raise InputError(f"{path}: No such file or folder. The built-in colours are '{BUILTIN}'")
    if len(paths := files(source)) == 1:
        photographs.all_colours(paths[0])
