"""What the data sets that are lists of files share."""

from pathlib import Path
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import images
from leafmosaic.io.datasets.base import Dataset


def as_path(value: Any, key: str) -> Path:
    if isinstance(value, bool) or not isinstance(value, str | Path | int) or value == "":
        raise InputError(f"{key}={value!r}: must be a path")
    return Path(str(value)).expanduser()


def by_stem(folder: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in images.find_images([folder])[0]:
        if (twin := found.setdefault(path.stem, path)) != path:
            raise InputError(f"{twin} and {path.name} differ only in extension: keep one")
    return found


def mat_cells(path: Path, names: list[str]) -> list[Array]:
    """The entries of these cell arrays of a MATLAB file. Anything else counts as empty."""
    images.identity(path)
    try:
        content = scipy.io.loadmat(path, variable_names=names)
    except Exception as error:  # scipy raises every kind of error on damaged files
        raise InputError(f"{path} is cut, corrupt or newer than MATLAB's -v7: {error}") from error
    found = (np.ravel(content.get(name, ())) for name in names)
    return [cells if cells.dtype == object else np.empty(0) for cells in found]


class FileSet(Dataset):
    """A data set read from `files`, which are keyed by names that hold no absolute path."""

    files: dict[str, Path]

    def identity(self) -> Any:
        return {name: images.identity(path) for name, path in self.files.items()}

    def hashes(self) -> dict[str, str]:
        return {name: images.sha256(path) for name, path in self.files.items()}
