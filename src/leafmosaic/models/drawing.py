"""Draws one sample of any model, and holds a user's own model to what the package expects."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from leafmosaic._shared import streams
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.code import is_outside
from leafmosaic._shared.errors import InputError, brief, suggestion
from leafmosaic.models.base import Sampler

DTYPES = {"image": np.float32, "labels": np.int32, "parts": np.int32, "depth": np.float32}

_LACKS = {
    "labels": "has no leaves, cells or bombs",
    "parts": "has no parts; nested_leaves has",
    "depth": "has no depth; dead_leaves and nested_leaves have",
}
MAPS = tuple(_LACKS)


def require_map(model: Sampler, name: str, key: str, prefix: str = "") -> None:
    """Refuse a map that the model called `name` lacks. `prefix` spells `key` as a flag."""
    if key not in MAPS:
        raise InputError(f"there is no map {brief(key)}. {suggestion(key, MAPS)}")
    if not (model.has_labels if key == "labels" else key in model.further_maps):
        raise InputError(f"{prefix}{key}: model={name} {_LACKS[key]}")


def stream(seed: int, index: int) -> np.random.Generator:
    return streams.stream(seed, streams.GENERIC, index)


def numbered(model: Sampler, size: Size, seed: int, index: int, maps: Collection[str]) -> Sample:
    """Image `index` of a seed, and each of `maps`."""
    with np.errstate(over="ignore", invalid="ignore"):
        sample = draw(model, size, stream(seed, index), labels=bool(maps))
    return {"image": sample["image"]} | {key: model.map_of(sample, key) for key in maps}


def require_finite(image: Array, index: int) -> None:
    if not np.isfinite(image).all():
        raise InputError(
            f"image {index} overflows 32-bit floats: lower the model's means, variances or noise"
        )


def is_users(model: Sampler) -> bool:
    return is_outside(type(model).__module__)


@contextmanager
def blaming(owner: object, method: str) -> Iterator[str]:
    """Report an error in a user's method as bad input. Yields the method's dotted name."""
    name = f"{type(owner).__module__}.{type(owner).__name__}.{method}"
    try:
        yield name
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name} raised {error!r}") from error


def require_arrays(sample: Any, size: Size, name: str, *, labels: bool) -> None:
    """Refuse what the method `name` returned, unless it has an image of `size`, and any labels."""
    wanted = {"image": [size, (*size, 3)]} | ({"labels": [size]} if labels else {})
    for key, shapes in wanted.items():
        if not isinstance(sample, Mapping) or key not in sample:
            raise InputError(f'{name} must return a dict that has "{key}"')
        if np.shape(sample[key]) not in shapes:
            raise InputError(f"{name} gave {key} of shape {np.shape(sample[key])} for size {size}")
        if np.asarray(sample[key]).dtype.kind not in ("biuf" if key == "image" else "biu"):
            raise InputError(f"{name} gave {key} of type {np.asarray(sample[key]).dtype}")


def draw(model: Sampler, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
    if not is_users(model):
        return model.sample(size, rng, labels=labels)
    with blaming(model, "sample") as name:
        sample = model.sample(size, rng, labels=labels)
    require_arrays(sample, size, name, labels=labels and model.has_labels)
    return {key: np.ascontiguousarray(value, DTYPES.get(key)) for key, value in sample.items()}
