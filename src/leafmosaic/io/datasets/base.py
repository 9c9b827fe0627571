"""The real images of the pipeline: what natural, labelled and other data sets share."""

from abc import ABC, abstractmethod
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import images
from leafmosaic.io.sources import status

USERS_CREDIT = "the user's files"

_HASHING_THREADS = 4


class Dataset(ABC):
    """Images that are read one at a time. Opening one checks all that is cheap to check."""

    def __init__(self, name: str, credit: str, image_names: list[str]) -> None:
        self._name, self._credit, self._image_names = name, credit, image_names
        self.files: dict[str, Path] = {}
        """All that it is read from, by names that hold no absolute path."""

    def __len__(self) -> int:
        return len(self._image_names)

    @abstractmethod
    def sample(self, index: int) -> Sample:
        """Log-contrast, NaN where masked; a labelled set adds "labels" and "classes"."""

    def about(self) -> dict[str, Any]:
        """JSON data for figures and the report."""
        return {"name": self._name, "credit": self._credit, "images": self._image_names}

    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each file, by name."""
        with ThreadPoolExecutor(_HASHING_THREADS) as pool:
            digests = pool.map(images.identity, self.files.values())
            return dict(zip(self.files, digests, strict=True))

    def identity(self) -> Any:
        """JSON data that changes whenever the samples may, and not with a file's date or place."""
        return self.hashes()


class FilePerImage(Dataset):
    def __init__(self, paths: list[Path], name: str, credit: str = USERS_CREDIT) -> None:
        super().__init__(name, credit, [path.name for path in paths])
        self._paths, self.files = paths, {path.name: path for path in paths}


def as_path(value: Any, key: str) -> Path:
    if isinstance(value, bool) or not isinstance(value, str | Path | int) or value == "":
        raise InputError(f"{key}={value!r}: must be a path")
    return Path(str(value)).expanduser()


def mat_cells(path: Path, names: list[str]) -> list[Array]:
    """The entries of these cell arrays of a MATLAB file. Anything else counts as empty."""
    status(path)
    try:
        content = scipy.io.loadmat(path, variable_names=names)
    except Exception as error:  # scipy raises every kind of error on damaged files
        raise InputError(f"{path} is cut, corrupt or newer than MATLAB's -v7: {error}") from error
    found = (np.ravel(content.get(name, ())) for name in names)
    return [cells if cells.dtype == object else np.empty(0) for cells in found]
