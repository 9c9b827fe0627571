"""Decides between the stored summaries and images of the user's own."""

from functools import cache
from typing import Any

from leafmosaic._shared.batches import add_up
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import TARGET
from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries
from leafmosaic.models.base import Sampler
from leafmosaic.pipeline.readers import open_dataset
from leafmosaic.statistics.base import Statistic

SUMMARISED = ("natural", "labelled", "outlined")


@cache
def manifest(name: str) -> dict[str, Any]:
    """What the stored summaries of a data set hold, and how they were made."""
    return stored.read_json(summaries.manifest_path(name))


def require_stored(dataset: str, name: str, statistic: Statistic) -> None:
    """Refuse a statistic that the stored summaries were not measured with."""
    held, wanted = manifest(dataset)["statistics"].get(name), statistic.spec()
    if not (held and statistic.has_spec(held)):
        keys = [k for k in wanted if held and k != TARGET and held.get(k) != wanted[k]]
        detail = ", ".join(f"measure.{name}.{key}={held.get(key)}" for key in keys)
        raise InputError(
            f"the stored summaries of the {dataset} images cannot serve measure.{name}: they hold "
            f"{detail or 'no such statistic'}. Set data.{dataset} to measure images of your own"
        )


def uses_natural_greys(sampler: Sampler) -> bool:
    return summaries.GREY_LAW in sampler.files()


def with_own_greys(sampler: Sampler, folder: str | None, statistic: Statistic) -> Sampler:
    """The sampler with the grey law of `data.natural`, if it needs one and that is set."""
    if folder is None or not uses_natural_greys(sampler):
        return sampler
    from leafmosaic.statistics.distribution import grey_law

    images = open_dataset("natural", folder)
    sums = add_up(statistic.measure(images.sample(k)) for k in range(len(images)))
    return sampler.model_copy(update={"histogram": grey_law(sums)})
