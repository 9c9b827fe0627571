"""Opens the data sets that the `data` keys name."""

from typing import Any

from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError
from leafmosaic.io.datasets.base import Dataset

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
