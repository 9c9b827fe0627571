"""Opens the data sets that the `data` keys name."""

from typing import Any

from leafmosaic.errors import InputError
from leafmosaic.io.datasets import Dataset
from leafmosaic.parameters import locate

READERS = {
    "natural": "leafmosaic.io.van_hateren",
    "labelled": "leafmosaic.io.labelled",
    "textures": "leafmosaic.io.textures",
}


def open_dataset(name: str, value: Any) -> Dataset:
    try:
        return locate(f"{READERS[name]}.open_dataset")(value)
    except InputError as error:
        key = f"data.{name}"
        raise InputError(str(error) if key in str(error) else f"{key}: {error}") from error
