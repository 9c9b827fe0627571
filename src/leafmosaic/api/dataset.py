"""Images that are drawn when they are asked for, as a network's loader does."""

import operator
import sys
from collections.abc import Iterator, Sequence
from typing import Any, SupportsIndex

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.limits import require_within
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.api.arguments import Extent, Model, Random, framed_model, seed_of, whole
from leafmosaic.models.colours.source import pinned
from leafmosaic.models.drawing import DTYPES, numbered, require_map


class Dataset:
    """`count` images of a model. Item k is image k of `leafmosaic generate` with the same seed.

    An item is a float32 array, with channels last. With `labels`, or with `maps` out of "labels",
    "parts" and "depth", it is a tuple of the image and those maps. No random state is kept, so an
    item is the same in any process and in any order. A Generator as `seed` is drawn from once.
    """

    def __init__(
        self,
        model: Model,
        size: Extent,
        count: int,
        seed: Random = None,
        *,
        labels: bool = False,
        maps: str | Sequence[str] = (),
        **parameters: Any,
    ) -> None:
        if "rng" in parameters:
            raise InputError("unknown key 'rng'. A Dataset takes seed=")
        sampler, self.size = framed_model(model, size, parameters)
        self._sampler = pinned(sampler)
        self.name = model if isinstance(model, str) else type(sampler).__name__
        self.count = whole(count, "count", least=1)
        require_within(self.count, sys.maxsize, "images", "lower count")
        if seed is None:
            seed = read_yaml(CONFIG / "config.yaml")["seed"]
        is_generator = isinstance(seed, np.random.Generator)
        self.seed = seed_of(seed) if is_generator else whole(seed, "seed", least=0)
        asked = [maps] if isinstance(maps, str) else list(map(str, maps))
        self.maps = ("labels", *asked) if labels and "labels" not in asked else tuple(asked)
        for key in self.maps:
            require_map(sampler, self.name, key)

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: SupportsIndex) -> Any:
        k = operator.index(index)
        if not -self.count <= k < self.count:
            raise IndexError(f"there is no image {k} among {self.count}")
        drawn = numbered(self._sampler, self.size, self.seed, k % self.count, self.maps)
        arrays = [np.ascontiguousarray(drawn[key], DTYPES[key]) for key in ("image", *self.maps)]
        return tuple(arrays) if self.maps else arrays[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[k] for k in range(self.count))

    def __repr__(self) -> str:
        return f"Dataset({self.name!r}, {self.size}, {self.count}, seed={self.seed})"
