"""Opens the data sets that the `data` keys name."""

from typing import Any

from leafmosaic.datasets.base import Dataset
from leafmosaic.errors import InputError
from leafmosaic.settings.code import locate

READERS = {
    "natural": "leafmosaic.datasets.van_hateren",
    "labelled": "leafmosaic.datasets.labelled",
    "outlined": "leafmosaic.datasets.outlined",
    "textures": "leafmosaic.datasets.textures",
    "photographs": "leafmosaic.datasets.photographs",
}


def open_dataset(name: str, value: Any) -> Dataset:
    try:
        return locate(f"{READERS[name]}.open_dataset")(value)
    except InputError as error:
        key = f"data.{name}"
        raise InputError(str(error) if key in str(error) else f"{key}: {error}") from error
