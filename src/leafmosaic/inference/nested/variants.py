"""The statistics of several variants of nested leaves, from common random numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from leafmosaic._shared import streams
from leafmosaic._shared.arrays import Size, Sums
from leafmosaic._shared.estimate import add_up
from leafmosaic.models.nested.scene import lay
from leafmosaic.statistics.crops import of_crop


@dataclass(frozen=True)
class Variants:
    models: list[Any]
    """All have the colours of the first."""
    seed: int
    ensemble: str
    sizes: Mapping[int, Size]
    """Of each image, by its number."""


def measured(variants: Variants) -> tuple[int, list[Sums]]:
    """The first image's number, and the sums for each model.

    Models that differ only in light or camera share their scenes.
    """
    found: list[list[Sums]] = [[] for _ in variants.models]
    for index, size in variants.sizes.items():
        scenes, stream = {}, partial(streams.stream, variants.seed, index=index)
        colours = variants.models[0].draw_colours(stream(f"{variants.ensemble} colours"))
        for model, sums in zip(variants.models, found, strict=True):
            if (key := (model.layout, model.window(size))) not in scenes:
                scenes[key] = lay(*key, stream(f"{variants.ensemble} scene"))
            image = model.photograph(scenes[key], colours, stream(f"{variants.ensemble} noise"))
            sums.append(of_crop(image))
    return min(variants.sizes), [add_up(sums) for sums in found]
