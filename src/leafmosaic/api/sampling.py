"""Samples of a model, and what theory expects of them."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.limits import PIXELS, require_within
from leafmosaic.api.arguments import Extent, Model, Random, framed_model, seed_of, whole
from leafmosaic.api.dataset import Dataset
from leafmosaic.models.outlines import scenes
from leafmosaic.statistics.base import Statistic

if TYPE_CHECKING:
    import pandas as pd

_STACKED_PIXELS = 16 * PIXELS


@overload
def sample(
    model: Model,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: bool = False,
    maps: Sequence[str],
    rng: Random = None,
    **parameters: Any,
) -> tuple[Array, ...]: ...


@overload
def sample(
    model: Model,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: Literal[False] = False,
    rng: Random = None,
    **parameters: Any,
) -> Array: ...


@overload
def sample(
    model: Model,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: Literal[True],
    rng: Random = None,
    **parameters: Any,
) -> tuple[Array, Array]: ...


def sample(
    model: Model,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: bool = False,
    maps: Sequence[str] = (),
    rng: Random = None,
    **parameters: Any,
) -> Array | tuple[Array, ...]:
    """Draw a float32 image of a model, or a stack of `count` of them.

    `model` and `parameters` are the names and keys that `leafmosaic generate` takes; `model` may
    also be a `Sampler` of your own. `size` is a side or (rows, columns). With `labels`, the leaf,
    cell or bomb at each pixel's centre comes too, and so do any `maps` out of "labels", "parts"
    and "depth". An integer `rng` gives the same images as `seed=` does on the command line.
    """
    if "seed" in parameters:
        raise InputError("unknown key 'seed'. In Python it is given as rng=")
    total = 1 if count is None else count
    images = Dataset(model, size, total, seed_of(rng), labels=labels, maps=maps, **parameters)
    if count is None:
        return images[0]
    pixels = len(images) * math.prod(images.size)
    require_within(pixels, _STACKED_PIXELS, "pixels in one stack", "lower count or size")
    stacks: list[Array] = []
    for index, item in enumerate(images):
        arrays = item if images.maps else (item,)
        stacks = stacks or [np.empty((len(images), *each.shape), each.dtype) for each in arrays]
        for stack, array in zip(stacks, arrays, strict=True):
            stack[index] = array
    return tuple(stacks) if images.maps else stacks[0]


def sample_geometry(
    model: Model,
    size: Extent = None,
    *,
    count: int | None = None,
    rng: Random = None,
    **parameters: Any,
) -> "pd.DataFrame":
    """The points, cells, bombs or visible leaves of the images that `sample` draws.

    It is the table of `leafmosaic generate --geometry`: `image`, `label`, `x`, `y`, then the
    shape's own columns and its colour. Give both functions the same integer `rng`.
    """
    import pandas as pd

    sampler, frame = framed_model(model, size, parameters)
    scenes.require_geometry(sampler, model if isinstance(model, str) else type(sampler).__name__)
    seed, total = seed_of(rng), 1 if count is None else whole(count, "count", least=1)
    tables = (scenes.scene_of(sampler, frame, seed, k).table(k) for k in range(total))
    return pd.concat(map(pd.DataFrame, tables), ignore_index=True)


def predict(model: str, size: Extent = None, **parameters: Any) -> dict[str, float]:
    """What theory gives for a model, by the names that `measure_images` and sweeps use."""
    sampler, frame = framed_model(model, size, parameters)
    keys = catalog.defaults("model", model)
    if not keys.get("_theory_"):
        raise InputError(f"model={model} has no theory to predict from")
    theory = locate(keys["_theory_"])
    statistics: dict[str, Statistic] = {name: catalog.statistic(name) for name in keys["_sweep_"]}
    values = theory(sampler, frame, statistics)
    return {name: float(value) for name, value in values.items()}
