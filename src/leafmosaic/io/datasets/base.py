"""The real images of the pipeline: natural, labelled and textures."""

from abc import ABC, abstractmethod
from typing import Any

from leafmosaic._shared.arrays import Sample


class Dataset(ABC):
    """Images that are read one at a time. Opening one checks all that is cheap to check."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def sample(self, index: int) -> Sample:
        """Log-contrast, NaN where masked; a labelled set adds "labels" and "classes"."""

    @abstractmethod
    def identity(self) -> Any:
        """JSON data that changes whenever a file does."""

    @abstractmethod
    def about(self) -> dict[str, Any]:
        """JSON data for figures and the report: at least "name", "credit" and "images" (names)."""

    @abstractmethod
    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each file, by name."""
