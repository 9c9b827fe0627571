"""What the data sets that are lists of files share."""

from pathlib import Path
from typing import Any

from leafmosaic.datasets.base import Dataset
from leafmosaic.errors import InputError
from leafmosaic.io import images


def as_path(value: Any, key: str) -> Path:
    if isinstance(value, bool) or not isinstance(value, str | Path | int) or value == "":
        raise InputError(f"{key}={value!r}: must be a path")
    return Path(str(value)).expanduser()


class FileSet(Dataset):
    """A data set read from `files`, which are keyed by names that hold no absolute path."""

    files: dict[str, Path]

    def identity(self) -> Any:
        return {name: images.identity(path) for name, path in self.files.items()}

    def hashes(self) -> dict[str, str]:
        return {name: images.sha256(path) for name, path in self.files.items()}
