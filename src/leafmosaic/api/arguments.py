"""Checks the arguments that the functions of the Python interface share."""

import inspect
import operator
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Size
from leafmosaic._shared.errors import InputError, brief
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.models.base import Sampler

Encoding = Literal["auto", "linear", "srgb", "log"]
Model = str | type[Sampler] | Sampler
Random = int | np.random.Generator | None
Extent = int | Sequence[int] | None


def framed_model(name: Model, size: Extent, parameters: dict[str, Any]) -> tuple[Sampler, Size]:
    if "seed" in parameters:
        raise InputError("unknown key 'seed'. In Python it is given as rng=")
    if isinstance(name, str):
        sampler = catalog.model(name, as_config(parameters))
    elif isinstance(name, Sampler):
        sampler = name.checked(dict(name) | parameters, "model")
    elif isinstance(name, type) and issubclass(name, Sampler):
        if inspect.isabstract(name):
            raise InputError(f"{name.__name__} needs a method `sample`")
        sampler = name.checked(parameters, "model")
    else:
        raise InputError(f"model={brief(name)}: must be a name, or a subclass of Sampler")
    given: Any = read_yaml(CONFIG / "config.yaml")["size"] if size is None else size
    if np.ndim(given) == 0:
        return sampler, sampler.frame(whole(given, "size", least=1))
    return sampler, sampler.frame([whole(side, "size", least=1) for side in given])


def as_config(values: Mapping[str, Any]) -> dict[str, Any]:
    """Arrays and paths as the lists and text that a config would hold. `colours` takes any."""

    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        return os.fspath(value) if isinstance(value, os.PathLike) else value

    return {key: value if key == "colours" else plain(value) for key, value in values.items()}


def whole(value: Any, key: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{key}={brief(value)}: must be a whole number, {least} or more")
    return operator.index(value)


def seed_of(rng: Random) -> int:
    if rng is None or isinstance(rng, np.random.Generator):
        return int(np.random.default_rng(rng).integers(2**63))
    if not isinstance(rng, int | np.integer):
        raise InputError(f"rng={brief(rng)}: must be a seed, a numpy Generator or None")
    return whole(rng, "rng", least=0)
