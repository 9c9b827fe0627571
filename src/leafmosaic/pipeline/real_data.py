"""Opens the data sets that the `data` keys name, or takes their stored summaries."""

from functools import cache
from typing import Any

from leafmosaic._shared.batches import add_up
from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import TARGET
from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries
from leafmosaic.io.datasets.base import Dataset
from leafmosaic.models.base import Sampler
from leafmosaic.statistics.base import Statistic

READERS = {
    "natural": "leafmosaic.io.datasets.van_hateren",
    "labelled": "leafmosaic.io.datasets.labelled",
    "outlined": "leafmosaic.io.datasets.outlined",
    "textures": "leafmosaic.io.datasets.textures",
    "photographs": "leafmosaic.io.datasets.photographs",
}


def open_dataset(name: str, value: Any) -> Dataset:
    try:
        return locate(f"{READERS[name]}.open_dataset")(value)
    except InputError as error:
        key = f"data.{name}"
        raise InputError(str(error) if key in str(error) else f"{key}: {error}") from error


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
